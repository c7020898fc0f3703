import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { Position } from '../api/result';
import * as ask from '../api/revision';
import { isDefect, useDrawing, useGoTo, useView } from '../asset/view';
import { number, sentence } from '../format';
import { adjust, here, useRoute } from '../route';
import { drawn, selected } from '../scales';
import { Field } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Facts, Section } from '../ui/Parts';
import { Await, Empty } from '../ui/States';
import { Attachments } from './Attachments';
import { sizeOf, titleOf, type Defect } from './defect';
import { DefectDetail, Status } from './DefectDetail';
import { NewDefect } from './NewDefect';

export function Defects() {
  const { of, mayChange } = useView();
  const query = useQuery(ask.defects(of));
  const { params } = useRoute();
  const chosen = params.get('object');

  // Pins show through the model, so around one defect the others would mislead.
  const showsAll = !isDefect(chosen) || params.get('geometry') === 'defects';
  const [isAdding, setAdding] = useState(false);
  useDrawing(
    useMemo(
      () => ({
        pins: query.data
          ?.filter(defect => defect.isPresent && (showsAll || defect.id === chosen))
          .flatMap(defect => {
            const at = defect.history.findLast(state => state.position)?.position as Position | undefined;
            const [isFolded, onClick] = [defect.id !== chosen, isAdding ? undefined : () => adjust({ object: defect.id })];
            return at ? [{ at, label: titleOf(defect), colour: isFolded ? drawn : selected, isFolded, onClick }] : [];
          }),
      }),
      [query.data, chosen, showsAll, isAdding],
    ),
  );
  return isAdding && mayChange ? (
    <NewDefect onEnd={() => setAdding(false)} />
  ) : (
    <Await query={query}>
      {defects => {
        const defect = defects.find(each => each.id === chosen);
        return defect ? (
          <DefectDetail key={defect.id} defect={defect} all={defects} />
        ) : (
          <>
            <div className="spread">
              <h2>Defects</h2>
              {mayChange && (
                <button onClick={() => setAdding(true)}>
                  <Plus aria-hidden />
                  Add a defect
                </button>
              )}
            </div>
            <AsAt />
            {defects.length === 0 && <Empty title="No defect is recorded">They come from scans, photos and findings by hand.</Empty>}
            <List title="Present" defects={defects.filter(each => each.isPresent)} />
            <List title="Repaired, merged or rejected" defects={defects.filter(each => !each.isPresent)} />
            <Inspections />
          </>
        );
      }}
    </Await>
  );
}

function AsAt() {
  const { of } = useView();
  const dates = useQuery(ask.inspections(of)).data?.map(inspection => inspection.date) ?? [];
  return (
    dates.length > 1 && (
      <Field label="As at">
        <select value={of.inspection ?? ''} onChange={event => adjust({ inspection: event.target.value })}>
          <option value="">The latest inspection, {dates.at(-1)}</option>
          {dates
            .slice(0, -1)
            .reverse()
            .map(date => (
              <option key={date} value={date}>
                The inspection of {date}
              </option>
            ))}
        </select>
      </Field>
    )
  );
}

function List({ title, defects }: { title: string; defects: Defect[] }) {
  const goTo = useGoTo();
  return (
    defects.length > 0 && (
      <Section title={title}>
        <Paged of={defects}>
          {shown => (
            <ul className="rows">
              {shown.map(defect => (
                <li key={defect.id}>
                  <a className="row" href={here({ object: defect.id })} onClick={() => goTo.object(defect.id)}>
                    <span>
                      {titleOf(defect)}
                      <small>{[defect.elementName, sizeOf(defect)].filter(part => part).join(' · ')}</small>
                    </span>
                    <Status defect={defect} />
                  </a>
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </Section>
    )
  );
}

function Inspections() {
  const { data = [] } = useQuery(ask.inspections(useView().of));
  return (
    data.length > 0 && (
      <Section title="Inspections">
        {data.toReversed().flatMap(({ date, examinations }) =>
          examinations.map(each => (
            <details key={each.id}>
              <summary>
                {date}, {each.method === 'hand' ? 'by hand' : each.method}
              </summary>
              <Facts
                of={[
                  ['Inspector', each.inspector],
                  ['Kind', each.kind && sentence(each.kind)],
                  ['Defects found', each.defects.length],
                  ['Surface inspected', each.inspected !== null && `${number(100 * each.inspected)} %`],
                  ['Registration error', each.registrationError !== null && `${number(1000 * each.registrationError, 1)} mm`],
                  ['Note', each.note],
                ]}
              />
              <Attachments files={each.documents} />
            </details>
          )),
        )}
      </Section>
    )
  );
}
