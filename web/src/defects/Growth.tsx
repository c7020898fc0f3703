import { reading, sentence } from '../format';
import { css, series } from '../scales';
import type { Defect } from './defect';

/** Its status at each inspection, with a chart of the size that tells most. */
export function Growth({ defect }: { defect: Defect }) {
  const name = ['volume', 'width', 'area', 'depth', 'sectionLoss', 'length'].find(each =>
    defect.history.some(state => state.measurements.some(measured => measured.name === each)),
  );
  const states = defect.history.map(state => ({ ...state, size: state.measurements.find(each => each.name === name) }));
  const sized = states.flatMap(({ date, size }) => (size ? [{ date, value: Number(size.value), doubt: size.uncertainty ?? 0 }] : []));
  return (
    <>
      {name && sized.length > 1 && <Chart name={name} sized={sized} />}
      <table>
        <thead>
          <tr>
            <th>Date</th>
            <th>Status</th>
            {name && <th className="figure">{sentence(name)}</th>}
          </tr>
        </thead>
        <tbody>
          {states.map(({ date, status, into, size }) => (
            <tr key={date + status}>
              <td>{date}</td>
              <td>
                {sentence(status)}
                {into && ` into ${into}`}
              </td>
              {name && <td className="figure">{size ? reading(name, size.value) : '–'}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

/** From nought up, with bars of two standard deviations. */
function Chart({ name, sized }: { name: string; sized: { date: string; value: number; doubt: number }[] }) {
  const [first, last] = [sized[0]!.date, sized.at(-1)!.date];
  const top = Math.max(...sized.map(each => each.value + 2 * each.doubt)) || 1;
  const x = (date: string) => 90 + (210 * (Date.parse(date) - Date.parse(first))) / (Date.parse(last) - Date.parse(first) || 1);
  const y = (value: number) => 80 - (70 * value) / top;
  return (
    <svg className="diagram" viewBox="0 0 340 100" role="img" aria-label={`${sentence(name)} over time`}>
      {[0, top].map(value => (
        <g key={value}>
          <path className="rule" d={`M70 ${y(value)}H330`} />
          <text x={64} y={y(value) + 3} textAnchor="end">
            {value && reading(name, value)}
          </text>
        </g>
      ))}
      {[first, last].map(date => (
        <text key={date} x={x(date)} y={95} textAnchor="middle">
          {date}
        </text>
      ))}
      <g stroke={css(series[0]!)} fill={css(series[0]!)}>
        <polyline fill="none" strokeWidth={2} points={sized.map(each => `${x(each.date)},${y(each.value)}`).join(' ')} />
        {sized.map(({ date, value, doubt }) => (
          <g key={date}>
            <path d={`M${x(date)} ${y(Math.max(0, value - 2 * doubt))}V${y(value + 2 * doubt)}`} />
            <circle cx={x(date)} cy={y(value)} r={3} />
          </g>
        ))}
      </g>
    </svg>
  );
}
