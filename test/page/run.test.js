import { expect, test, vi } from 'vitest';
import { planText } from '../../host/load/deck-text.ts';
import { RunInMemory } from '../../host/run/in-memory.ts';
import { run, runScan } from '../../host/run/run.ts';
import { DeviceError } from '../../src/errors.ts';
import { openEngine } from '../run/in-process.js';

vi.mock('../../host/run/open-engine.ts', () => import('../run/in-process.js'));

const deck = (particles, more) => ({
  laser: { a0: 8, duration: '5 fs' },
  beam: { energy: '10 GeV', charge: '1 pC', particles },
  ...more,
});
const start = async (input) => new RunInMemory(await planText(JSON.stringify(input), 'deck'), '0');
const timeless = (result) => JSON.parse(JSON.stringify(result, (key, value) => (key === 'wall_s' ? 0 : value)));

/** Its device is lost on the second range of problem number `failing`. */
function source(failing) {
  let problems = 0;
  return {
    async setTo(problem) {
      const engine = await openEngine(problem);
      const fails = ++problems === failing;
      const lose = () => Promise.reject(new DeviceError('lost', 'gone'));
      return [{ ...engine, run: (work) => (fails && work.first > 0 ? lose() : engine.run(work)) }];
    },
  };
}

test.each([
  ['a run with tracks', deck(100, { output: { tracks: { count: 2 } } }), run],
  ['a scan', deck(40, { scan: { 'laser.a0': [4, 8] } }), runScan],
])("%s in memory gives the command's result", async (_, input, command) => {
  const inMemory = await start(input);
  expect(await inMemory.result()).toBeNull();
  await inMemory.run(source());
  expect(timeless(await inMemory.result())).toEqual(timeless(await command(input)));
});

test('a partial result says so, and is that of a run of as many primaries', async () => {
  const inMemory = await start(deck(1e6));
  await expect(inMemory.run(source(1))).rejects.toThrow('gone');
  const [partial, whole] = [await inMemory.result(), await run(deck(16))];
  expect([partial.primaries, inMemory.done]).toEqual([16, 16]);
  expect([partial.species, partial.histograms]).toEqual([whole.species, whole.histograms]);
  expect(partial.warnings).toContainEqual(expect.stringMatching(/holds only 16 of the deck's 1,000,000 primaries/));
});

test('a partial scan keeps its finished points, and names the one that was cut short', async () => {
  const inMemory = await start(deck(40, { scan: { 'laser.a0': [4, 8, 16] } }));
  await expect(inMemory.run(source(2))).rejects.toThrow('gone');
  const { points, warnings } = await inMemory.result();
  expect(points.map(({ result }) => result.primaries)).toEqual([40, 16]);
  expect(warnings.join('\n')).toMatch(/At laser\.a0 = 8: This holds only 16.*only 2 of the scan's 3 points/s);
});
