import { createContext, use } from 'react';
import { credential, type Got } from '../api/client';

export type Caller = NonNullable<Got<'Caller'>>;

export const CallerContext = createContext<Caller | null>(null);

export const useCaller = () => use(CallerContext)!;

const roles = ['reader', 'surveyor', 'admin'];

/** Whether to offer what needs a role. The server decides whether it is done. */
export const useMay = (role: 'surveyor' | 'admin') => roles.indexOf(useCaller().role) >= roles.indexOf(role);

/** Loading the page again leaves nothing of what was seen. */
export function signOut() {
  credential.clear();
  location.reload();
}
