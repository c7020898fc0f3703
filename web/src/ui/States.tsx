// What stands in for content that is on its way, absent or refused.
import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { plain } from '../format';

export function Loading({ what = 'Loading' }: { what?: string }) {
  return (
    <div className="state" role="status" aria-busy="true">
      <span className="spinner" />
      {what}…
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="state">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error | string | null | undefined; retry?: () => unknown }) {
  return (
    error && (
      <div className="failure" role="alert">
        <CircleAlert aria-hidden />
        <p>{plain(typeof error === 'string' ? error : error.message)}</p>
        {retry && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )}
      </div>
    )
  );
}

interface Asked<T> {
  data: T | undefined;
  error: Error | null;
  refetch(): unknown;
}

export function Await<T>({ query, what, children }: { query: Asked<T>; what?: string; children: (data: T) => ReactNode }) {
  return query.data !== undefined ? (
    children(query.data)
  ) : query.error ? (
    <Failure error={query.error} retry={() => query.refetch()} />
  ) : (
    <Loading what={what} />
  );
}

/** Keeps a fault of the page's own from blanking all of it. */
export class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  render() {
    const { error } = this.state;
    return error ? <Failure error={`This cannot be shown: ${error.message}`} retry={() => location.reload()} /> : this.props.children;
  }
}
