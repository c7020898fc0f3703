import { ArrowDown, ArrowUp } from 'lucide-react';
import { memo, useEffect, useRef } from 'react';
import type { Got } from '../api/client';
import { capital, count, sentence } from '../format';
import { adjust, href } from '../route';
import { Grade, Tag } from '../ui/Parts';

type Asset = Got<'AssetState'>;

/** The server puts the most pressing first, which for some columns is the greatest. */
const columns = [
  { sort: 'name', title: 'Asset', falls: false },
  { sort: 'kind', title: 'Kind', falls: false },
  { sort: 'condition', title: 'Condition', falls: true },
  { sort: 'due', title: 'Next due', falls: false },
  { sort: 'priority', title: 'Attention', falls: true },
];

/** The first is the default. */
export const sorts = columns.map(column => column.sort).reverse();

interface Props {
  assets: Asset[];
  sort: string;
  reverse: boolean;
  onPoint(asset?: Asset): void;
  /** Asks for the next page, if there is one. */
  onMore?(): unknown;
}

export function AssetTable({ assets, sort, reverse, onPoint, onMore }: Props) {
  const end = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const watcher = new IntersectionObserver(seen => seen.some(each => each.isIntersecting) && onMore?.());
    watcher.observe(end.current!);
    return () => watcher.disconnect();
  }, [onMore]);
  return (
    <div className="scroll" onMouseLeave={() => onPoint()}>
      <table aria-label="Assets">
        <thead>
          <tr>
            {columns.map(column => {
              const [isSorted, falls] = [column.sort === sort, column.falls !== reverse];
              return (
                <th key={column.sort} aria-sort={isSorted ? (falls ? 'descending' : 'ascending') : undefined}>
                  <button onClick={() => adjust({ sort: column.sort, reverse: isSorted && !reverse })}>
                    {column.title}
                    {isSorted && (falls ? <ArrowDown aria-hidden /> : <ArrowUp aria-hidden />)}
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {assets.map(asset => (
            <Row key={asset.name} asset={asset} onPoint={onPoint} />
          ))}
        </tbody>
      </table>
      <div ref={end} className="end" />
    </div>
  );
}

const Row = memo(function Row({ asset, onPoint }: { asset: Asset } & Pick<Props, 'onPoint'>) {
  return (
    <tr onMouseEnter={() => onPoint(asset)} onFocus={() => onPoint(asset)}>
      <td className="name">
        <a href={href('asset', { name: asset.name })}>{asset.name}</a>
        {asset.title && <small>{asset.title}</small>}
      </td>
      <td>{sentence(asset.kind)}</td>
      <td title={asset.basis ?? undefined}>
        <Grade grade={asset.grade} />
      </td>
      <td className="whole">{asset.due[0]?.date ?? '–'}</td>
      <td>
        <Flags asset={asset} />
        <small className="why" title={asset.reasons.join('\n')}>
          {capital(asset.reasons.join('; '))}
        </small>
      </td>
    </tr>
  );
});

function Flags({ asset }: { asset: Asset }) {
  const open = (tab: string) => href('asset', { name: asset.name, tab });
  return (
    <span className="flags">
      {asset.daysOverdue > 0 && <Tag tone="bad">Overdue</Tag>}
      {asset.exceedances > 0 && (
        <a href={open('overview')}>
          <Tag tone="bad">{count(asset.exceedances, 'exceedance')}</Tag>
        </a>
      )}
      {asset.changes > 0 && (
        <a href={open('changes')}>
          <Tag tone="warn">{count(asset.changes, 'change')}</Tag>
        </a>
      )}
      {asset.toReview > 0 && (
        <a href={open('review')}>
          <Tag>{asset.toReview} to review</Tag>
        </a>
      )}
    </span>
  );
}
