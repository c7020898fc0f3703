// Questions about one revision, as options for useQuery.
import { queryOptions } from '@tanstack/react-query';
import { lasting } from './answers';
import { answer, api } from './client';
import type { Analysis, Result } from './result';

/** A revision as it is, or as at the inspection of a date. */
export interface Of {
  name: string;
  number: number;
  inspection?: string;
}

const about = <T>(of: Of, topic: unknown[], queryFn: () => Promise<T>) =>
  queryOptions({ queryKey: ['revision', of.name, of.number, of.inspection, ...topic], queryFn, ...lasting });

const inPath = ({ name, number }: Of) => ({ name, number });

const inQuery = ({ name, number, inspection }: Of) => ({ path: { name }, query: { revision: number, inspection } });

const plain = ({ name, number }: Of) => ({ path: { name }, query: { revision: number } });

export const file = (of: Of, file: string) =>
  answer(
    api.GET('/api/v1/assets/{name}/revisions/{number}/files/{file}', {
      params: { path: { ...inPath(of), file }, query: { inspection: of.inspection } },
      parseAs: 'blob',
    }),
  );

/** Never as at an inspection, whose positions would be in the frame of its scan. */
export const result = (of: Of) =>
  about(inPath(of), ['result'], async () => JSON.parse(await (await file(inPath(of), 'result.json')).text()) as Result);

export const files = (of: Of) =>
  about(of, ['files'], () => answer(api.GET('/api/v1/assets/{name}/revisions/{number}/files', { params: { path: inPath(of) } })));

export const object = (of: Of, id: string) =>
  about(of, ['object', id], () =>
    answer(api.GET('/api/v1/assets/{name}/revisions/{number}/objects', { params: { path: inPath(of), query: { id } } })),
  );

export const cloud = (of: Of) =>
  about(of, ['cloud'], () =>
    answer(
      api.GET('/api/v1/assets/{name}/revisions/{number}/cloud', {
        params: { path: inPath(of), query: { inspection: of.inspection } },
      }),
    ),
  );

export const points = async (of: Of, tile: number, level: number, value: string, signal?: AbortSignal) =>
  new Float32Array(
    (await answer(
      api.GET('/api/v1/assets/{name}/revisions/{number}/cloud/{tile}/{level}', {
        params: { path: { ...inPath(of), tile, level }, query: { value, inspection: of.inspection } },
        parseAs: 'arrayBuffer',
        signal,
      }),
    )) ?? [],
  );

export const section = (of: Of, station: number) =>
  about(of, ['section', station], () =>
    answer(api.GET('/api/v1/assets/{name}/revisions/{number}/section', { params: { path: inPath(of), query: { station } } })),
  );

export const changes = (of: Of, from: number) =>
  about(of, ['changes', from], () =>
    answer(api.GET('/api/v1/assets/{name}/changes', { params: { path: { name: of.name }, query: { from, to: of.number } } })),
  );

export const doubts = (of: Of) => about(of, ['doubts'], () => answer(api.GET('/api/v1/assets/{name}/review', { params: plain(of) })));

export const inspections = (of: Of) =>
  about(inPath(of), ['inspections'], () => answer(api.GET('/api/v1/assets/{name}/inspections', { params: plain(of) })));

export const defects = (of: Of) => about(of, ['defects'], () => answer(api.GET('/api/v1/assets/{name}/defects', { params: inQuery(of) })));

/** The load is kN a metre on the bottom chords. */
export const analysis = (of: Of, bottom: number) =>
  about(
    of,
    ['analysis', bottom],
    async () =>
      (await answer(
        api.GET('/api/v1/assets/{name}/analysis', {
          params: { path: { name: of.name }, query: { revision: of.number, bottom } },
        }),
      )) as Analysis,
  );

/** With no revision, as it stands today with what its inventory says. */
export const condition = (name: string, of?: Of) =>
  queryOptions({
    queryKey: ['condition', name, of],
    queryFn: () => answer(api.GET('/api/v1/assets/{name}/condition', { params: of ? inQuery(of) : { path: { name } } })),
  });
