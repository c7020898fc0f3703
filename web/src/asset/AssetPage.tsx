import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { useMay } from '../access/caller';
import { answer, api, type Got } from '../api/client';
import type { Result } from '../api/result';
import * as ask from '../api/revision';
import { Condition } from '../condition/Condition';
import { Forecast } from '../condition/Forecast';
import { Override } from '../condition/Override';
import { Axis } from '../corridor/Axis';
import { Dock } from '../corridor/Dock';
import { sentence } from '../format';
import { here, href, useRoute } from '../route';
import { Grade, Tag } from '../ui/Parts';
import { Await, Boundary } from '../ui/States';
import type { Viewer } from '../viewer/Viewer';
import { Inventory, Standing } from './Overview';
import { Panels } from './Panels';
import { Timeline } from './Timeline';
import { useModel } from './useLayers';
import { ViewContext } from './view';
import { Viewport } from './Viewport';

type Revision = Got<'AssetRevision'>;

export function AssetPage({ name }: { name: string }) {
  const { params } = useRoute();
  const query = useQuery({
    queryKey: ['asset', name],
    queryFn: async () => {
      const path = { params: { path: { name } } };
      const { state } = await answer(api.GET('/api/v1/assets/{name}', path));
      return { state: state!, revisions: await answer(api.GET('/api/v1/assets/{name}/revisions', path)) };
    },
  });
  return (
    <Await query={query}>
      {({ state, revisions }) => {
        const revision = revisions.find(each => `${each.number}` === params.get('revision')) ?? revisions.at(-1);
        const inspection = params.get('inspection') ?? undefined;
        const isLatest = revision === revisions.at(-1) && !inspection;
        return (
          <div className="asset">
            <header>
              <div className="title">
                <a href={href('network')}>Network</a>
                <h1 title={name}>{name}</h1>
                <span className="quiet">{state.title ?? sentence(state.kind)}</span>
                {isLatest && <Grade grade={state.grade} />}
                {isLatest && state.daysOverdue > 0 && <Tag tone="bad">Overdue</Tag>}
                {!isLatest && (
                  <a href={here({ revision: null, inspection: null, since: null })}>
                    <Tag tone="warn">Back to today</Tag>
                  </a>
                )}
              </div>
              {revision && <Timeline revisions={revisions} shown={revision} />}
            </header>
            {revision ? <Modelled {...{ state, revisions, revision, inspection, isLatest }} /> : <Listed state={state} />}
          </div>
        );
      }}
    </Await>
  );
}

/** An asset that only an inventory has. */
function Listed({ state }: { state: Got<'AssetState'> }) {
  const mayRate = useMay('surveyor');
  return (
    <div className="listed">
      <div className="card">
        <Standing state={state} />
        <Inventory name={state.name} />
      </div>
      <div className="card">
        <Condition name={state.name}>{mayRate && <Override name={state.name} />}</Condition>
      </div>
      <div className="card">
        <Forecast name={state.name} />
      </div>
    </div>
  );
}

interface Shown {
  state: Got<'AssetState'>;
  revision: Revision;
  inspection?: string;
  isLatest: boolean;
}

/** While another revision loads, the view of the last one stays. */
function Modelled({ revisions, ...shown }: Shown & { revisions: Revision[] }) {
  const result = useQuery({ ...ask.result({ name: shown.state.name, number: shown.revision.number }), placeholderData: keepPreviousData });
  return (
    <Await query={result} what="Loading the model">
      {data => <Workspace {...shown} revision={revisions.find(each => each.number === data.revision)!} result={data} />}
    </Await>
  );
}

function Workspace({ state, revision, inspection, isLatest, result }: Shown & { result: Result }) {
  const [viewer, setViewer] = useState<Viewer>();
  const of = useMemo(() => ({ name: state.name, number: revision.number, inspection }), [state.name, revision.number, inspection]);
  const axis = useMemo(() => new Axis(result.alignments[0]), [result]);
  const isCorridor = state.kind === 'road' || state.kind === 'rail';
  const mayChange = useMay('surveyor') && isLatest;
  const { model, status } = useModel(of, viewer, !isCorridor);
  return (
    <ViewContext value={{ of, revision, isCorridor, mayChange, result, axis, viewer, model }}>
      <div className="workspace">
        <Panels state={isLatest ? state : undefined} />
        <div className="stage">
          <Boundary>
            <Viewport onViewer={setViewer} status={status} />
          </Boundary>
          {isCorridor && <Dock />}
        </div>
      </div>
    </ViewContext>
  );
}
