import { useQuery } from '@tanstack/react-query';
import { ArrowLeft } from 'lucide-react';
import { correct, useChange } from '../api/answers';
import { uploadAll } from '../api/files';
import * as ask from '../api/revision';
import { useGoTo, useView } from '../asset/view';
import { capital, number, reading, sentence, today } from '../format';
import { Verdict } from '../review/Verdict';
import { here } from '../route';
import { Field, Folded, Form, type Entries } from '../ui/Form';
import { Facts, Grade, Options, Section, Tag } from '../ui/Parts';
import { Attachments } from './Attachments';
import { defectTypes, measurementsOf, readingsIn, titleOf, type Defect } from './defect';
import { Growth } from './Growth';
import { Evidence } from './NewDefect';

const tones: Record<string, 'bad' | 'warn' | 'good'> = { grown: 'bad', new: 'warn', repaired: 'good' };

export function Status({ defect: { status, verdict } }: { defect: Defect }) {
  return verdict === 'rejected' ? <Tag>Rejected</Tag> : <Tag tone={tones[status]}>{sentence(status)}</Tag>;
}

export function DefectDetail({ defect, all }: { defect: Defect; all: Defect[] }) {
  const { of, mayChange } = useView();
  const goTo = useGoTo();
  const rating = useQuery(ask.condition(of.name, of)).data?.defects.find(each => each.id === defect.id);
  const seen = defect.history.findLast(state => state.source);
  const files = defect.history.toReversed().flatMap(({ date, attachments }) => attachments.map(file => ({ ...file, date })));
  const links = (related: Defect[]) =>
    related.length > 0 && (
      <span className="flags">
        {related.map(each => (
          <a key={each.id} href={here({ object: each.id })} onClick={() => goTo.object(each.id)}>
            {titleOf(each)}
          </a>
        ))}
      </span>
    );
  return (
    <>
      <a className="back" href={here({ object: null })}>
        <ArrowLeft aria-hidden />
        All defects
      </a>
      <div className="spread">
        <h2>{titleOf(defect)}</h2>
        <Status defect={defect} />
      </div>
      <Facts
        of={[
          ['On', <a href={here({ object: defect.element, tab: 'objects' })}>{defect.elementName ?? defect.element}</a>],
          [
            'Rating',
            rating && (
              <>
                <Grade grade={rating.grade} />
                <small>{capital(rating.basis)}</small>
              </>
            ),
          ],
          ['Found by', seen && (seen.source === 'person' ? 'A person' : 'Measurement')],
          ['Confidence', seen?.source === 'measured' && number(seen.confidence ?? 1, 2)],
          ['Verdict', defect.verdict === 'open' ? 'Awaits review' : sentence(defect.verdict)],
          ['Code', defect.code],
          ['Note', defect.note ?? seen?.note],
          ['Caused by', links(all.filter(each => defect.causes.includes(each.id)))],
          ['Has caused', links(all.filter(each => each.causes.includes(defect.id)))],
          ...defect.groups.map(group => ['Group', [group.name, group.process].filter(part => part).join(': ')] as const),
        ]}
      />
      <div className="actions">
        <button onClick={() => goTo.object(defect.id)}>Zoom to it</button>
        {mayChange && <Verdict asset={of.name} defect={defect} />}
      </div>
      <Section title="Measurements">
        {measurementsOf(defect).length === 0 && <p className="quiet">None were taken.</p>}
        <Facts
          of={measurementsOf(defect).map(({ name, value, uncertainty }) => {
            const rate = defect.growth[name];
            const growth = rate !== undefined && (
              <small>
                {rate > 0 && '+'}
                {reading(name, rate)} a year
              </small>
            );
            return [
              sentence(name),
              <>
                {reading(name, value, uncertainty)}
                {growth}
              </>,
            ];
          })}
        />
      </Section>
      <Section title="History">
        <Growth defect={defect} />
      </Section>
      {files.length > 0 && (
        <Section title="Photos and documents">
          <Attachments files={files} />
        </Section>
      )}
      {mayChange && <Edit key={of.number} defect={defect} others={all.filter(each => each !== defect)} />}
    </>
  );
}

/** Only what differs is sent, so that the rest still follows later inspections. */
function Edit({ defect, others }: { defect: Defect; others: Defect[] }) {
  const { name } = useView().of;
  const edit = useChange(async (form: Entries) => {
    const changed = (field: string, was: string | null) =>
      (form.text(field) ?? '') === (was ?? '') ? undefined : (form.text(field) ?? '');
    const [measurements, attachments, cause] = [readingsIn(form), await uploadAll(form.files('files')), form.text('cause')];
    return correct(name, {
      type: 'edit',
      id: defect.id,
      as: changed('type', defect.type),
      code: changed('code', defect.code),
      description: changed('note', defect.note),
      repaired: form.text('repaired'),
      causes: cause ? [...defect.causes, cause] : undefined,
      measurements: measurements.length ? measurements : undefined,
      attachments: attachments.length ? attachments : undefined,
    });
  });
  return (
    <Folded title="Correct this defect" of={defect.id}>
      <Form change={edit} submit="Save the correction">
        <div className="pair">
          <Field label="Type">
            <select name="type" defaultValue={defect.type}>
              <Options of={defectTypes} />
            </select>
          </Field>
          <Field label="Catalogue code">
            <input name="code" defaultValue={defect.code ?? ''} />
          </Field>
          <Field label="Add a cause">
            <select name="cause">
              <option value="" />
              {others
                .filter(each => !defect.causes.includes(each.id))
                .map(each => (
                  <option key={each.id} value={each.id}>
                    {titleOf(each)}
                  </option>
                ))}
            </select>
          </Field>
          <Field label="Repaired on">
            <input name="repaired" type="date" max={today()} />
          </Field>
        </div>
        <Evidence note={defect.note} />
      </Form>
    </Folded>
  );
}
