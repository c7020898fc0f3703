import { answer, api } from './client';

// A browser would run a page that it opened from a blob as one of ours, so no blob keeps a type that could be one.
const inert = (content: Blob) => new Blob([content], { type: 'application/octet-stream' });

/** A link cannot carry the credential, so a file is fetched first and then handed to the browser. */
export function save(content: Blob, name: string) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(inert(content)), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const attachment = (name: string, hash: string) =>
  answer(api.GET('/api/v1/assets/{name}/attachments/{hash}', { params: { path: { name, hash } }, parseAs: 'blob' }));

export const isPhoto = (name: string) => /\.(jpe?g|png|webp)$/i.test(name);

/** Sends what the server lacks of a file, and gives its location there. */
export async function upload(file: File, progress?: (sent: number) => void, signal?: AbortSignal) {
  const body = { name: file.name, length: file.size, key: await fingerprint(file) };
  const { id, chunkSize, missing } = await answer(api.POST('/api/v1/uploads', { body, signal }));
  for (const [done, index] of missing.entries()) {
    progress?.(Math.max(0, file.size - (missing.length - done) * chunkSize));
    await answer(
      api.PUT('/api/v1/uploads/{id}/chunks/{index}', {
        params: { path: { id, index } },
        body: file.slice(index * chunkSize, (index + 1) * chunkSize) as never,
        bodySerializer: chunk => chunk,
        headers: { 'Content-Type': 'application/octet-stream' },
        signal,
      }),
    );
  }

  progress?.(file.size);
  return `upload:${id}`;
}

export const uploadAll = (files: File[]) => Promise.all(files.map(file => upload(file)));

/** Its time, and FNV-1a of its two ends: reading all of a scan would take as long as sending it. */
async function fingerprint(file: File) {
  const ends = new Uint8Array(await new Blob([file.slice(0, 1 << 16), file.slice(-(1 << 16))]).arrayBuffer());
  return `${file.lastModified}-${ends.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0}`;
}
