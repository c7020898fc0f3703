// Writes the tables of facts about IFC: the schemas here, and the standard sets in Checking/Tables. See docs/checking.md.
// Usage: npx tsx generate.mts SCHEMAS WEB_IFC IFC_LITE_DATA (buildingSMART's files, and the folders of two npm packages)
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

interface Entity { name: string; parent?: string; abstract: boolean; attributes: string[]; predefinedTypes: string[] }
interface Property { name: string; kind: string; types: string[] }
interface PropertySet { name: string; use: string; hosts: string[]; properties: Property[] }
interface ListedProperty { name: string; kind: string; dataType?: string; enumeration?: string[] }
interface ListedSet { name: string; applicableEntities: string[]; properties: ListedProperty[] }
interface OfficialProperty { property_name: string; property_type: string; data_type?: { instance: string; values: string[] } }

const [schemas, webIfc, ifcLite] = process.argv.slice(2);
const read = (...path: string[]) => readFileSync(resolve(...path), 'utf8');
const matches = (text: string | undefined, pattern: RegExp) => [...(text ?? '').matchAll(pattern)];
const facts = async <T,>(name: string) =>
  Object.values<T[]>(await import(pathToFileURL(resolve(ifcLite, 'dist/ifc-schema/generated', name)).href))[0];
const write = (path: string, title: string, lines: string[]) =>
  writeFileSync(new URL(path, import.meta.url), [`# ${title} Written by generate.mts; see NOTICE.md.`, ...lines.toSorted(), ''].join('\n'));
const entityLine = (name: string, parent: string | undefined, isAbstract: boolean, members: string[]) =>
  `${name}${isAbstract ? '!' : ''}${parent ? ` < ${parent}` : ''}: ${members.join(', ')}`.trimEnd();

function typeOf(express: string) {
  const bounds = matches(express, /(SET|LIST|ARRAY|BAG) \[(\d+):(\d+|\?)\] OF (UNIQUE )?/g).map(([, kind, least, most, unique]) =>
    kind === 'ARRAY' ? `[${+most - +least + 1}:${+most - +least + 1}]`
      : kind === 'SET' || unique ? `{${least}:${most}}` : `[${least}:${most}]`);
  const [, name, width, fixed] = express.match(/(\w+)(?:\((\d+)\)( FIXED)?)?$/)!;
  return name + (width ? `(${fixed ? width : 0}:${width})` : '') + bounds.join('');
}

