import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, type ReactNode } from 'react';
import { correct } from '../api/answers';
import type { Got } from '../api/client';
import * as ask from '../api/revision';
import { sizeOf, titleOf } from '../defects/defect';
import { stations } from '../format';
import { href, type Params } from '../route';
import { Action } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { Await, Empty } from '../ui/States';
import { Verdict } from './Verdict';

/** What awaits review in one revision: its doubts, and the defects that nobody has judged. Each leads to its place. */
export function Queue({ of, mayChange }: { of: ask.Of; mayChange: boolean }) {
  const doubts = useQuery({ ...ask.doubts(of), placeholderData: keepPreviousData });
  const defects = useQuery({ ...ask.defects(of), placeholderData: keepPreviousData });
  const link = (params: Params) => href('asset', { name: of.name, ...params });
  const doubt = ({ id, from, to, reason, object }: Got<'Doubt'>) => (
    <li key={id} className="item">
      <a href={link({ tab: 'review', station: ((from + to) / 2).toFixed(1), object })}>
        {reason}
        <small>{stations(from, to)}</small>
      </a>
      {mayChange && (
        <div className="actions">
          <Action run={() => correct(of.name, { type: 'accept', id })}>Accept</Action>
          {object ? (
            <>
              <Action run={() => correct(of.name, { type: object.startsWith('defect-') ? 'reject' : 'delete', id: object })}>
                {object.startsWith('defect-') ? 'Reject' : `Remove ${object}`}
              </Action>
              <a className="button" href={link({ tab: object.startsWith('defect-') ? 'defects' : 'objects', object, edit: object })}>
                Correct
              </a>
            </>
          ) : (
            /\bedge/.test(reason) && (
              <a className="button" href={link({ tab: 'review', station: ((from + to) / 2).toFixed(1), redraw: 'edge' })}>
                Correct
              </a>
            )
          )}
        </div>
      )}
    </li>
  );
  return (
    <Await query={doubts}>
      {doubted => (
        <Await query={defects}>
          {all => {
            const open = all
              .filter(defect => defect.isPresent && defect.verdict === 'open')
              .map(defect => (
                <li key={defect.id} className="item">
                  <a href={link({ tab: 'defects', object: defect.id })}>
                    {titleOf(defect)} on {defect.elementName ?? defect.element}
                    <small>{sizeOf(defect)}</small>
                  </a>
                  {mayChange && (
                    <div className="actions">
                      <Verdict asset={of.name} defect={defect} />
                      <a className="button" href={link({ tab: 'defects', object: defect.id, edit: defect.id })}>
                        Correct
                      </a>
                    </div>
                  )}
                </li>
              ));
            return doubted.length + open.length === 0 ? (
              <Empty title="Nothing awaits review" />
            ) : (
              <Paged of={[...doubted.map(doubt), ...open]} step={20}>
                {shown => <Items>{shown}</Items>}
              </Paged>
            );
          }}
        </Await>
      )}
    </Await>
  );
}

/** When an item is settled from the keyboard, the focus goes on to the one that takes its place. */
function Items({ children }: { children: ReactNode[] }) {
  const [list, focused] = [useRef<HTMLUListElement>(null), useRef<{ index: number; control: Element }>(undefined)];
  useEffect(() => {
    if (focused.current?.control.isConnected === false && document.activeElement === document.body) {
      const items = list.current!.children;
      items[Math.min(focused.current.index, items.length - 1)]?.querySelector('button')?.focus();
    }
  });
  return (
    <ul
      ref={list}
      className="rows"
      onFocus={({ target, currentTarget }) => {
        focused.current = { index: [...currentTarget.children].findIndex(item => item.contains(target)), control: target };
      }}
    >
      {children}
    </ul>
  );
}
