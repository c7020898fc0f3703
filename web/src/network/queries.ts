import { infiniteQueryOptions, keepPreviousData, queryOptions } from '@tanstack/react-query';
import { answer, api } from '../api/client';
import type { paths } from '../api/schema';

export type Filter = NonNullable<paths['/api/v1/query.csv']['get']['parameters']['query']>;

export const kinds = ['road', 'rail', 'truss', 'bridge'];

/** A page at a time, so that the size of the network does not matter. */
export const pagesOf = (filter: Filter, limit = 100) =>
  infiniteQueryOptions({
    queryKey: ['network', 'pages', filter, limit],
    queryFn: ({ pageParam: after, signal }) => answer(api.GET('/api/v1/query', { params: { query: { ...filter, after, limit } }, signal })),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: page => page.next,
    placeholderData: keepPreviousData,
  });

export const totalOf = (filter: Filter) =>
  queryOptions({
    queryKey: ['network', 'total', filter],
    queryFn: async ({ signal }) =>
      (await answer(api.GET('/api/v1/query', { params: { query: { ...filter, limit: 1, total: true } }, signal }))).total ?? 0,
    placeholderData: keepPreviousData,
  });

export const tableOf = (query: Filter) => answer(api.GET('/api/v1/query.csv', { params: { query }, parseAs: 'blob' }));

export const placesOf = (query: Filter, signal?: AbortSignal) =>
  answer(api.GET('/api/v1/query.geojson', { params: { query }, parseAs: 'blob', signal }));

export const elementsAs = (format: string) =>
  answer(api.GET('/api/v1/inventories/elements.{format}', { params: { path: { format }, query: { asset: [] } }, parseAs: 'blob' }));
