import type { Got, Sent } from '../api/client';
import { reading, sentence, units } from '../format';
import type { Entries } from '../ui/Form';

export type Defect = Got<'AssetDefect'>;

export const defectTypes = [
  'crack',
  'spalling',
  'delamination',
  'exposedreinforcement',
  'corrosion',
  'ruststaining',
  'efflorescence',
  'scaling',
  'abrasion',
  'freezethaw',
  'moisture',
  'materialchange',
  'poorconcrete',
  'jointdefect',
  'missingpart',
  'divergence',
  'foreignobject',
  'malfunction',
  'deformation',
  'other',
];

/** The sizes that a form asks for. */
export const sizes = ['width', 'length', 'depth', 'area', 'sectionLoss'];

export const titleOf = ({ type, id }: Defect) => `${sentence(type)} ${id.replace('defect-', '')}`;

/** Each as it was last measured: a follow-up need not repeat them all. */
export const measurementsOf = (defect: Defect) => [
  ...new Map(defect.history.flatMap(state => state.measurements).map(each => [each.name, each])).values(),
];

/** Its two most telling sizes, in words. */
export const sizeOf = (defect: Defect) =>
  sizes
    .flatMap(name => measurementsOf(defect).filter(each => each.name === name))
    .filter(each => defect.type === 'crack' || !['width', 'length'].includes(each.name))
    .slice(0, 2)
    .map(each => `${sentence(each.name).toLowerCase()} ${reading(each.name, each.value)}`)
    .join(', ');

export const readingsIn = (form: Entries): Sent<'Reading'>[] =>
  sizes.filter(name => form.text(name)).map(name => ({ name, value: form.number(name), unit: units.get(name)![0] }));
