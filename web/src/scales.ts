// Every colour that carries a meaning. Ordered scales run from blue to red, or from dark to light, so that they read with any common
// deficiency of colour vision; categories follow Okabe and Ito.
import { number } from './format';

export interface Scale {
  title: string;
  /** As 0xRRGGBB. */
  colour(value: number): number;
  keys: { label: string; colour: number }[];
  /** Whether the keys are marks along a gradient, rather than classes. */
  isSmooth?: boolean;
}

export const css = (colour: number) => `#${colour.toString(16).padStart(6, '0')}`;

export const unknown = 0xb4bcc4;
export const selected = 0x00a3d9;
export const changed = 0xe69f00;
export const drawn = 0xe0348f;

/** For the series of a chart. */
export const series = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xe69f00];

export const gradeNames = ['good', 'acceptable', 'defective', 'poor', 'alarming'];

const goodToBad = [0x2166ac, 0x86bddb, 0xf5d76e, 0xe8833a, 0xa50f26];

export const grades: Scale = {
  title: 'Condition grade',
  colour: grade => goodToBad[grade - 1] ?? unknown,
  keys: [...gradeNames.map((name, i) => ({ label: `${i + 1} ${name}`, colour: goodToBad[i]! })), { label: 'not rated', colour: unknown }],
};

/** For so many steps from best to worst. */
export const rank = (step: number, steps: number) => blend(goodToBad, step / Math.max(1, steps - 1));

function blend(stops: number[], share: number) {
  const at = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
  const [low, high] = [stops[Math.floor(at)]!, stops[Math.ceil(at)]!];
  const channel = (shift: number) => Math.round(((low >> shift) & 255) * (1 - (at % 1)) + ((high >> shift) & 255) * (at % 1)) << shift;
  return channel(16) | channel(8) | channel(0);
}

function ramp(title: string, stops: number[], least: number, greatest: number, decimals = 0): Scale {
  const span = greatest - least || 1;
  return {
    title,
    isSmooth: true,
    colour: value => (Number.isNaN(value) ? 0x46535f : blend(stops, (value - least) / span)),
    keys: stops.map((colour, i) => ({ colour, label: number(least + (span * i) / (stops.length - 1), decimals) })),
  };
}

const inwardToOutward = [0xa81426, 0xf09070, 0xfbf6e4, 0x86bddb, 0x1b5aa0];

export const intensity = (least: number, greatest: number) =>
  ramp('Intensity, as scanned', [0x44505c, 0xa9b2ba, 0xffffff], least, greatest);

export const height = (least: number, greatest: number) => ramp('Height, m', [0x36444f, 0x5f707a, 0x8b999c, 0xc3c6b8], least, greatest, 1);

export const axial = (greatest: number) =>
  ramp('Axial force, kN; tension is positive', [0xa81426, 0xf09070, 0xd9d6cc, 0x6aaed6, 0x1b5aa0], -greatest, greatest);

export const stress = (greatest: number) => ramp('Stress, MPa', [0xf5d76e, 0xe8833a, 0x7a0b1c], 0, greatest);

const inMillimetres = ramp('Distance from the model, mm; outside is positive', inwardToOutward, -40, 40);

export const deviation: Scale = { ...inMillimetres, colour: metres => inMillimetres.colour(metres * 1000) };

type ClassKey = [label: string, colour: number, ...codes: number[]];

const nature: ClassKey[] = [
  ['Ground', 0xc9b58f, 2],
  ['Vegetation', 0x009e73, 5],
  ['Other', unknown, 1],
];

/** By the codes of LAS. */
const classesOf: Record<string, ClassKey[]> = {
  road: [
    ['Road surface', 0x66727e, 11],
    ['Marking', 0xf0e442, 64],
    ['Guardrail', 0x0072b2, 65],
    ['Sign', 0xd55e00, 66],
    ['Pole', 0xcc79a7, 67],
  ],
  rail: [
    ['Rail', 0xd55e00, 10],
    ['Wire', 0x0072b2, 14],
    ['Mast', 0xcc79a7, 15],
  ],
  truss: [['Member', 0x0072b2, 76]],
  bridge: [
    ['Deck', 0x66727e, 17],
    ['Girder or crossbeam', 0x0072b2, 70, 71],
    ['Pier or cap', 0xd55e00, 72, 73],
    ['Abutment', 0xcc79a7, 74],
    ['Parapet', 0x56b4e9, 75],
  ],
};

export function classes(kind: string): Scale {
  const keys = [...(classesOf[kind] ?? []), ...nature];
  const colours = new Map(keys.flatMap(([, colour, ...codes]) => codes.map(code => [code, colour])));
  return { title: 'Class', colour: code => colours.get(code) ?? unknown, keys: keys.map(([label, colour]) => ({ label, colour })) };
}

/** The range that holds nearly all of some values: a few glints must not darken the rest. */
export function usualRange(values: ArrayLike<number>): [number, number] {
  const sorted = Float32Array.from(values).sort();
  return [sorted[Math.floor(0.01 * sorted.length)] ?? 0, sorted[Math.floor(0.995 * sorted.length)] ?? 1];
}
