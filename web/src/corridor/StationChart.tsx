import 'uplot/dist/uPlot.min.css';
import { useEffect, useEffectEvent, useRef } from 'react';
import Plot from 'uplot';
import { number, station } from '../format';
import { css, selected, series } from '../scales';
import { Swatch } from '../ui/Parts';
import type { Axis } from './Axis';
import { valueAt, type Chart } from './charts';

interface Props {
  chart: Chart;
  axis: Axis;
  distance: number;
  hasStations: boolean;
  onPick(distance: number): void;
}

const colourOf = (i: number) => series[i % series.length]!;

const ruler = { stroke: '#5b6875', font: '10px "Inter Variable"', grid: { stroke: '#edf0f3', width: 1 }, ticks: { show: false }, gap: 2 };

export function StationChart({ chart, axis, distance, hasStations, onPick }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<Plot>(null);
  const pick = useEffectEvent(onPick);
  const decorate = useEffectEvent((drawn: Plot) => {
    const band = (from: number, to: number, fillStyle: string) => {
      const [left, right] = [from, to].map(at => drawn.valToPos(at, 'x', true)).sort((a, b) => a - b) as [number, number];
      const [start, end] = [Math.max(left - 1, drawn.bbox.left), Math.min(right + 1, drawn.bbox.left + drawn.bbox.width)];
      Object.assign(drawn.ctx, { fillStyle }).fillRect(start, drawn.bbox.top, Math.max(0, end - start), drawn.bbox.height);
    };
    chart.beyond?.forEach(([from, to]) => band(from!, to!, '#a50f2630'));
    band(distance, distance, css(selected));
  });
  useEffect(() => {
    const size = () => ({ width: frame.current!.clientWidth, height: frame.current!.clientHeight });
    const made = new Plot(
      {
        ...size(),
        padding: [6, 20, hasStations ? 0 : 6, 0],
        legend: { show: false },
        cursor: { y: false, points: { show: false }, sync: { key: 'station' }, drag: { dist: 6 } },
        scales: {
          x: { time: false },
          y: { range: (_, min, max) => [Math.min(min, (min + max - chart.span) / 2), Math.max(max, (min + max + chart.span) / 2)] },
        },
        axes: [
          {
            ...ruler,
            size: hasStations ? 18 : 0,
            space: 70,
            values: (_, ticks) => ticks.map(at => (hasStations ? station(axis.stationAt(at)) : '')),
          },
          { ...ruler, size: 44, space: 16 },
        ],
        series: [{}, ...chart.series.map((_, i) => ({ stroke: css(colourOf(i)), width: 1.5, points: { show: false } }))],
        hooks: { draw: [drawn => decorate(drawn)] },
      },
      Plot.join([[[0, axis.length]], ...chart.series]),
      frame.current!,
    );
    made.over.addEventListener('click', event => pick(made.posToVal(event.offsetX, 'x')));
    const sizes = new ResizeObserver(() => frame.current && made.setSize(size()));
    sizes.observe(frame.current!);
    plot.current = made;
    return () => {
      sizes.disconnect();
      made.destroy();
    };
  }, [chart, axis, hasStations]);
  useEffect(() => plot.current?.redraw(false, true), [distance]);
  const values = chart.series.map((each, i) => ({ value: valueAt(each, distance), i })).filter(({ value }) => value !== undefined);
  return (
    <div className={hasStations ? 'chart last' : 'chart'} role="group" aria-label={chart.title}>
      <span>
        {chart.title}, {chart.unit}
        <strong>
          {values.map(({ value, i }) => (
            <span key={i}>
              {chart.series.length > 1 && <Swatch colour={colourOf(i)} />}
              {number(value!, chart.decimals)}
            </span>
          ))}
        </strong>
      </span>
      <div ref={frame} className="plot" />
    </div>
  );
}
