import createClient from 'openapi-fetch';
import type { components, paths } from './schema';

/** The server writes every property of an answer, also those that a request may leave out. */
type Whole<T> = T extends Blob | ArrayBuffer ? T : T extends object ? { [Key in keyof T]-?: Whole<T[Key]> } : T;

export type Sent<Name extends keyof components['schemas']> = components['schemas'][Name];
export type Got<Name extends keyof components['schemas']> = Whole<Sent<Name>>;

const stored = 'infratwin.credential';

/** An API key or a token. It lasts as long as the tab, unless its user has asked for longer. */
export const credential = {
  get: () => sessionStorage.getItem(stored) ?? localStorage.getItem(stored),
  set: (value: string, isKept: boolean) => (isKept ? localStorage : sessionStorage).setItem(stored, value),
  clear: () => [sessionStorage, localStorage].forEach(storage => storage.removeItem(stored)),
};

/** Its message is for the user. The status is 0 if there was no answer. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

// Seconds between tries. Every request of the API can be sent again without harm.
const pauses = [0.3, 1, 3];

async function send(request: Request) {
  const bearer = credential.get();
  if (bearer && !request.headers.has('Authorization')) {
    request.headers.set('Authorization', `Bearer ${bearer}`);
  }

  for (let tried = 0; ; tried++) {
    const response = await fetch(request.clone()).catch(() => request.signal.throwIfAborted());
    const pause = pauses[tried];
    if (response && (pause === undefined || ![429, 502, 503, 504].includes(response.status))) {
      return response;
    }

    if (pause === undefined) {
      throw new Refusal('The server cannot be reached. Check your connection, and try again.', 0);
    }

    await new Promise(resolve => setTimeout(resolve, pause * 1000));
  }
}

// Beside the page, so that it also works behind a proxy that adds a path.
export const api = createClient<paths>({ baseUrl: new URL('.', location.href).href, fetch: send });

/** What a call gave, or else a refusal with the server's reason. */
export async function answer<T>(call: Promise<{ data?: T; error?: unknown; response: Response }>) {
  const { data, error, response } = await call;
  if (!response.ok) {
    const detail = (error as { detail?: string } | undefined)?.detail;
    throw new Refusal(detail ?? `The server answered ${response.status} ${response.statusText}.`, response.status);
  }

  return data as Whole<T>;
}
