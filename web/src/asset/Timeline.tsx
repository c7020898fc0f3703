import { useEffect, useRef } from 'react';
import type { Got } from '../api/client';
import { moment } from '../format';
import { here } from '../route';

type Revision = Got<'AssetRevision'>;

/** What made a revision, and the date that it speaks of. */
function originOf({ number, change, date, created }: Revision) {
  const [, word = 'Survey', inspected] = /^(Inspection|Import|Correction|Withdr)\w*(?: of (\S{10}))?/.exec(change ?? '') ?? [];
  return {
    what: word === 'Withdr' ? 'Withdrawal' : word === 'Correction' && number === 1 ? 'Design' : word,
    date: change ? (inspected ?? moment(created).slice(0, 10)) : date,
  };
}

/** Choosing a revision shows what it changed. */
export function Timeline({ revisions, shown }: { revisions: Revision[]; shown: Revision }) {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => void list.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }), [shown]);
  return (
    <ol ref={list} className="timeline" aria-label="Revisions">
      {revisions.map(each => (
        <li key={each.number}>
          <a
            href={here({ revision: each !== revisions.at(-1) && each.number, tab: 'changes', since: null, inspection: null, object: null })}
            aria-current={each === shown || undefined}
            title={each.change ?? undefined}
          >
            <b>{each.number}</b>{' '}
            <span>
              {originOf(each).what} <small>{originOf(each).date}</small>
            </span>
          </a>
        </li>
      ))}
    </ol>
  );
}
