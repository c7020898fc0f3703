// Writes the API's types from what the built server says of itself, so that `tsc` holds the portal to the public API.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import types, { astToString } from 'openapi-typescript';

const builds = '../artifacts/bin/infratwin';
const build = (await readdir(builds)).find(name => name.startsWith('debug'));
const store = await mkdtemp(join(tmpdir(), 'infratwin-'));
const server = spawn('dotnet', [join(builds, build, 'infratwin.dll'), 'serve', '--store', store, '--urls', 'http://127.0.0.1:0']);
const ended = once(server, 'exit');
try {
  const [address] = /http:\S+/.exec(await Promise.race([once(server.stdout, 'data'), ended]));
  const document = await (await fetch(`${address}/api/v1/openapi.json`)).json();
  await writeFile('src/api/schema.d.ts', astToString(await types(document, { defaultNonNullable: false })));
} finally {
  server.kill();
  await ended;
  await rm(store, { recursive: true });
}
