import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Got } from '../api/client';
import type { Position } from '../api/result';
import * as ask from '../api/revision';
import { count, sentence, stations } from '../format';
import { adjust, useRoute } from '../route';
import { changed } from '../scales';
import { Field } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Swatch } from '../ui/Parts';
import { Await, Empty } from '../ui/States';
import { useDrawing, useGoTo, useTint, useView } from './view';

export function Changes() {
  const { revision } = useView();
  const earlier = Array.from({ length: revision.number - 1 }, (_, i) => revision.number - 1 - i);
  const asked = useRoute().params.get('since');
  const since = earlier.find(number => `${number}` === asked) ?? earlier[0];
  return (
    <>
      <h2>Revision {revision.number}</h2>
      <p>{revision.change ?? `Survey of ${revision.date}.`}</p>
      {since === undefined ? (
        <Empty title="This is the first revision">Changes show here once there is another.</Empty>
      ) : (
        <>
          <Field label="Compared with">
            <select value={since} onChange={event => adjust({ since: event.target.value })}>
              {earlier.map(number => (
                <option key={number} value={number}>
                  Revision {number}
                </option>
              ))}
            </select>
          </Field>
          <Since number={since} />
        </>
      )}
    </>
  );
}

const placeOf = (change: Got<'AssetChange'>) => change.position as unknown as Position;

function Since({ number }: { number: number }) {
  const { of, axis, isCorridor } = useView();
  const query = useQuery(ask.changes(of, number));
  const [changes, goTo] = [query.data?.changes, useGoTo()];

  // A line keeps its colour, since only a stretch of it has changed.
  useTint(
    useMemo(
      () => new Map(changes?.filter(each => !isCorridor || each.to - each.from < 1).map(each => [each.id, changed])),
      [changes, isCorridor],
    ),
  );
  useDrawing(
    useMemo(
      () => ({
        width: 6,
        pins: changes?.map(change => ({ at: placeOf(change), label: `${sentence(change.kind)}: ${change.type}`, colour: changed })),
        lines: changes
          ?.filter(each => isCorridor && each.to - each.from >= 1)
          .map(change => {
            const { offset } = axis.locate(placeOf(change));
            return { points: axis.trace(axis.distanceAt(change.from), axis.distanceAt(change.to), () => offset), colour: changed };
          }),
      }),
      [changes, axis, isCorridor],
    ),
  );
  function show(change: Got<'AssetChange'>) {
    goTo.place(placeOf(change));
    if (change.kind === 'defect') {
      goTo.object(change.id);
    }
  }

  return (
    <Await query={query} what="Comparing">
      {({ changes }) =>
        changes.length === 0 ? (
          <Empty title="No object or defect has changed" />
        ) : (
          <>
            <h3>
              <Swatch colour={changed} /> {count(changes.length, 'change')}
            </h3>
            <Paged of={changes}>
              {shown => (
                <ul className="rows">
                  {shown.map((change, i) => (
                    <li key={i}>
                      <button className="row" onClick={() => show(change)}>
                        <span>
                          {change.text}
                          <small>{change.id}</small>
                        </span>
                        <small>{stations(change.from, change.to)}</small>
                      </button>
                    </li>
                  ))}
                </ul>
              )}
            </Paged>
          </>
        )
      }
    </Await>
  );
}
