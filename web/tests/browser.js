// What every scenario needs. PortalTests.cs starts a server, and runs each with its address and files in PORTAL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const given = JSON.parse(process.env.PORTAL);

/** A name that would run, or vanish, if it were ever taken for markup. */
export const markup = '<img src=x onerror=alert(1)> & "50%"/#?';

function find() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap(folder => names.map(name => join(folder, name)));
  return [process.env.INFRATWIN_CHROMIUM ?? '', ...onPath, chromium.executablePath()].find(existsSync);
}

function install() {
  const script = join(import.meta.dirname, '..', 'node_modules', 'playwright-core', 'cli.js');
  const commands =
    process.getuid?.() === 0 && existsSync('/etc/debian_version')
      ? [
          ['apt-get', 'update', '-qq'],
          ['apt-get', 'install', '-qqy', '--no-install-recommends', 'chromium'],
        ]
      : [[process.execPath, script, 'install', 'chromium']];
  commands.forEach(([command, ...rest]) => execFileSync(command, rest, { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } }));
  return find();
}

/** Signs in and plays a scenario. It fails on any console error, uncaught exception, dialog, or request to another host. */
export async function scenario(role, play, viewport = { width: 1240, height: 760 }) {
  const browser = await chromium.launch({
    executablePath: find() ?? install(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const [page, faults] = [await browser.newPage({ viewport }), []];
  page.setDefaultTimeout(120_000);
  page.on('console', message => message.type() === 'error' && faults.push(`${message.text()} at ${message.location().url}`));
  page.on('pageerror', error => faults.push(error.stack));
  page.on('dialog', dialog => [faults.push(`A dialog: ${dialog.message()}`), dialog.dismiss()]);
  page.on('request', request => /^http/.test(request.url()) && !request.url().startsWith(given.address) && faults.push(request.url()));
  try {
    await page.goto(given.address);
    await (role && signIn(page, given.keys[role]));
    await play(page);
  } finally {
    faults.forEach(fault => console.error(fault));
    await browser.close();
  }

  assert.deepEqual(faults, []);
}

export async function signIn(page, key) {
  await page.getByLabel('Access key').fill(key);
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Sign out' }).or(page.getByRole('alert')).waitFor();
}

export const button = (within, name) => within.getByRole('button', { name, exact: true });

export const link = (within, name) => within.getByRole('link', { name, exact: typeof name === 'string' });

export const tab = (page, name) => link(page.getByRole('navigation', { name: 'Topics' }), new RegExp(`^${name}`)).click();

/** Until nothing is loading, and the camera has come to rest. */
export async function settled(page) {
  await page.waitForURL(/camera=/);
  for (let quiet = 0; quiet < 2; quiet = (await page.locator('[aria-busy=true]').count()) ? 0 : quiet + 1) {
    await page.waitForTimeout(200);
  }
}

/** Straight to the API, past the page. */
export const request = (role, path, method = 'GET', body = undefined) =>
  fetch(`${given.address}api/v1/${path}`, {
    method,
    headers: { Authorization: `Bearer ${given.keys[role]}`, 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });

export async function sendFiles(page, files, asset, purpose) {
  await link(page, 'Surveys').click();
  await page.locator('input[type=file]').setInputFiles(files);
  await (purpose && page.getByLabel('These files are').selectOption(purpose));
  await (asset && page.getByLabel(/^Asset/).fill(asset));
  await page.getByRole('button', { name: /^Send \d/ }).click();
}

/** The share of a canvas's middle, as the screen shows it without what floats over it, that is unlike its commonest colour. */
export async function drawnShare(page, canvas) {
  const { x, y, width, height } = await canvas.boundingBox();
  const overlays = page.locator('.labels, .over, .corner');
  await overlays.evaluateAll(all => all.forEach(each => (each.style.opacity = 0)));
  const picture = await page.screenshot({ clip: { x: x + width / 8, y: y + height / 8, width: 0.75 * width, height: 0.75 * height } });
  await overlays.evaluateAll(all => all.forEach(each => (each.style.opacity = '')));
  return page.evaluate(async base64 => {
    const { Blob, OffscreenCanvas, atob, createImageBitmap } = globalThis;
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    const pixels = new Uint32Array(pen.getImageData(0, 0, image.width, image.height).data.buffer);
    const counts = new Map();
    pixels.forEach(pixel => counts.set(pixel, (counts.get(pixel) ?? 0) + 1));
    const [commonest] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a));
    const differs = pixel => [0, 8, 16].some(shift => Math.abs(((pixel >> shift) & 255) - ((commonest >> shift) & 255)) > 12);
    return pixels.filter(differs).length / pixels.length;
  }, picture.toString('base64'));
}

export const view = page => page.getByRole('application');

/** Clicks so many pixels right of and below the middle of the 3D view. */
export async function clickView(page, right = 0, down = 0) {
  const { width, height } = await view(page).boundingBox();
  await view(page).click({ position: { x: width / 2 + right, y: height / 2 + down } });
}