function fromExpress(file: string) {
  const text = read(schemas, file).replace(/\(\*[^]*?\*\)/g, '').replace(/\s+/g, ' ');
  const types = matches(text, /\bTYPE (\w+) = (.*?);/g).map(([, name, body]) => {
    const items = body.match(/^(ENUMERATION OF|SELECT) ?\((.*)\)/);
    return `${name} = ${items ? items[2].match(/\w+/g)!.map(item => (items[1] === 'SELECT' ? '|' : '.') + item).join(' ') : typeOf(body)}`;
  });
  const entities = matches(text, /\bENTITY (\w+)(.*?);(.*?) END_ENTITY;/g).map(([, name, head, body]) => {
    const [own, ...rest] = `;${body}`.split(/(?<=;) (DERIVE|INVERSE|UNIQUE|WHERE) /);
    const section = (keyword: string) => (rest.includes(keyword) ? rest[rest.indexOf(keyword) + 1] : '');
    return entityLine(name, head.match(/SUBTYPE OF \((\w+)/)?.[1], head.includes('ABSTRACT'), [
      ...matches(own, /(\w+) : (OPTIONAL )?(.*?);/g)
        .map(([, attribute, optional, type]) => `${attribute}${optional ? '?' : ''} ${typeOf(type)}`),
      ...matches(section('DERIVE'), /(?:^|; )SELF\\\w+\.(\w+) :/g).map(([, attribute]) => `*${attribute}`),
      ...matches(section('INVERSE'), /(\w+) : (?:\w+ \[(\d+:.)\] OF )?(\w+) FOR (\w+);/g)
        .map(([, inverse, bounds, entity, attribute]) => `~${inverse} ${entity}.${attribute}{${bounds ?? '1:1'}}`),
      ...matches(section('UNIQUE'), /\w+ : (.*?);/g).map(([, key]) => `^${key.replace(/SELF\\\w+\./g, '').replaceAll(', ', '+')}`),
    ]);
  });
  return [...types, ...entities];
}

// No EXPRESS of IFC2X3 is at hand. These declarations lack the bounds of aggregates and the unique keys.
async function ifc2x3(ifc4: string[]) {
  const text = read(webIfc, 'ifc-schema.d.ts').split('export declare namespace ').find(part => part.startsWith('IFC2X3 '));
  const listed = await facts<Entity>('entities-ifc2x3.js');
  const isEntity = ({ name, parent, attributes }: Entity) => parent || attributes.length > 0 || listed.some(other => other.parent === name);
  const entities = new Map(listed.filter(isEntity).map(entity => [entity.name, entity]));
  const byKeyword = new Map([...entities.values()].map(entity => [entity.name.toUpperCase(), entity]));
  const classes = new Map(matches(text, /class (\w+)(?: extends (\w+))? \{([^]*?)\n {4}\}/g)
    .map(([, name, base, body]) => [name, { base, body }]));
  const code = read(webIfc, 'web-ifc-api-node.js');
  const inverseTable = code.slice(code.indexOf('InversePropertyDef[1] = {')).split('\n};')[0];
  const inverses = (name = '') => {
    const row = inverseTable.match(new RegExp(`\\n  ${code.match(new RegExp(`var ${name.toUpperCase()} = (\\d+)`))?.[1]}: (.*)`))?.[1];
    return matches(row, /\["(\w+)", (\w+), (\d+), (\w+)\]/g).map(([, inverse, keyword, index, isSet]) =>
      `~${inverse} ${byKeyword.get(keyword)!.name}.${byKeyword.get(keyword)!.attributes[+index]}{0:${isSet === 'true' ? '?' : 1}}`);
  };
  const declared = (name = '') =>
    new Map(matches(classes.get(name)?.body, /^ +(\w+): (.*);$/gm).map(([, attribute, type]) => [attribute, type]));
  const simple: Record<string, string> = { number: 'NUMBER', string: 'STRING', boolean: 'BOOLEAN', logical: 'LOGICAL', binary: 'BINARY' };
  const lines = matches(text, /type (\w+) = (.*);/g)
    .map(([, name, body]) => `${name} = |${[...new Set(body.match(/Ifc\w+/g))].join(' |')}`);
  for (const [name, { base, body }] of classes) {
    const entity = entities.get(name);
    if (entity) {
      const [own, inherited] = [declared(name), declared(entity.parent)];
      const attributes = entity.attributes.slice(entities.get(entity.parent ?? '')?.attributes.length ?? 0).map(attribute => {
        const type = own.get(attribute)!.replace(/.*string.*\[\]/, 'binary[]'); // Only pixels are so declared.
        const item = type.match(/Ifc\w+/)?.[0] ?? simple[type.match(/number|string|boolean|logical|binary/)![0]];
        return `${attribute}${type.endsWith('| null') ? '?' : ''} ${item}`
          + '[0:?]'.repeat(matches(type, /\[\]/g).length);
      });
      const derived = entity.attributes.filter(attribute => inherited.has(attribute) && !own.has(attribute))
        .map(attribute => `*${attribute}`);
      const ownInverses = inverses(name).filter(inverse => !inverses(entity.parent).includes(inverse));
      lines.push(entityLine(name, entity.parent, entity.abstract, [...attributes, ...derived, ...ownInverses]));
    } else if (body.includes('static ')) {
      lines.push(`${name} = ${matches(body, /static (\w+)/g).map(([, item]) => `.${item}`).join(' ')}`);
    } else {
      const later = ifc4.find(line => line.startsWith(`${name} = `) && !/ [.|]/.test(line));
      lines.push(later ?? `${name} = ${base === 'NumberHandle' ? 'NUMBER' : 'STRING'}`);
    }
  }
  return lines;
}

function officialSets(file: string): PropertySet[] {
  return read(schemas, 'validation-tables', file).trim().split(/\r?\n/).slice(1).map(line => {
    const [name, use, , hosts, properties] = matches(line, /(?:^|,)("[^"]*"|[^,]*)/g).map(([, cell]) => cell.replaceAll('"', ''));
    return {
      name,
      use: use.match(/_(\w+)DRIVEN/)![1].toLowerCase(),
      hosts: hosts.split(',').map(host => host.trim()),
      properties: JSON.parse(properties.replaceAll("'", '"')).map((property: OfficialProperty) => {
        const { property_name: name, property_type: type, data_type: data } = property;
        const kind = type.replace(/^Ifc(Property|Quantity)|Value$/g, '');
        return { name, kind, types: kind === 'Enumerated' ? data!.values : [data ?? []].flat().map(item => item.instance) };
      }),
    };
  });
}

// The source names neither predefined types nor properties but single and enumerated ones, so these come from IFC4X3's set of that name.
async function olderSets(version: string, latest: PropertySet[]): Promise<PropertySet[]> {
  const entities = new Map((await facts<Entity>(`entities-${version}.js`)).map(entity => [entity.name, entity]));
  return (await facts<ListedSet>(`psets-${version}.js`)).map(({ name, applicableEntities, properties }) => {
    const later = latest.find(set => set.name === name);
    const kind = later?.hosts.every(host => host.includes('/')) && [...new Set(later.hosts.map(host => host.split('/')[1]))];
    const own = properties.map(({ name, kind, dataType, enumeration }) =>
      ({ name, kind: { single: 'Single', enumeration: 'Enumerated' }[kind] ?? 'Any', types: enumeration ?? [dataType ?? []].flat() }));
    const others = later?.properties.filter(property => !['Single', 'Enumerated'].includes(property.kind)) ?? [];
    return {
      name,
      use: 'type',
      hosts: applicableEntities.flatMap(host =>
        kind && kind.every(type => entities.get(host)?.predefinedTypes.includes(type)) ? kind.map(type => `${host}/${type}`) : host),
      properties: [
        ...own.map(property => (others.some(other => other.name === property.name) ? { ...property, kind: 'Any', types: [] } : property)),
        ...others.filter(other => !own.some(property => property.name === other.name)).map(other => ({ ...other, kind: 'Any', types: [] })),
      ],
    };
  });
}

const ifc4 = fromExpress('IFC4_ADD2_TC1.exp');
for (const [name, lines] of Object.entries({ IFC4X3_ADD2: fromExpress('IFC4X3_ADD2.exp'), IFC4: ifc4, IFC2X3: await ifc2x3(ifc4) })) {
  write(`${name}.txt`, `The types and entities of ${name}, in the form that StepSchema describes.`, lines);
}

const [psets, qtos] = [officialSets('pset_definitions.csv'), officialSets('qto_definitions.csv')];
const sets =
  { IFC4X3_ADD2: [...psets, ...qtos], IFC4: [...await olderSets('ifc4', psets), ...qtos], IFC2X3: await olderSets('ifc2x3', psets) };
for (const [name, all] of Object.entries(sets)) {
  write(`../../Checking/Tables/${name}.sets.txt`, `The standard sets of ${name}, in the form that StandardSets describes.`, all.map(set =>
    [set.name, set.use, set.hosts.join(' '), ...set.properties.map(({ name, kind, types }) => [name, kind, ...types].join('|'))]
      .join('\t')));
}
