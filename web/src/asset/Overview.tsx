import { useQuery } from '@tanstack/react-query';
import { answer, api, type Got } from '../api/client';
import { capital, count, metres, moment, number, plain, sentence, stations, today } from '../format';
import { Paged } from '../ui/Paged';
import { Facts, Grade, Section, Tag } from '../ui/Parts';
import { Failure } from '../ui/States';
import { useGoTo, useView } from './view';

export function Overview({ state }: { state?: Got<'AssetState'> }) {
  const { of, revision } = useView();
  const { kind, length, crs, lanes, markings, signs, guardrailLength, leastClearance, rail, truss, bridge } = revision.summary;
  const road = kind === 'road' || undefined;
  const clearance = leastClearance ?? bridge?.clearance;
  return (
    <>
      {state && <Standing state={state} />}
      <Section title="Model">
        <Facts
          of={[
            ['Type', truss?.pattern ?? (bridge?.type && sentence(bridge.type))],
            ['Length', metres(length, 1)],
            ['Spans', bridge?.spans.length ? `${bridge.spans.map(span => number(span, 1)).join(' + ')} m` : null],
            ['Elements', bridge?.elements],
            ['Members', truss?.members],
            ['Joints', truss?.joints],
            ['Lanes', road && lanes],
            ['Markings', road && markings],
            ['Signs', road && signs],
            ['Guardrail', road && metres(guardrailLength, 0)],
            ['Nominal gauge', rail && `${number(rail.gauge * 1000)} mm`],
            ['Tracks', rail?.tracks],
            ['Masts', rail?.masts],
            ['Least clearance', clearance && metres(clearance)],
            ['Fit to the scan', bridge?.fitError && `${number(bridge.fitError * 1000, 1)} mm at worst`],
            ['Imported from', bridge?.importedSchema],
            ['Coordinates', crs ?? 'not known'],
            ['Dated', revision.date],
            [`Revision ${revision.number}`, `stored ${moment(revision.created)}`],
          ]}
        />
        {revision.warnings.map(warning => (
          <p key={warning} className="warning">
            {plain(warning)}
          </p>
        ))}
      </Section>
      <Exceedances />
      <Inventory name={of.name} />
    </>
  );
}

export function Standing({ state }: { state: Got<'AssetState'> }) {
  return (
    <Section title="Today">
      <Facts
        of={[
          ['Condition', <Grade grade={state.grade} />],
          ['Health index', state.healthIndex !== null && `${number(state.healthIndex, 1)} of 100`],
          ['Defects', state.defects || null],
          ['Traffic', state.traffic && `${count(state.traffic, 'vehicle')} a day`],
          ...state.due.map(
            ({ inspection, date, basis }) =>
              [
                `${sentence(inspection)} due`,
                <span title={basis}>
                  {date} {date < today() && <Tag tone="bad">Overdue</Tag>}
                </span>,
              ] as const,
          ),
        ]}
      />
      {state.reasons.length > 0 && (
        <ul className="reasons">
          {state.reasons.map(each => (
            <li key={each}>{capital(each)}</li>
          ))}
        </ul>
      )}
    </Section>
  );
}

function Exceedances() {
  const {
    result: { exceedances },
    axis,
  } = useView();
  const goTo = useGoTo();
  return (
    !!exceedances?.length && (
      <Section title="Beyond the track's limits">
        <Paged of={exceedances}>
          {shown => (
            <ul className="rows">
              {shown.map(({ parameter, value, limit, unit, station, stations: ends }, i) => (
                <li key={i}>
                  <button className="row" onClick={() => goTo.distance(axis.distanceAt(station))}>
                    <span>
                      {sentence(parameter)} {number(value, 1)} {unit}
                      <small>
                        Limit {number(limit, 1)} {unit}
                      </small>
                    </span>
                    <small>{stations(...ends)}</small>
                  </button>
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </Section>
    )
  );
}

/** What owners' files say, if anything. */
export function Inventory({ name }: { name: string }) {
  const { data, error } = useQuery({
    queryKey: ['inventory', name],
    queryFn: () => answer(api.GET('/api/v1/assets/{name}/inventory', { params: { path: { name } } })),
  });
  const facts = Object.entries(data?.facts ?? {});
  return error ? (
    <Failure error={error} />
  ) : (
    facts.length > 0 && (
      <Section title="Inventory">
        <Facts of={facts.map(([fact, value]) => [sentence(fact), value])} />
      </Section>
    )
  );
}
