import { useQuery } from '@tanstack/react-query';
import { useMay } from '../access/caller';
import { answers } from '../api/answers';
import { answer, api, type Got } from '../api/client';
import { moment, number, plain, sentence } from '../format';
import { href } from '../route';
import { Action } from '../ui/Form';
import { Tag } from '../ui/Parts';
import { Await, Failure } from '../ui/States';

type Survey = Got<'Survey'>;

/** What each stage does, and what it counts. */
const stages: Record<string, [doing: string, counted?: string]> = {
  checking: ['Checking the files'],
  tiling: ['Reading the points', 'parts'],
  examining: ['Examining the tiles', 'tiles'],
  fitting: ['Fitting the model'],
  registering: ['Placing the scan on the model'],
  sorting: ['Sorting the points by element', 'parts'],
  measuring: ['Measuring the damage', 'elements'],
  writing: ['Writing the revision'],
};

const mostCells = 240;

interface Props {
  id: string;
  title: string;
  started?: string;
  onDismiss?(): void;
}

export function SurveyProgress({ id, title, started, onDismiss }: Props) {
  const mayCancel = useMay('surveyor');
  const query = useQuery({
    queryKey: ['survey', id, started],
    queryFn: async () => {
      const survey = await answer(api.GET('/api/v1/surveys/{id}', { params: { path: { id } } }));
      if (survey.state === 'done') {
        answers.invalidateQueries({ predicate: each => ['network', 'asset'].includes(`${each.queryKey[0]}`) });
      }

      return survey;
    },
    refetchInterval: ({ state }) => state.data?.state === 'running' && 400,
  });
  const state = query.data?.state;
  return (
    <>
      <div className="spread">
        <h3>
          {title} {started && <small>{moment(started)}</small>}
        </h3>
        <div className="actions">
          {state && <Tag tone={state === 'done' ? 'good' : state === 'failed' ? 'bad' : undefined}>{sentence(state)}</Tag>}
          {state !== 'running'
            ? onDismiss && <button onClick={onDismiss}>Dismiss</button>
            : mayCancel && (
                <Action run={() => answer(api.POST('/api/v1/surveys/{id}/cancel', { params: { path: { id } } }))}>Cancel</Action>
              )}
        </div>
      </div>
      <Await query={query}>
        {survey =>
          survey.state === 'running' ? (
            <Running survey={survey} />
          ) : survey.revision ? (
            <Done asset={survey.asset} revision={survey.revision} />
          ) : survey.state === 'cancelled' ? (
            <p className="quiet">Nothing of it was kept.</p>
          ) : (
            <>
              <Failure error={survey.error} />
              <p className="quiet">
                The asset is as it was.{' '}
                {survey.isBadInput ? 'Mend this, and send the files again.' : 'Send the same files again to go on from here.'}
              </p>
            </>
          )
        }
      </Await>
    </>
  );
}

/** A cell for each tile or, if they are many, for several. */
function Running({ survey: { stage, done, total } }: { survey: Survey }) {
  const [doing, counted] = stages[stage] ?? [sentence(stage)];
  const cells = Math.min(total, mostCells);
  return (
    <div role="status">
      <p>
        <span className="spinner" /> {doing}
        {counted && `: ${number(done)} of ${number(total)} ${counted}`}
      </p>
      {counted && (
        <div className="cells" aria-hidden>
          {Array.from({ length: cells }, (_, i) => (
            <span key={i} className={(i + 1) / cells <= done / total ? 'done' : undefined} />
          ))}
        </div>
      )}
    </div>
  );
}

function Done({ asset: name, revision: number }: { asset: string; revision: number }) {
  const { data } = useQuery({
    queryKey: ['revision', name, number, 'summary'],
    queryFn: () => answer(api.GET('/api/v1/assets/{name}/revisions/{number}', { params: { path: { name, number } } })),
  });
  return (
    <>
      <p>
        It is revision {number}. <a href={href('asset', { name })}>Open the model</a>
      </p>
      {data?.warnings.map(warning => (
        <p key={warning} className="warning">
          {plain(warning)}
        </p>
      ))}
    </>
  );
}
