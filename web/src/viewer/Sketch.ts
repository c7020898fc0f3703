import { Color, Group } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { CSS2DObject } from 'three/addons/renderers/CSS2DRenderer.js';
import type { Position } from '../api/result';
import { css } from '../scales';
import { vector, type Layer } from './Viewer';

export interface Pin {
  at: Position;
  label: string;
  colour: number;
  /** Only a dot, until it is pointed at. */
  isFolded?: boolean;
  onClick?(): void;
}

export interface Drawing {
  lines?: { points: readonly Position[]; colour: number }[];
  /** Of the lines, in pixels. */
  width?: number;
  pins?: Pin[];
}

// Each is an element of the page.
const mostPins = 300;

/** Lines and labelled pins, over all else. */
export class Sketch implements Layer {
  readonly root = new Group();
  private readonly strokes = new LineSegments2(new LineSegmentsGeometry(), new LineMaterial({ vertexColors: true, depthTest: false }));

  constructor({ lines = [], width = 3, pins = [] }: Drawing) {
    const chords = lines.flatMap(({ points, colour }) => points.slice(1).map((to, i) => ({ ends: [points[i]!, to], colour })));
    if (chords[0]) {
      const origin = this.strokes.position.set(...chords[0].ends[0]!);
      this.strokes.geometry.setPositions(chords.flatMap(({ ends }) => ends.flatMap(end => vector(end).sub(origin).toArray())));
      this.strokes.geometry.setColors(chords.flatMap(({ ends, colour }) => ends.flatMap(() => new Color(colour).toArray())));
      Object.assign(this.strokes.material, { linewidth: width, transparent: true });
      this.root.add(this.strokes);
    }

    pins.slice(0, mostPins).forEach(pin => this.root.add(labelOf(pin)));
  }

  dispose() {
    this.root.clear();
    this.strokes.geometry.dispose();
    this.strokes.material.dispose();
  }
}

function labelOf({ at, label, colour, isFolded, onClick }: Pin) {
  const element = document.createElement(onClick ? 'button' : 'div');
  Object.assign(element, { className: isFolded ? 'pin folded' : 'pin', tabIndex: -1, onclick: onClick ?? null });
  element.append(Object.assign(document.createElement('span'), { textContent: label }));
  element.style.setProperty('--pin', css(colour));
  const object = new CSS2DObject(element);
  object.position.set(...at);
  return object;
}
