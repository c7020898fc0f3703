import { useQuery } from '@tanstack/react-query';
import { answer, api, type Got } from '../api/client';
import { capital, number, plain, reading, sentence } from '../format';
import { here } from '../route';
import { css, rank } from '../scales';
import { Paged } from '../ui/Paged';
import { Legend, Section } from '../ui/Parts';
import { Await } from '../ui/States';

export function Forecast({ name }: { name: string }) {
  const query = useQuery({
    queryKey: ['forecast', name],
    queryFn: () => answer(api.GET('/api/v1/assets/{name}/forecast', { params: { path: { name } } })),
  });
  return (
    <Section title="Forecast, without repairs">
      <Await query={query}>
        {({ ratings, defects, warnings }) => (
          <>
            {ratings.map(rating => (
              <Chances key={`${rating.from.component} ${rating.from.scale}`} rating={rating} />
            ))}
            {defects.length > 0 && <Limits defects={defects} />}
            {warnings.map(warning => (
              <p key={warning} className="quiet">
                {plain(warning)}
              </p>
            ))}
            {ratings.length + defects.length + warnings.length === 0 && <p className="quiet">There is no history to forecast from.</p>}
          </>
        )}
      </Await>
    </Section>
  );
}

/** A column for each year, with the worst ratings at its foot. */
function Chances({ rating: { from, values, years, basis } }: { rating: Got<'RatingForecast'> }) {
  const [width, every] = [300 / years.length, Math.ceil(years.length / 6)];
  const keys = values.map((value, i) => ({ label: `${value}`, colour: rank(i, values.length) }));
  const title = `${sentence(from.component)}: the chance of each rating (${from.scale})`;
  return (
    <div className="chances">
      <Legend scale={{ title, keys, colour: () => 0 }} />
      <svg className="diagram" viewBox="0 0 340 124" role="img" aria-label={title}>
        {[0, 50, 100].map(percent => (
          <text key={percent} x={32} y={109 - percent} textAnchor="end">
            {percent} %
          </text>
        ))}
        {years.map(({ year, chances }, column) => (
          <g key={year} transform={`translate(${38 + column * width} 6)`}>
            {chances.map(
              (chance, i) =>
                chance > 0.001 && (
                  <rect
                    key={i}
                    y={100 * chances.slice(0, i).reduce((a, b) => a + b, 0)}
                    width={0.9 * width}
                    height={100 * chance}
                    fill={css(keys[i]!.colour)}
                    stroke="white"
                    strokeWidth={0.4}
                  >
                    <title>{`${year}: rating ${values[i]}, ${number(100 * chance)} %`}</title>
                  </rect>
                ),
            )}
            {column % every === 0 && (
              <text x={0.45 * width} y={113} textAnchor="middle">
                {year}
              </text>
            )}
          </g>
        ))}
      </svg>
      <small>{capital(basis)}</small>
    </div>
  );
}

function Limits({ defects }: { defects: Got<'GrowthForecast'>[] }) {
  const year = (date: string | null) => date?.slice(0, 4) ?? 'never';
  return (
    <Paged of={defects} step={10}>
      {shown => (
        <table>
          <thead>
            <tr>
              <th>Defect</th>
              <th>Next limit</th>
              <th>Passed in</th>
            </tr>
          </thead>
          <tbody>
            {shown.map(({ id, measure, value, limit, earliest, expected, latest }) => (
              <tr key={id + measure}>
                <td className="whole">
                  <a href={here({ tab: 'defects', object: id, camera: null })}>{id}</a>
                </td>
                <td>
                  {sentence(measure)} {reading(measure, limit)}
                  <small>now {reading(measure, value)}</small>
                </td>
                <td>
                  {year(expected)}
                  <small>
                    {year(earliest)} to {year(latest)}
                  </small>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Paged>
  );
}
