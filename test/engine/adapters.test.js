import { mkdtempSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { adviceFor, describeLoadFailure, readComplaints } from '../../host/dawn/advice.ts';
import { eglLink } from '../../host/dawn/drivers.ts';
import { pickAdapter } from '../../host/dawn/engine.ts';
import { openEngine } from '../../host/run/open-engine.ts';
import { Pacer } from '../../host/webgpu/pacer.ts';
import { ADAPTERS } from '../support/adapters.js';
import { expectTwins, FIG3, plan, simulate, withEngine } from '../support/simulate.js';

afterEach(() => vi.unstubAllEnvs());

const infoOf = (choice) => withEngine(plan(FIG3, 10), choice, (engine) => engine.info);

test('where Dawn does not load, auto takes the reference engine, and both it and gpu say why', async () => {
  vi.stubEnv('NODE_OPTIONS', '--no-addons');
  const lines = [];
  const engine = await openEngine(plan(FIG3, 10), {}, (line) => lines.push(line));
  await engine.close();
  expect(engine.info.kind).toBe('cpu');
  expect(lines).toEqual([expect.stringMatching(/^warning: .*reference engine.*did not load.*--no-addons/)]);
  expect(lines[0]).not.toMatch(/glibc|Vulkan/);
  await expect(infoOf({ engine: 'gpu' })).rejects.toThrow(/Dawn\) did not load/);
});

test.each([
  ['linux', "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found (required by dawn.node)", /GCC 12/],
  ['linux', "/lib64/libc.so.6: version `GLIBC_2.34' not found (required by dawn.node)", /glibc 2.34 or later/],
  ['linux', "Cannot find module '/x/webgpu/dist/linux-ppc64/dawn.node'\nRequire stack:", /x64 and arm64/],
  ['darwin', 'dlopen(dawn.node, 0x0001): Symbol not found', /macOS 26/],
  ['win32', 'The specified module could not be found.\r\ndawn.node', /Visual C\+\+/],
])('on %s, "%s" gets its own cure', (platform, message, cure) => {
  const text = describeLoadFailure(new Error(message), platform);
  expect(text).toMatch(cure);
  expect(text).toContain(message.split(/\r?\n/)[0]);
});

test("Dawn's reasons are read from its log, each once", () => {
  const log = [
    'Warning: Vulkan shaderUniform*ArrayDynamicIndexing required.',
    ' - While initializing adapter (backend=BackendType::Vulkan)',
    '    at InitializeImpl (PhysicalDeviceVk.cpp:257)',
    '',
    'Warning: vkCreateInstance: Found no drivers!',
    'Warning: maxDynamicUniformBuffersPerPipelineLayout artificially reduced from 90 to 16 to fit.',
    '',
  ].join('\n');
  expect(readComplaints(log + log)).toEqual({
    rejections: [expect.stringMatching(/rejected a Vulkan adapter.*ArrayDynamicIndexing required\.$/)],
    others: [expect.stringMatching('Found no drivers')],
  });
});

test('a name that is part of another picks its own adapter', () => {
  const cards = ['GeForce RTX 4070 Ti', 'GeForce RTX 4070'].map((name) => ({ name, software: false }));
  const picked = [undefined, 'rtx 4070', 'geforce rtx 4070', '4070 t', 'rtx'].map((adapter) =>
    pickAdapter(cards, { adapter }),
  );
  expect(picked.map((card) => cards.indexOf(card))).toEqual([0, 1, 1, 0, 0]);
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

test.runIf(process.platform === 'linux')(
  'a machine with only the runtime package of EGL gets the name that Dawn asks for',
  () => {
    const folder = mkdtempSync(join(tmpdir(), 'ritus-test-'));
    writeFileSync(join(folder, 'libEGL.so.1'), '');
    const links = eglLink([folder]).LD_LIBRARY_PATH.split(delimiter).at(-1);
    expect(readlinkSync(join(links, 'libEGL.so'))).toBe(join(folder, 'libEGL.so.1'));
    writeFileSync(join(folder, 'libEGL.so'), '');
    expect(eglLink([folder])).toEqual({});
    for (const path of [folder, links]) rmSync(path, { recursive: true });
  },
);

test('advice says what to install only where there is no hardware', () => {
  expect(adviceFor([{ name: 'A card', software: false }])).toBeNull();
  expect(adviceFor([], 'linux')).toMatch(/No hardware adapter.*Vulkan.*MIG.*llvmpipe/);
  for (const platform of ['darwin', 'win32']) expect(adviceFor([], platform)).not.toMatch(/Vulkan|llvmpipe/);
});

test.each([1e-10, 1e-8, 1e-6])('dispatches settle near 0.1 s on a device that takes %d s a round', (cost) => {
  const pacer = new Pacer(1e9, { seconds: 0.1, width: 1000 });
  let seconds = 0;
  for (let i = 0; i < 8; i++) {
    const rounds = pacer.rounds(1e4, false);
    seconds = cost * 1e4 * rounds;
    pacer.learn({ count: 1e4, rounds, isFirst: false }, 1e4, seconds);
  }
  expect(seconds).toBeGreaterThan(0.09);
  expect(seconds).toBeLessThan(0.12);
});
