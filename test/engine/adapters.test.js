import { mkdtempSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { adviceFor } from '../../host/dawn/adapters.ts';
import { eglLink } from '../../host/dawn/drivers.ts';
import { Pacer } from '../../host/webgpu/pacer.ts';
import { ADAPTERS } from '../support/adapters.js';
import { expectTwins, FIG3, plan, simulate, withEngine } from '../support/simulate.js';

afterEach(() => vi.unstubAllEnvs());

const infoOf = (choice) => withEngine(plan(FIG3, 10), choice, (engine) => engine.info);

test('where Dawn does not load, auto takes the reference engine and gpu says why', async () => {
  vi.stubEnv('NODE_OPTIONS', '--no-addons');
  expect(await infoOf({})).toMatchObject({ kind: 'cpu' });
  await expect(infoOf({ engine: 'gpu' })).rejects.toThrow(/Dawn\) did not load/);
});

test('an unknown adapter is refused, with the names that exist', async () => {
  const error = await infoOf({ adapter: 'no such card' }).catch((error) => error);
  expect(error.name).toBe('InputError');
  expect(error.message.toLowerCase()).toContain(ADAPTERS[0].toLowerCase());
});

test("llvmpipe's widest vectors give what its narrow ones give", async () => {
  const wide = await simulate(FIG3, 5000);
  vi.stubEnv('LP_NATIVE_VECTOR_WIDTH', '128');
  expectTwins(wide, await simulate(FIG3, 5000));
});

test('a machine with only the runtime package of EGL gets the name that Dawn asks for', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ritus-test-'));
  writeFileSync(join(folder, 'libEGL.so.1'), '');
  const links = eglLink([folder]).LD_LIBRARY_PATH.split(delimiter).at(-1);
  expect(readlinkSync(join(links, 'libEGL.so'))).toBe(join(folder, 'libEGL.so.1'));
  writeFileSync(join(folder, 'libEGL.so'), '');
  expect(eglLink([folder])).toEqual({});
  for (const path of [folder, links]) rmSync(path, { recursive: true });
});

test('advice says what to install only where there is no hardware', () => {
  expect(adviceFor([{ name: 'A card', software: false }])).toBeNull();
  expect(adviceFor([])).toMatch(/No hardware adapter.*driver/);
});

test.each([1e-10, 1e-8, 1e-6])('dispatches settle near 0.1 s on a device that takes %d s a round', (cost) => {
  const pacer = new Pacer(1e9, 1000);
  let seconds = 0;
  for (let i = 0; i < 8; i++) {
    const rounds = pacer.rounds(1e4);
    seconds = cost * 1e4 * rounds;
    pacer.learn(1e4, rounds, seconds, true);
  }
  expect(seconds).toBeGreaterThan(0.09);
  expect(seconds).toBeLessThan(0.12);
});
