// Small pieces that every page uses.
import { useMutation } from '@tanstack/react-query';
import { Download as Arrow } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { save } from '../api/files';
import { sentence } from '../format';
import { css, gradeNames, grades, type Scale } from '../scales';
import { Failure } from './States';

export function Swatch({ colour }: { colour: number }) {
  return <span className="swatch" style={{ background: css(colour) }} />;
}

export function Grade({ grade }: { grade: number | null | undefined }) {
  return (
    <span className={grade ? 'grade' : 'grade quiet'}>
      <Swatch colour={grades.colour(grade ?? 0)} />
      {grade ? `${grade} ${gradeNames[grade - 1]}` : 'not rated'}
    </span>
  );
}

export function Tag({ tone, children }: { tone?: 'bad' | 'warn' | 'good'; children: ReactNode }) {
  return <span className={`tag ${tone ?? ''}`}>{children}</span>;
}

/** Those without a value are left out. */
export function Facts({ of }: { of: (readonly [name: string, value: ReactNode])[] }) {
  const known = of.filter(([, value]) => value || value === 0);
  return (
    <dl className="facts">
      {known.map(([name, value], i) => (
        <Fragment key={i}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

export function Legend({ scale, children }: { scale: Scale; children?: ReactNode }) {
  const gradient = `linear-gradient(to right, ${scale.keys.map(key => css(key.colour))})`;
  return (
    <figure className="legend">
      <figcaption>{scale.title}</figcaption>
      {scale.isSmooth && <div className="gradient" style={{ background: gradient }} />}
      <div className={scale.isSmooth ? 'marks' : 'keys'}>
        {scale.keys.map(({ label, colour }, i) => (
          <span key={i}>
            {!scale.isSmooth && <Swatch colour={colour} />}
            {label}
          </span>
        ))}
        {children}
      </div>
    </figure>
  );
}

interface ChoiceProps<T> {
  label: string;
  of: readonly T[];
  value: T;
  onChange(value: NoInfer<T>): void;
}

/** A few words side by side, of which one is chosen. */
export function Choice<T extends string>({ label, of, value, onChange }: ChoiceProps<T>) {
  return (
    <div className="choice" role="group" aria-label={label}>
      {of.map(each => (
        <button key={each} type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {sentence(each)}
        </button>
      ))}
    </div>
  );
}

export function Options({ of }: { of: readonly string[] }) {
  return of.map(each => (
    <option key={each} value={each}>
      {sentence(each)}
    </option>
  ));
}

export function Download({ name, fetch, children }: { name: string; fetch: () => Promise<Blob>; children?: ReactNode }) {
  const download = useMutation({ mutationFn: async () => save(await fetch(), name) });
  return (
    <>
      <button type="button" aria-busy={download.isPending} onClick={() => !download.isPending && download.mutate()}>
        <Arrow aria-hidden />
        {children ?? name}
      </button>
      <Failure error={download.error} />
    </>
  );
}
