import { useQuery } from '@tanstack/react-query';
import type { Got } from '../api/client';
import * as ask from '../api/revision';
import { capital, number, sentence } from '../format';
import { css, rank, unknown, type Scale } from '../scales';
import { Paged } from '../ui/Paged';
import { Facts, Grade, Legend, Section } from '../ui/Parts';
import { Await } from '../ui/States';

const states: Scale = {
  title: 'Share in each condition state',
  colour: state => rank(state - 1, 4),
  keys: [
    ...['good', 'fair', 'poor', 'severe'].map((word, i) => ({ label: `${i + 1} ${word}`, colour: rank(i, 4) })),
    { label: 'not inspected', colour: unknown },
  ],
};

/** Without a revision, as it stands today. The children stand under the summary. */
export function Condition({ name, of, children }: { name: string; of?: ask.Of; children?: React.ReactNode }) {
  return (
    <Await query={useQuery(ask.condition(name, of))}>
      {report => (
        <>
          <Section title="Condition">
            <Facts
              of={[
                [
                  'Grade',
                  <>
                    <Grade grade={report.grade} />
                    <small>{capital(report.basis)}</small>
                  </>,
                ],
                ['Health index', report.healthIndex !== null && `${number(report.healthIndex, 1)} of 100`],
                ['Inspected', report.inspected],
                ['Scheme', report.scheme],
                ...report.numbers.slice(-1).map(
                  ({ value, unrated, maintenance }) =>
                    [
                      'Weighted sum',
                      <>
                        {unrated > 0 && 'at least '}
                        {number(value, 1)}
                        <small>{capital(maintenance ?? '')}</small>
                      </>,
                    ] as const,
                ),
              ]}
            />
          </Section>
          {children}
          {report.quantities.length > 0 && (
            <Section title="Element conditions">
              <Paged of={report.quantities}>{shown => shown.map((each, i) => <Quantities key={i} of={each} />)}</Paged>
              <Legend scale={states} />
            </Section>
          )}
          {report.history.length > 0 && <History ratings={report.history} />}
        </>
      )}
    </Await>
  );
}

function Quantities({ of: { element, name, unit, total, states: amounts, healthIndex } }: { of: Got<'StateQuantities'> }) {
  const words = amounts.map((amount, i) => `state ${i + 1}: ${number(amount, 1)} ${unit}`).join(', ');
  return (
    <div className="quantities">
      <div className="spread">
        <span>
          {element} {name}
        </span>
        <small className="whole">
          {number(total)} {unit}
          {healthIndex !== null && ` · index ${number(healthIndex, 1)}`}
        </small>
      </div>
      <div className="shares" role="img" aria-label={words} title={words}>
        {amounts.map(
          (amount, i) =>
            amount > 0 && <span key={i} style={{ width: `${(100 * amount) / total}%`, background: css(states.colour(i + 1)) }} />,
        )}
      </div>
    </div>
  );
}

function History({ ratings }: { ratings: Got<'DatedRating'>[] }) {
  return (
    <Section title="Ratings over time">
      <Paged of={ratings.toReversed()} step={8}>
        {shown => (
          <table>
            <thead>
              <tr>
                <th>Date</th>
                <th>Of</th>
                <th>Scale</th>
                <th className="figure">Rating</th>
              </tr>
            </thead>
            <tbody>
              {shown.map(({ date, component, scale, value }, i) => (
                <tr key={i}>
                  <td>{date}</td>
                  <td>{sentence(component)}</td>
                  <td>{scale}</td>
                  <td className="figure">{value}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </Section>
  );
}
