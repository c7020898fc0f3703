import { useState, type ReactNode } from 'react';
import { number } from '../format';

/** The first of a list that may be long, and more on request. */
export function Paged<T>({ of, step = 50, children }: { of: readonly T[]; step?: number; children: (shown: T[]) => ReactNode }) {
  const [shown, setShown] = useState(step);
  return (
    <>
      {children(of.slice(0, shown))}
      {of.length > shown && (
        <button type="button" className="more" onClick={() => setShown(shown + 4 * step)}>
          Show more of {number(of.length)}
        </button>
      )}
    </>
  );
}
