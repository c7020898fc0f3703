import { useSyncExternalStore } from 'react';

/** A list that outlives the page that shows it and, under a name, also the browser's window. */
export class Kept<T> {
  private items: T[] = [];
  private readonly listeners = new Set<() => void>();

  constructor(private readonly name?: string) {
    try {
      const stored: unknown = JSON.parse((name && localStorage.getItem(name)) || '[]');
      this.items = Array.isArray(stored) ? stored : [];
    } catch {
      // Storage may be forbidden, or hold something else.
    }
  }

  readonly get = () => this.items;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  change(change: (items: T[]) => T[]) {
    this.items = change(this.items);
    this.listeners.forEach(listener => listener());
    if (this.name) {
      localStorage.setItem(this.name, JSON.stringify(this.items));
    }
  }
}

export const useKept = <T>(list: Kept<T>) => useSyncExternalStore(list.subscribe, list.get);
