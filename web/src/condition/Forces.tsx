import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import type { Analysis, Position } from '../api/result';
import * as ask from '../api/revision';
import { useDrawing, useGoTo, useView } from '../asset/view';
import { number } from '../format';
import { adjust, choiceIn, numbersIn, useRoute } from '../route';
import { axial, stress } from '../scales';
import { Field } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Choice, Download, Facts, Legend, Section } from '../ui/Parts';
import { Await } from '../ui/States';

const measures = ['axial', 'stress'] as const;

export function Forces() {
  const { params } = useRoute();
  const [load = 0] = numbersIn(params.get('load'), 1) ?? [];
  const query = useQuery({ ...ask.analysis(useView().of, load), placeholderData: keepPreviousData });
  return (
    <>
      <h2>Forces</h2>
      <p className="quiet">
        A linear frame with rigid joints, assumed thicknesses and measured section loss. It is a screening, not a code check.
      </p>
      <Field label="Load on the bottom chords, kN a metre" hint="Beside the steel's own weight">
        <input type="number" step="any" min={0} max={1e4} defaultValue={load} onChange={event => adjust({ load: event.target.value })} />
      </Field>
      <Await query={query} what="Solving">
        {analysis => <Solved analysis={analysis} />}
      </Await>
    </>
  );
}

/** A chord is one member through many panels. */
function placeOf(ends: Position[]) {
  const [from, to] = ends.map(([along]) => number(along, 1));
  const aside = ends[0]![1] + ends[1]![1];
  return `${from === to ? from : `${from} to ${to}`} m${Math.abs(aside) < 1 ? '' : aside > 0 ? ', left' : ', right'}`;
}

function Solved({ analysis }: { analysis: Analysis }) {
  const {
    origin,
    heading: [east, north],
    nodes,
    beams,
  } = analysis;
  const { model } = useView();
  const [measure, goTo] = [choiceIn(useRoute().params.get('force'), measures), useGoTo()];
  const [isDeflected, setDeflected] = useState(false);
  const ranked = useMemo(() => beams.toSorted((a, b) => Math.abs(b[measure]) - Math.abs(a[measure])), [beams, measure]);
  const scale = useMemo(() => (measure === 'axial' ? axial : stress)(Math.abs(ranked[0]![measure])), [ranked, measure]);
  const furthest = Math.max(...nodes.map(node => Math.hypot(...node.displacement)));

  // So that the furthest joint seems to move about a metre.
  const enlargement = Number((1 / (furthest || 1)).toPrecision(1));
  useDrawing(
    useMemo(() => {
      const places = nodes.map(({ position, displacement }): Position => {
        const [x, y, z] = position.map((value, i) => value + (isDeflected ? enlargement * displacement[i]! : 0)) as [
          number,
          number,
          number,
        ];
        return [origin[0] + x * east - y * north, origin[1] + x * north + y * east, origin[2] + z];
      });
      return {
        width: 5,
        lines: ranked.toReversed().map(beam => ({ points: beam.nodes.map(node => places[node]!), colour: scale.colour(beam[measure]) })),
      };
    }, [origin, east, north, nodes, ranked, scale, measure, isDeflected, enlargement]),
  );
  return (
    <>
      <Choice label="Colour by" of={measures} value={measure} onChange={force => adjust({ force })} />
      <Legend scale={scale} />
      <Facts of={[['Greatest deflection', `${number(1000 * furthest, 1)} mm`]]} />
      <label className="check">
        <input type="checkbox" checked={isDeflected} onChange={() => setDeflected(!isDeflected)} />
        Show it {number(enlargement)} times as large
      </label>
      <Section title="Between joints, the greatest first">
        <Paged of={ranked} step={10}>
          {shown => (
            <table>
              <thead>
                <tr>
                  <th>Member</th>
                  <th className="figure">Axial, kN</th>
                  <th className="figure">Stress, MPa</th>
                </tr>
              </thead>
              <tbody>
                {shown.map(({ member, name, sectionLoss, ...beam }, i) => (
                  <tr key={i}>
                    <td>
                      <button
                        className="link"
                        onClick={() => {
                          adjust({ object: member });
                          goTo.object(member);
                        }}
                      >
                        {name ?? model?.file.items.get(member)?.name ?? member}
                      </button>
                      <small>{placeOf(beam.nodes.map(node => nodes[node]!.position))}</small>
                      {sectionLoss > 0 && <small>{number(100 * sectionLoss)} % of its section lost</small>}
                    </td>
                    <td className="figure">{number(beam.axial, 1)}</td>
                    <td className="figure">{number(beam.stress, 1)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Paged>
      </Section>
      <Download name="analysis.json" fetch={async () => new Blob([JSON.stringify(analysis)])} />
    </>
  );
}
