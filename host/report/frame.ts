// The frame of a report and of the web page. Their scripts and Vega's are copied in, so that neither needs a network.

import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type Content, Html, html } from '../../src/report/html.ts';

type Kind = 'report' | 'page';

/** Tells a file of that kind, which may be replaced, from any other. */
export const GENERATOR: Record<Kind, string> = {
  report: '<meta name="generator" content="Ritus">',
  page: '<meta name="generator" content="Ritus page">',
};

/** Nothing can be fetched or sent. Vega compiles its own expressions, hence unsafe-eval; no user's text is in one. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:; " +
  "worker-src blob:; base-uri 'none'; form-action 'none'";

const { resolve } = createRequire(import.meta.url);

/** One of the files that bundle.js makes of host/page. */
export const readBuilt = (name: string): Promise<string> => readFile(resolve(`#page/${name}`), 'utf8');

const script = (code: string): Html => new Html(`<script>${code.replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>\n`);

async function library(name: string): Promise<Html> {
  const build = dirname(resolve(name));
  const [code, licence] = await Promise.all(
    [`${name}.min.js`, '../LICENSE'].map((file) => readFile(join(build, file), 'utf8')),
  );
  return script(`/* ${name}\n${licence}*/\n${code.replace(/^\/\/# sourceMappingURL=.*/m, '')}`);
}

async function readParts(kind: Kind) {
  const scripts = [library('vega'), library('vega-lite'), readBuilt(`${kind}.js`).then(script)];
  const [style, ...code] = await Promise.all([readBuilt(`${kind}.css`), ...scripts]);
  return { style: new Html(style), code };
}

/** Read once: every point of a scan has a report. */
const parts: Partial<Record<Kind, ReturnType<typeof readParts>>> = {};

export async function frame(kind: Kind, title: string, body: Content): Promise<string> {
  parts[kind] ??= readParts(kind);
  const { style, code } = await parts[kind];
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
${new Html(GENERATOR[kind])}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
${body}
${code}</html>
`.markup;
}
