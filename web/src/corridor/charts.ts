import type { Result } from '../api/result';
import type { Axis } from './Axis';

export interface Chart {
  title: string;
  unit: string;
  decimals: number;
  /** The least range of its values, so that noise does not fill the chart. */
  span: number;
  /** Distances along the axis, and the value at each. */
  series: [number[], number[]][];
  /** Distances between which it is beyond a limit. */
  beyond?: number[][];
}

export function chartsOf({ alignments, exceedances = [] }: Result, axis: Axis): Chart[] {
  const [main] = alignments;
  const lanes = alignments.filter(line => line.role === 'lane');
  const ofTrack = (title: string, metres: number[] | undefined, span: number, ...parameters: string[]) =>
    metres && {
      title,
      unit: 'mm',
      decimals: 1,
      span,
      series: [[axis.distances, metres.map(value => 1000 * value)] as [number[], number[]]],
      beyond: exceedances.filter(each => parameters.includes(each.parameter)).map(each => each.stations.map(end => axis.distanceAt(end))),
    };
  const charts: (Chart | false | undefined)[] = [
    { title: 'Curvature', unit: '1/km', decimals: 2, span: 1, series: [curvature(main.horizontal)] },
    { title: 'Profile', unit: 'm', decimals: 2, span: 1, series: [[axis.distances, main.points.map(point => point[2])]] },
    lanes.length > 0 && {
      title: 'Lane widths',
      unit: 'm',
      decimals: 2,
      span: 0.3,
      series: lanes.map(lane => [axis.distancesAt(lane.station), lane.width!]),
    },
    ofTrack('Gauge', main.gauge, 10, 'gauge'),
    ofTrack('Cant', main.cant, 20, 'cant', 'twist'),
  ];
  return charts.filter(chart => !!chart);
}

/** Positive to the left. A millimetre between two elements keeps the distances rising. */
function curvature(elements: Result['alignments'][0]['horizontal']): [number[], number[]] {
  let start = 0;
  return [
    elements.flatMap(({ length }) => [start + 0.001, (start += length)]),
    elements.flatMap(({ startRadius, endRadius }) => [startRadius, endRadius].map(radius => (radius ? 1000 / radius : 0))),
  ];
}

/** Undefined where the series does not reach. */
export function valueAt([distances, values]: [number[], number[]], distance: number) {
  const next = distances.findIndex(each => each >= distance);
  if (next <= 0) {
    return Math.abs(distances.at(next)! - distance) < 0.5 ? values.at(next) : undefined;
  }

  const share = (distance - distances[next - 1]!) / (distances[next]! - distances[next - 1]!);
  return values[next - 1]! + (values[next]! - values[next - 1]!) * share;
}
