// Real Chromium, and pages that are watched for anything they log or ask of a network.

import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';

const FLAGS = [
  ...['--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update'],
  ...['--disable-sync', '--disable-domain-reliability', '--no-pings', '--host-resolver-rules=MAP * ~NOTFOUND'],
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Without `webgpu`, Chromium on Linux has the interface but offers no adapter. */
export const launch = ({ webgpu }) =>
  puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: [...FLAGS, webgpu ? '--enable-unsafe-webgpu' : '--disable-gpu'],
  });

/** `faults` gathers errors, dialogs and requests. `saved(action)` gives the path of the file that an action saves. */
export async function open(browser, path, viewport = { width: 1366, height: 768 }) {
  const downloadPath = mkdtempSync(join(tmpdir(), 'ritus-saved-'));
  const context = await browser.createBrowserContext({ downloadBehavior: { policy: 'allow', downloadPath } });
  const page = await context.newPage();
  page.once('close', () => rmSync(downloadPath, { recursive: true }));
  page.setDefaultTimeout(120_000);
  const url = pathToFileURL(resolve(path)).href;
  const faults = [];
  const watchLog = (source) =>
    source.on('console', (message) => message.type() === 'error' && faults.push(`logged: ${message.text()}`));
  watchLog(page);
  page.on('pageerror', (error) => faults.push(`thrown: ${error.message}`));
  page.on('dialog', (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    dialog.dismiss();
  });
  page.on('request', (request) => {
    if (request.url() !== url && !/^(data|blob):/.test(request.url())) faults.push(`requested: ${request.url()}`);
  });
  await page.setViewport(viewport);
  await page.goto(url);

  async function saved(action) {
    const before = readdirSync(downloadPath);
    await action();
    for (let tries = 0; tries < 600; tries++) {
      const name = readdirSync(downloadPath).find((one) => !before.includes(one) && !/^\.|\.crdownload$/.test(one));
      if (name) return join(downloadPath, name);
      await sleep(50);
    }
    throw new Error('Nothing was saved.');
  }
  return { page, faults, saved };
}
