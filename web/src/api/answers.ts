import { MutationCache, QueryCache, QueryClient, useMutation } from '@tanstack/react-query';
import { answer, api, Refusal, type Sent } from './client';

/** A key that has been revoked, or a token that has run out, leads back to signing in. */
function onError(error: Error) {
  if (error instanceof Refusal && error.status === 401) {
    void answers.invalidateQueries({ queryKey: ['me'] });
  }
}

export const answers: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError }),
  mutationCache: new MutationCache({ onError }),
  // The server may well be in reach where the internet is not.
  defaultOptions: { queries: { retry: false, staleTime: 10_000, networkMode: 'always' }, mutations: { networkMode: 'always' } },
});

/** For what is said of one revision, which never changes. */
export const lasting = { staleTime: Infinity, structuralSharing: false };

/** Asks again for all that a change may have outdated. */
export const refresh = () => answers.invalidateQueries({ predicate: query => query.queryKey[0] !== 'revision' });

/** A change on the server, which is pending until the page shows its outcome. */
export function useChange<Input, Output>(change: (input: Input) => Promise<Output>) {
  return useMutation({ mutationFn: change, onSuccess: refresh });
}

export const correct = (name: string, ...body: Sent<'NewCorrection'>[]) =>
  answer(api.POST('/api/v1/assets/{name}/corrections', { params: { path: { name } }, body }));

export const useCorrection = (name: string) => useChange((correction: Sent<'NewCorrection'>) => correct(name, correction));
