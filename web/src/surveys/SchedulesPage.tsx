import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useMay } from '../access/caller';
import { useChange } from '../api/answers';
import { answer, api, type Got } from '../api/client';
import { moment, sentence } from '../format';
import { kinds } from '../network/queries';
import { href } from '../route';
import { Action, Field, Form, type Entries } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Facts, Options, Tag } from '../ui/Parts';
import { Await, Empty, Failure } from '../ui/States';
import { SurveyProgress } from './SurveyProgress';

type Schedule = Got<'Schedule'>;

const usualTimes = new Map([
  ['0 2 * * *', 'Every night at 02:00'],
  ['0 * * * *', 'Every hour'],
  ['0 2 * * 1', 'Every Monday at 02:00'],
  ['0 2 1 * *', 'On the first of each month at 02:00'],
]);

export function SchedulesPage() {
  const query = useQuery({ queryKey: ['schedules'], queryFn: () => answer(api.GET('/api/v1/schedules')), refetchInterval: 5000 });
  const [isAdding, setAdding] = useState(false);
  const mayChange = useMay('admin');
  return (
    <div className="page">
      <div className="spread">
        <h1>Schedules</h1>
        {mayChange && !isAdding && (
          <button onClick={() => setAdding(true)}>
            <Plus aria-hidden />
            Add a schedule
          </button>
        )}
      </div>
      <p className="quiet">A schedule looks into an inbox at set times, and takes each new folder there for a survey of its asset.</p>
      {isAdding && (
        <div className="card">
          <Settings taken={query.data} onEnd={() => setAdding(false)} />
        </div>
      )}
      <Await query={query}>
        {schedules =>
          schedules.length
            ? schedules.map(schedule => <Card key={schedule.name} {...{ schedule, mayChange }} />)
            : !isAdding && (
                <div className="card">
                  <Empty title="There are no schedules">{!mayChange && 'An administrator can add one.'}</Empty>
                </div>
              )
        }
      </Await>
    </div>
  );
}

function Card({ schedule, mayChange }: { schedule: Schedule; mayChange: boolean }) {
  const { name, settings, due, lastRun, problem, deliveries } = schedule;
  const [isEditing, setEditing] = useState(false);
  const remove = async () =>
    confirm(`Remove ${name}? Its revisions stay.`) && answer(api.DELETE('/api/v1/schedules/{name}', { params: { path: { name } } }));
  return (
    <section className="card" aria-label={name}>
      <div className="spread">
        <h2>{name}</h2>
        {mayChange && !isEditing && (
          <div className="actions">
            <button onClick={() => setEditing(true)}>Change</button>
            <Action run={remove}>Remove</Action>
          </div>
        )}
      </div>
      {isEditing ? (
        <Settings schedule={schedule} onEnd={() => setEditing(false)} />
      ) : (
        <Facts
          of={[
            ['Asset', `${settings.asset} (${settings.kind})`],
            ['Inbox', settings.inbox],
            ['When', `${usualTimes.get(settings.cron) ?? settings.cron}, ${settings.zone}`],
            ['Next', due && moment(due)],
            ['Last', lastRun ? moment(lastRun) : 'Not yet'],
          ]}
        />
      )}
      <Failure error={problem} />
      <Paged of={deliveries.toReversed()} step={10}>
        {shown => (
          <ul className="rows">
            {shown.map(({ name, state, reason, survey, revision }) =>
              state === 'ingesting' && survey ? (
                <li key={name}>
                  <SurveyProgress id={survey} title={name} />
                </li>
              ) : (
                <li key={name} className="item">
                  <span>
                    {name}
                    <small>{reason}</small>
                  </span>
                  {revision ? (
                    <a href={href('asset', { name: settings.asset, revision })}>Revision {revision}</a>
                  ) : (
                    <Tag tone={state === 'setAside' ? 'bad' : undefined}>{sentence(state)}</Tag>
                  )}
                </li>
              ),
            )}
          </ul>
        )}
      </Paged>
    </section>
  );
}

function Settings({ schedule, taken, onEnd }: { schedule?: Schedule; taken?: Schedule[]; onEnd(): void }) {
  const was = schedule?.settings;
  const [time, setTime] = useState(!was ? '0 2 * * *' : usualTimes.has(was.cron) ? was.cron : '');
  const save = useChange(async (form: Entries) => {
    const [name, asset, kind, inbox, zone] = ['name', 'asset', 'kind', 'inbox', 'zone'].map(field => form.text(field) ?? '');
    if (taken?.some(each => each.name === name)) {
      throw new Error('There is a schedule of that name already.');
    }

    const body = { asset: asset!, kind, inbox: inbox!, zone, cron: time || form.text('cron')!, trajectoryOptional: form.has('optional') };
    return answer(api.PUT('/api/v1/schedules/{name}', { params: { path: { name: schedule?.name ?? name! } }, body }));
  });
  return (
    <Form change={{ ...save, mutate: form => save.mutate(form, { onSuccess: onEnd }) }} submit="Save the schedule" onCancel={onEnd}>
      <div className="pair">
        {!schedule && (
          <Field label="Name">
            <input name="name" required autoFocus />
          </Field>
        )}
        <Field label="Inbox" hint="folder:PATH under the server's root, or blob:PREFIX">
          <input name="inbox" defaultValue={was?.inbox ?? 'folder:'} required />
        </Field>
        <Field label="Asset">
          <input name="asset" defaultValue={was?.asset} required />
        </Field>
        <Field label="Kind">
          <select name="kind" defaultValue={was?.kind}>
            <Options of={kinds} />
          </select>
        </Field>
        <Field label="When">
          <select value={time} onChange={event => setTime(event.target.value)}>
            {[...usualTimes].map(([cron, words]) => (
              <option key={cron} value={cron}>
                {words}
              </option>
            ))}
            <option value="">At other times</option>
          </select>
        </Field>
        <Field label="Time zone">
          <input name="zone" defaultValue={was?.zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone} required />
        </Field>
        {!time && (
          <Field label="Cron expression" hint="Minute, hour, day, month and weekday">
            <input name="cron" defaultValue={was?.cron} required />
          </Field>
        )}
      </div>
      <label className="check">
        <input name="optional" type="checkbox" defaultChecked={was?.trajectoryOptional} />
        Do not wait for a trajectory
      </label>
    </Form>
  );
}
