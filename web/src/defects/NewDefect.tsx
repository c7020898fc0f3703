import { useMemo, useState } from 'react';
import { answers, useChange } from '../api/answers';
import { answer, api } from '../api/client';
import { uploadAll } from '../api/files';
import * as ask from '../api/revision';
import { useDrawing, useTool, useView } from '../asset/view';
import { sentence, today, units } from '../format';
import { adjust } from '../route';
import { drawn } from '../scales';
import { Field, Form, type Entries } from '../ui/Form';
import { Options } from '../ui/Parts';
import type { Hit } from '../viewer/Viewer';
import { defectTypes, readingsIn, sizes } from './defect';

export function NewDefect({ onEnd }: { onEnd(): void }) {
  const { of, model } = useView();
  const [hit, setHit] = useState<Hit>();
  useTool(hits => setHit(hits.find(each => each.isModel) ?? hit));
  useDrawing(useMemo(() => hit && { pins: [{ at: hit.at, label: 'New defect', colour: drawn }] }, [hit]));
  const record = useChange(async (form: Entries) => {
    // The server finds the element: the nearest to the place.
    const finding = {
      type: form.text('type'),
      position: [...hit!.at],
      note: form.text('note'),
      measurements: readingsIn(form),
      attachments: await uploadAll(form.files('files')),
    };
    const before = await answers.fetchQuery(ask.inspections(of));
    const body = [{ date: form.text('date')!, inspector: form.text('inspector'), findings: [finding] }];
    const { number } = await answer(api.POST('/api/v1/assets/{name}/inspections', { params: { path: { name: of.name } }, body }));
    const known = new Set(before.flatMap(inspection => inspection.examinations).map(each => each.id));
    const after = await answers.fetchQuery(ask.inspections({ name: of.name, number }));
    adjust({ object: after.flatMap(inspection => inspection.examinations).find(each => !known.has(each.id))?.defects[0] });
  });
  return (
    <>
      <h2>Add a defect</h2>
      <p className="hint" role="status">
        {hit
          ? `It is on ${model?.file.items.get(hit.id ?? '')?.name ?? 'the nearest object'}. Click again to move it.`
          : 'Click on the model where it is.'}
      </p>
      <Form
        change={{ ...record, mutate: form => record.mutate(form, { onSuccess: onEnd }) }}
        submit="Save the defect"
        isReady={!!hit}
        onCancel={onEnd}
      >
        <Field label="Type">
          <select name="type">
            <Options of={defectTypes} />
          </select>
        </Field>
        <div className="pair">
          <Field label="Inspected on">
            <input name="date" type="date" defaultValue={today()} max={today()} required />
          </Field>
          <Field label="Inspector">
            <input name="inspector" />
          </Field>
        </div>
        <Evidence />
      </Form>
    </>
  );
}

/** The fields for what was seen of a defect. */
export function Evidence({ note }: { note?: string | null }) {
  return (
    <>
      <div className="pair">
        {sizes.map(name => (
          <Field key={name} label={`${sentence(name)}, ${units.get(name)![0]}`}>
            <input name={name} type="number" min={0} step="any" />
          </Field>
        ))}
      </div>
      <Field label="Note">
        <textarea name="note" rows={2} maxLength={1000} defaultValue={note ?? ''} />
      </Field>
      <Field label="Photos and documents">
        <input name="files" type="file" multiple />
      </Field>
    </>
  );
}
