import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { correct, useChange } from '../api/answers';
import type { Got } from '../api/client';
import * as ask from '../api/revision';
import { number, sentence } from '../format';
import { adjust, here, useRoute } from '../route';
import { Action, Field, Folded, Form, type Entries } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Download, Facts, Options, Section } from '../ui/Parts';
import { Await, Empty, Loading } from '../ui/States';
import type { Item } from '../viewer/sceneFile';
import { isDefect, useGoTo, useView } from './view';

export function Objects() {
  const { model } = useView();
  const chosen = useRoute().params.get('object');
  const [search, setSearch] = useState('');
  if (!model) {
    return <Loading />;
  }

  const { tree, items } = model.file;
  const matches = (item: Item) => !isDefect(item.id) && `${item.name} ${item.id}`.toLowerCase().includes(search.toLowerCase());
  const shown = search ? [...items.values()].filter(matches) : tree;
  return (
    <div className="split">
      <div>
        <input type="search" aria-label="Find an object" placeholder="Find an object" onChange={event => setSearch(event.target.value)} />
        {shown.length ? (
          <Branch items={shown} chosen={chosen} isFlat={!!search} />
        ) : (
          <Empty title={search ? 'No object matches' : 'It has only its alignment'} />
        )}
      </div>
      {chosen && !isDefect(chosen) && chosen !== 'alignment' && items.has(chosen) && (
        <div key={chosen}>
          <Properties id={chosen} />
        </div>
      )}
    </div>
  );
}

const holds = (item: Item, id: string | null): boolean => item.id === id || item.children.some(child => holds(child, id));

/** Many siblings are gathered by their names less their numbers. */
function Branch({ items, chosen, isFlat }: { items: Item[]; chosen: string | null; isFlat?: boolean }) {
  const groups = Map.groupBy(items, item => (isFlat || items.length < 8 ? '' : item.name.replace(/( at| from)? \S*\d.*$/, '')));
  return [...groups].map(([name, members]) =>
    groups.size > 1 && members.length > 1 ? (
      <Fold
        key={name}
        title={
          <>
            {name || 'Others'} <small>{members.length}</small>
          </>
        }
        isOpen={members.some(item => holds(item, chosen))}
      >
        <Branch items={members} chosen={chosen} isFlat />
      </Fold>
    ) : (
      <Paged key={name} of={members} step={Math.max(100, members.findIndex(item => holds(item, chosen)) + 1)}>
        {shown => shown.map(item => <Leaf key={item.id} item={item} chosen={chosen} />)}
      </Paged>
    ),
  );
}

function Leaf({ item, chosen }: { item: Item; chosen: string | null }) {
  const goTo = useGoTo();
  return item.children.length ? (
    <Fold title={item.name} isOpen>
      <Branch items={item.children} chosen={chosen} />
    </Fold>
  ) : (
    <a
      className="leaf"
      href={here({ object: item.id })}
      aria-current={item.id === chosen || undefined}
      onClick={() => goTo.object(item.id)}
    >
      {item.name} <small>{item.id}</small>
    </a>
  );
}

/** Its content exists only once it has been open. */
function Fold({ title, isOpen, children }: { title: React.ReactNode; isOpen: boolean; children: React.ReactNode }) {
  const [wasOpen, setWasOpen] = useState(false);
  return (
    <details className="branch" open={isOpen || wasOpen} onToggle={event => setWasOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {(isOpen || wasOpen) && children}
    </details>
  );
}

const units = {
  'm/s': /Velocity/,
  m: /Length|Width|Height|Depth|Perimeter|Thickness/,
  'm²': /Area/,
  'm³': /Volume/,
  kg: /Weight|Mass/,
  rad: /Angle/,
};

/** Quantities name no measure, so their names tell. */
function valueOf({ name, value, measure }: Got<'ObjectProperty'>) {
  const unit = Object.entries(units).find(([, words]) => words.test(measure ?? name))?.[0] ?? '';
  const given: unknown = value;
  return typeof given === 'number'
    ? `${number(given, Number.isInteger(given) ? 0 : 3)} ${unit}`
    : typeof given === 'boolean'
      ? given
        ? 'yes'
        : 'no'
      : `${given}`;
}

/** "Qto_SignBaseQuantities" becomes "Sign quantities". */
const titleOf = (set: string) => sentence(set.replace(/^[A-Za-z]+_|Common$|Base(?=Quantities)/g, ''));

function Properties({ id }: { id: string }) {
  const { of, mayChange } = useView();
  return (
    <Await query={useQuery(ask.object(of, id))}>
      {object => (
        <>
          <h2>{object.name}</h2>
          <Facts
            of={[
              ['Id', object.id],
              ['IFC class', object.entity],
              ['GlobalId', object.globalId],
            ]}
          />
          {[
            ...Map.groupBy(
              object.properties.filter(each => each.name !== 'Status'),
              each => titleOf(each.set),
            ),
          ].map(([set, properties]) => (
            <Section key={set} title={set}>
              <Facts of={properties.map(each => [sentence(each.name), valueOf(each)])} />
            </Section>
          ))}
          <div className="actions">
            {object.files.map(file => (
              <Download key={file} name={file} fetch={() => ask.file(of, file)} />
            ))}
          </div>
          {mayChange && object.isFinding && <Corrections object={object} />}
        </>
      )}
    </Await>
  );
}

function Corrections({ object: { id, types } }: { object: Got<'ModelObject'> }) {
  const { name } = useView().of;
  const retype = useChange((form: Entries) => correct(name, { type: 'retype', id, as: form.text('as'), plate: form.number('plate') }));
  const describe = useChange((form: Entries) => {
    const value = form.text('value')!;
    return correct(name, { type: 'property', id, name: form.text('name'), value: `${Number(value)}` === value ? Number(value) : value });
  });
  return (
    <Section title="Correct it">
      {types.length > 0 && (
        <Folded title="Change its type" of={id}>
          <Form change={retype} submit="Change the type">
            <Field label="Type">
              <select name="as">
                <Options of={types} />
              </select>
            </Field>
            {id.startsWith('sign') && (
              <Field label="Plate, from the lowest">
                <input name="plate" type="number" min={1} defaultValue={1} />
              </Field>
            )}
          </Form>
        </Folded>
      )}
      <details>
        <summary>Give it a property</summary>
        <Form change={describe} submit="Save the property">
          <div className="pair">
            <Field label="Name">
              <input name="name" required />
            </Field>
            <Field label="Value">
              <input name="value" required />
            </Field>
          </div>
        </Form>
      </details>
      <details>
        <summary>Remove it from the model</summary>
        <p className="quiet">This makes a revision, and can be withdrawn under Review.</p>
        <Action run={() => correct(name, { type: 'delete', id }).then(() => adjust({ object: null }))}>Remove {id}</Action>
      </details>
    </Section>
  );
}
