// Numbers and words for people. The API gives metres, radians and shares of 1.

export function number(value: number, decimals = 0) {
  const rounded = Number(value.toFixed(decimals)) || 0;
  return rounded.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace('-', '−');
}

export const metres = (value: number, decimals = 2) => `${number(value, decimals)} m`;

export const count = (n: number, noun: string) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;

export const bytes = (n: number) =>
  n < 1e6 ? `${number(Math.ceil(n / 1e3))} kB` : n < 1e9 ? `${number(n / 1e6, 1)} MB` : `${number(n / 1e9, 1)} GB`;

/** As in 12+345.6. */
export function station(value: number, decimals = 0) {
  const whole = Number(Math.abs(value).toFixed(decimals));
  const rest = (whole % 1000).toFixed(decimals).padStart(decimals ? 4 + decimals : 3, '0');
  return `${value < 0 && whole > 0 ? '−' : ''}${Math.floor(whole / 1000)}+${rest}`;
}

export const stations = (from: number, to: number) =>
  station(from) === station(to) ? station(from) : `${station(from)} to ${station(to)}`;

export const today = () => new Date().toLocaleDateString('sv');

/** In the browser's time zone. */
export const moment = (time: string) => new Date(time).toLocaleString('sv').slice(0, 16);

/** Words that the API spells as one. */
const compounds = [
  'exposed reinforcement',
  'rust staining',
  'freeze-thaw',
  'material change',
  'poor concrete',
  'joint defect',
  'missing part',
  'foreign object',
  'not seen',
  'pier cap',
  'wing wall',
];

/** "sectionLoss", "SectionLoss" and "notseen" become "Section loss" and "Not seen". */
export function sentence(word: string) {
  return capital(compounds.find(each => each.replace(/\W/, '') === word) ?? word.replace(/([a-z])([A-Z])(?=[a-z])/g, apart));
}

/** A phrase that is to stand alone. One that begins with an id keeps its case. */
export const capital = (text: string) => text.replace(/^[a-z](?![a-z]*-\d)/, letter => letter.toUpperCase());

const apart = (_: string, last: string, first: string) => `${last} ${first.toLowerCase()}`;

type Unit = readonly [name: string, perSi: number];

const millimetres: Unit = ['mm', 1000];

/** The units in which a defect's measurements are shown and entered. */
export const units = new Map<string, Unit>([
  ['width', millimetres],
  ['length', millimetres],
  ['depth', millimetres],
  ['area', ['cm²', 1e4]],
  ['volume', ['cm³', 1e6]],
  ['sectionLoss', ['%', 100]],
  ['diameter', millimetres],
  ['cover', millimetres],
  ['direction', ['°', 180 / Math.PI]],
]);

/** A defect's measurement, to about three digits. */
export function reading(name: string, value: unknown, uncertainty?: number | null) {
  if (typeof value !== 'number') {
    return typeof value === 'boolean' ? (value ? 'yes' : 'no') : `${value}`;
  }

  const [unit, factor] = units.get(name) ?? ['', 1];
  const size = Math.abs(value * factor);
  const decimals = size >= 100 ? 0 : size >= 1 ? 1 : 2;
  const doubt = uncertainty ? ` ± ${number(Math.max(uncertainty * factor, 10 ** -decimals), decimals)}` : '';
  return `${number(value * factor, decimals)}${doubt}${unit === '°' ? '' : ' '}${unit}`.trim();
}

/** The server's advice names the command's options. These have a field in the portal. */
const fields = new Map([
  ['crs', 'Coordinate system'],
  ['date', 'Date'],
  ['alignment', 'Alignment'],
  ['kind', 'Take it as'],
  ['replace', 'Start the model afresh'],
]);

/** A message of the server's, less what only helps at a terminal. */
export function plain(message: string) {
  const named = message.replace(/(?<=\s)--([a-z]+)\b(?!-)/g, (option, name: string) =>
    fields.has(name) ? `the field “${fields.get(name)}”` : option,
  );
  const sentences = named.split(/(?<=\.) /).filter((each, i) => i === 0 || !/`infratwin|(^|\s)--[a-z]/.test(each));
  return sentences.map((each, i) => (i ? capital(each) : each)).join(' ');
}
