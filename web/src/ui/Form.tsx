import { useCallback, type ReactNode } from 'react';
import { useChange } from '../api/answers';
import { useRoute } from '../route';
import { Failure } from './States';

/** What was filled in. A field that was left empty is undefined. */
export class Entries {
  constructor(private readonly data: FormData) {}

  has = (name: string) => this.data.has(name);

  text = (name: string) => `${this.data.get(name) ?? ''}`.trim() || undefined;

  number = (name: string) => (this.text(name) === undefined ? undefined : Number(this.text(name)));

  files = (name: string) => this.data.getAll(name).filter((entry): entry is File => entry instanceof File && entry.name !== '');
}

interface FormProps {
  change: { mutate(form: Entries): void; isPending: boolean; error: Error | null };
  submit: string;
  isReady?: boolean;
  onCancel?: () => void;
  children: ReactNode;
}

/** A refusal leaves what was filled in as it is. */
export function Form({ change, submit, isReady = true, onCancel, children }: FormProps) {
  return (
    <form
      onSubmit={event => {
        event.preventDefault();
        change.mutate(new Entries(new FormData(event.currentTarget)));
      }}
    >
      {children}
      <Failure error={change.error} />
      <div className="actions">
        <button className="primary" disabled={!isReady || change.isPending} aria-busy={change.isPending}>
          {submit}
        </button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}

export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }) {
  return (
    <label className="field">
      <span>{label}</span>
      {children}
      {hint && <small>{hint}</small>}
    </label>
  );
}

/** A button that does one thing on the server, and says so if that fails. */
export function Action({ run, label, children }: { run: () => Promise<unknown>; label?: string; children: ReactNode }) {
  const action = useChange<void, unknown>(run);
  return (
    <>
      <button type="button" aria-label={label} aria-busy={action.isPending} onClick={() => !action.isPending && action.mutate()}>
        {children}
      </button>
      <Failure error={action.error} />
    </>
  );
}

/** Forms that stay folded, unless a link has asked for those of this object. */
export function Folded({ title, of, children }: { title: string; of: string; children: ReactNode }) {
  const isAsked = useRoute().params.get('edit') === of;
  const reveal = useCallback((folded: HTMLElement | null) => (isAsked ? folded?.querySelector('select')?.focus() : undefined), [isAsked]);
  return (
    <details ref={reveal} open={isAsked}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}
