import { Vector3 } from 'three';
import type { MainLine, Position } from '../api/result';

/** An asset's main alignment. Distances count from its start; stations are the owner's, and may fall or break. */
export class Axis {
  /** Of each point, in plan. */
  readonly distances = [0];

  constructor(readonly line: MainLine) {
    const { points } = line;
    points.slice(1).forEach(([x, y], i) => this.distances.push(this.distances[i]! + Math.hypot(x - points[i]![0], y - points[i]![1])));
  }

  get length() {
    return this.distances.at(-1)!;
  }

  stationAt(distance: number) {
    const [i, share] = this.chordAt(distance);
    const [from, to] = [this.line.station[i]!, this.line.station[i + 1]!];
    return this.breaksAt(i) ? (share < 0.5 ? from : to) : from + (to - from) * share;
  }

  /** The first place with that station from a distance on; or else the nearer end. */
  distanceAt(station: number, after = 0) {
    const all = this.line.station;
    for (let i = this.chordAt(after)[0]; i + 1 < all.length; i++) {
      const share = (station - all[i]!) / (all[i + 1]! - all[i]!);
      if (share >= 0 && share <= 1 && !this.breaksAt(i)) {
        return this.distances[i]! + share * (this.distances[i + 1]! - this.distances[i]!);
      }
    }

    return Math.abs(station - this.stationAt(after)) < Math.abs(station - all.at(-1)!) ? after : this.length;
  }

  /** For stations in the order of travel. */
  distancesAt(stations: number[]) {
    let last = 0;
    return stations.map(station => (last = this.distanceAt(station, last)));
  }

  /** Level, and of unit length. */
  headingAt(distance: number) {
    const [i] = this.chordAt(distance);
    return new Vector3(...this.line.points[i + 1]!)
      .sub(new Vector3(...this.line.points[i]!))
      .setZ(0)
      .normalize();
  }

  /** Offsets are positive to the left. */
  pointAt(distance: number, offset = 0): Position {
    const [[i, share], { x, y }] = [this.chordAt(distance), this.headingAt(distance)];
    const on = new Vector3(...this.line.points[i]!).lerp(new Vector3(...this.line.points[i + 1]!), share);
    return [on.x - y * offset, on.y + x * offset, on.z];
  }

  /** A point each metre or so between two distances. */
  trace(from: number, to: number, offsetAt: (share: number) => number = () => 0) {
    const steps = Math.max(1, Math.ceil(Math.abs(to - from)));
    return Array.from({ length: steps + 1 }, (_, i) => this.pointAt(from + ((to - from) * i) / steps, offsetAt(i / steps)));
  }

  locate([x, y]: Position) {
    const gaps = this.line.points.map(point => Math.hypot(point[0] - x, point[1] - y));
    const near = this.distances[gaps.reduce((best, gap, i) => (gap < gaps[best]! ? i : best), 0)]!;
    const [heading, [footX, footY]] = [this.headingAt(near), this.pointAt(near)];
    return {
      distance: Math.min(this.length, Math.max(0, near + (x - footX) * heading.x + (y - footY) * heading.y)),
      offset: (y - footY) * heading.x - (x - footX) * heading.y,
    };
  }

  private breaksAt(i: number) {
    return Math.abs(this.line.station[i + 1]! - this.line.station[i]!) > 2;
  }

  private chordAt(distance: number): [index: number, share: number] {
    let [low, high] = [0, this.distances.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = this.distances[middle]! <= distance ? [middle, high] : [low, middle];
    }

    return [low, (distance - this.distances[low]!) / (this.distances[high]! - this.distances[low]! || 1)];
  }
}
