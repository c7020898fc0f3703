// The address holds all that a view shows, so any view can be sent as a link: #/page?name=value.
import { useMemo, useSyncExternalStore } from 'react';

export type Params = Record<string, string | number | boolean | null | undefined>;

function parse(hash: string) {
  const [page, query] = hash.replace(/^#\/?/, '').split(/\?(.*)/s);
  return { page: page || 'network', params: new URLSearchParams(query) };
}

function subscribe(changed: () => void) {
  addEventListener('hashchange', changed);
  return () => removeEventListener('hashchange', changed);
}

export function useRoute() {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parse(hash), [hash]);
}

/** Values that are absent, empty or false are left out. */
export function href(page: string, params: Params = {}) {
  const given = Object.entries(params).filter(([, value]) => value != null && value !== '' && value !== false);
  return `#/${page}${given.length ? '?' : ''}${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
}

/** The present address with some values changed. */
export function here(changes: Params) {
  const { page, params } = parse(location.hash);
  return href(page, { ...Object.fromEntries(params), ...changes });
}

/** Changes the view without a step in the browser's history. */
export function adjust(changes: Params) {
  history.replaceState(null, '', here(changes));
  dispatchEvent(new Event('hashchange'));
}

/** A list of so many numbers, or undefined if the address has none or a broken one. */
export function numbersIn(text: string | null, count: number) {
  const numbers = text ? text.split('_').map(Number) : [];
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** One of some choices, by default the first. */
export function choiceIn<T extends string>(text: string | null, choices: readonly T[]) {
  return choices.find(choice => choice === text) ?? choices[0]!;
}
