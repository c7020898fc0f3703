import { Plus, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { correct, useChange } from '../api/answers';
import { useDistance, useDrawing, useTool, useView } from '../asset/view';
import { drawn, series } from '../scales';
import { Field, Form, type Entries } from '../ui/Form';
import { Swatch } from '../ui/Parts';

/** As typed: metres, and the offset positive to the left. */
interface Corner {
  station: string;
  offset: string;
}

// Metres above or below the axis.
const nearRoad = 0.4;

/** Between its corners, the new edge follows the alignment's bends. */
export function EdgeEditor({ onEnd }: { onEnd(): void }) {
  const { of, axis, result } = useView();
  const [corners, setCorners] = useState<Corner[]>([]);
  const here = useDistance();
  const add = (distance: number, offset?: number) =>
    setCorners([...corners, { station: axis.stationAt(distance).toFixed(1), offset: offset?.toFixed(2) ?? '' }]);

  // Where an edge is in doubt, a vehicle often stands before it. So the click goes on to the level of the road.
  useTool(hits => {
    const hit = hits.find(({ at }) => Math.abs(at[2] - axis.pointAt(axis.locate(at).distance)[2]) < nearRoad) ?? hits[0];
    if (hit) {
      add(axis.locate(hit.at).distance, axis.locate(hit.at).offset);
    }
  });

  const places = useMemo(
    () =>
      corners
        .filter(corner => corner.station && corner.offset)
        .map(corner => ({
          distance: axis.distanceAt(Number(corner.station)),
          offset: Number(corner.offset),
          number: corners.indexOf(corner) + 1,
        }))
        .sort((a, b) => a.distance - b.distance),
    [corners, axis],
  );
  const points = useMemo(
    () =>
      places.slice(1).flatMap((to, i) => {
        const from = places[i]!;
        return axis.trace(from.distance, to.distance, share => from.offset + (to.offset - from.offset) * share).slice(i ? 1 : 0);
      }),
    [places, axis],
  );
  useDrawing(useMemo(() => ({ width: 2, lines: result.edges?.map(edge => ({ points: edge.points, colour: series[0]! })) }), [result]));
  useDrawing(
    useMemo(
      () => ({
        lines: [{ points, colour: drawn }],
        pins: places.map(({ distance, offset, number }) => ({ at: axis.pointAt(distance, offset), label: `${number}`, colour: drawn })),
      }),
      [points, places, axis],
    ),
  );

  const side = places.reduce((sum, place) => sum + place.offset, 0) > 0 ? 'left' : 'right';
  const save = useChange((form: Entries) =>
    correct(of.name, { type: 'edge', side, points: points.map(([x, y]) => [x, y]), note: form.text('note') }),
  );
  const input = (i: number, field: keyof Corner, label: string) => (
    <td>
      <input
        type="number"
        step="any"
        required
        aria-label={`${label} of point ${i + 1}`}
        value={corners[i]![field]}
        onChange={event => setCorners(corners.with(i, { ...corners[i]!, [field]: event.target.value }))}
      />
    </td>
  );
  return (
    <>
      <h2>Redraw an edge</h2>
      <p className="hint">Click two or more points along the true edge of the carriageway, or type them.</p>
      <p className="quiet">
        <Swatch colour={series[0]!} /> Edges as they are <Swatch colour={drawn} /> The new one
      </p>
      <Form
        change={{ ...save, mutate: form => save.mutate(form, { onSuccess: onEnd }) }}
        isReady={places.length > 1}
        onCancel={onEnd}
        submit={places.length > 1 ? `Save the ${side} edge` : 'Save the edge'}
      >
        {corners.length > 0 && (
          <table className="corners">
            <thead>
              <tr>
                <th>Point</th>
                <th>Station, m</th>
                <th>To the left, m</th>
                <td />
              </tr>
            </thead>
            <tbody>
              {corners.map((_, i) => (
                <tr key={i}>
                  <td>{i + 1}</td>
                  {input(i, 'station', 'Station')}
                  {input(i, 'offset', 'Offset')}
                  <td>
                    <button
                      type="button"
                      className="icon"
                      aria-label={`Remove point ${i + 1}`}
                      onClick={() => setCorners(corners.toSpliced(i, 1))}
                    >
                      <X />
                    </button>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <button type="button" onClick={() => add(here)}>
          <Plus aria-hidden />
          Type a point
        </button>
        <Field label="Why" hint="Lanes, pavement and alignment are worked out again.">
          <textarea name="note" rows={2} maxLength={1000} />
        </Field>
      </Form>
    </>
  );
}
