import { useQuery } from '@tanstack/react-query';
import { PenLine } from 'lucide-react';
import { useMemo } from 'react';
import { answer, api } from '../api/client';
import * as ask from '../api/revision';
import { useDrawing, useView } from '../asset/view';
import { capital, moment } from '../format';
import { adjust, useRoute } from '../route';
import { changed } from '../scales';
import { Action } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Section } from '../ui/Parts';
import { Failure } from '../ui/States';
import { EdgeEditor } from './EdgeEditor';
import { Queue } from './Queue';

export function ReviewPanel() {
  const { of, mayChange, result, axis, isCorridor } = useView();
  const doubts = useQuery(ask.doubts(of)).data;
  const [isDrawing, mayRedraw] = [useRoute().params.has('redraw'), mayChange && isCorridor && !!result.edges?.length];
  useDrawing(
    useMemo(
      () => ({
        width: 5,
        lines: doubts
          ?.filter(() => isCorridor)
          .map(({ from, to }) => ({ points: axis.trace(axis.distanceAt(from), axis.distanceAt(to)), colour: changed })),
      }),
      [doubts, axis, isCorridor],
    ),
  );
  return isDrawing && mayRedraw ? (
    <EdgeEditor onEnd={() => adjust({ redraw: null })} />
  ) : (
    <>
      <div className="spread">
        <h2>To review</h2>
        {mayRedraw && (
          <button onClick={() => adjust({ redraw: 'edge' })}>
            <PenLine aria-hidden />
            Redraw an edge
          </button>
        )}
      </div>
      <Queue of={of} mayChange={mayChange} />
      <Corrections />
    </>
  );
}

function Corrections() {
  const {
    of: { name },
    mayChange,
  } = useView();
  const { data = [], error } = useQuery({
    queryKey: ['corrections', name],
    queryFn: () => answer(api.GET('/api/v1/assets/{name}/corrections', { params: { path: { name } } })),
  });
  const withdraw = (number: number) =>
    answer(api.DELETE('/api/v1/assets/{name}/corrections/{number}', { params: { path: { name, number } } }));
  return error ? (
    <Failure error={error} />
  ) : (
    data.length > 0 && (
      <Section title="Corrections in force">
        <Paged of={data.toReversed()} step={20}>
          {shown => (
            <ul className="rows">
              {shown.map(({ number, summary, author, made, note, overruledBy }) => (
                <li key={number} className="item">
                  <span>
                    {number}. {capital(summary)}
                    {note && <q>{note}</q>}
                    <small>
                      {author}, {moment(made)}
                      {overruledBy && `; overruled by ${overruledBy}`}
                    </small>
                  </span>
                  {mayChange && (
                    <div className="actions">
                      <Action label={`Withdraw ${number}`} run={() => withdraw(number)}>
                        Withdraw
                      </Action>
                    </div>
                  )}
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </Section>
    )
  );
}
