// Runs that are cut up, killed, robbed of their device or short of disk must all find what a whole run finds.
// Too slow for `npm test`, which has short forms of these. Needs Linux, a built dist/, and root for the small disk.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { killAndResume, ritus, withMishap } from '../test/cli/spawn.js';
import { findings, particlesIn } from '../test/run/compare.js';

const ENGINE = ['--engine', 'gpu', '--batch-size', '256'];
const DECKS = {
  electrons: {
    laser: { a0: 10.14, duration: '45 fs', waist: '4 um' },
    beam: { particles: 4e5, energy: '1 GeV', width: '3 um fwhm' },
    output: { particles: { keep: 0.02 } },
  },
  showers: {
    laser: { a0: 40, duration: '15 fs' },
    beam: { particles: 1e5, energy: '20 GeV' },
    physics: { pairs: 'lcfa' },
    output: { particles: { keep: 0.01 } },
  },
};

const work = mkdtempSync(join(tmpdir(), 'ritus-interruptions-'));
process.on('exit', () => rmSync(work, { recursive: true }));

async function succeeds(running) {
  const { status, stdout, stderr } = await running;
  assert.equal(status, 0, stderr);
  return findings(JSON.parse(stdout));
}

for (const [name, deck] of Object.entries(DECKS)) {
  test(name, async (t) => {
    const at = (place) => join(work, `${name}-${place}`);
    writeFileSync(at('deck.json'), JSON.stringify(deck));
    const run = (out, ...more) => ritus(['run', at('deck.json'), '--engine', 'gpu', '--json', '--out', out, ...more]);
    const whole = [await succeeds(run(at('whole'))), await particlesIn(at('whole'))];
    const equalsWhole = async (running, out) =>
      assert.deepEqual([await succeeds(running), await particlesIn(out)], whole);

    await t.test('seven shards', async () => {
      const folders = Array.from({ length: 7 }, (_, index) => at(`shard-${index}`));
      for (const [index, folder] of folders.entries()) await succeeds(run(folder, '--shard', `${index}/7`));
      await equalsWhole(ritus(['merge', ...folders, '--json', '--out', at('merged')]), at('merged'));
    });

    await t.test('killed at 20 random moments', async () => {
      const moment = fc.oneof(
        fc.record({ call: fc.constantFrom('open', 'rm', 'rename'), nth: fc.integer({ min: 1, max: 6 }) }),
        // In the middle of HDF5's writing.
        fc.record({ call: fc.constant('writeSync'), nth: fc.integer({ min: 1, max: 300 }) }),
      );
      const moments = fc.sample(moment, { seed: 1, numRuns: 20, unbiased: true });
      await equalsWhole(killAndResume([at('deck.json'), ...ENGINE], at('killed'), moments), at('killed'));
    });

    await t.test('with its device lost twice', async () => {
      const words = ['run', at('deck.json'), '--engine', 'gpu', '--json', '--out', at('lost')];
      const running = ritus(words, withMishap({ loseDevice: [3, 1] }));
      await equalsWhole(running, at('lost'));
      assert.equal((await running).stderr.match(/device was lost/g).length, 2);
    });

    await t.test('on a disk that is full, and grows after each failure', async (t) => {
      const disk = at('disk');
      mkdirSync(disk);
      try {
        execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=4k', 'tmpfs', disk]);
      } catch {
        return t.skip('cannot mount a tmpfs here');
      }
      t.after(() => execFileSync('umount', [disk]));
      const out = join(disk, 'out');
      for (let kilobytes = 4; ; kilobytes = kilobytes < 1000 ? 32 * kilobytes : 1.5 * kilobytes) {
        execFileSync('mount', ['-o', `remount,size=${Math.ceil(kilobytes)}k`, disk]);
        const running = run(out, '--resume', '--checkpoint-every', '0');
        const { status, stderr } = await running;
        if (status === 0) return equalsWhole(running, out);
        assert.equal(status, 1, stderr);
        assert.match(stderr, /^error: .*(disk is full|no space)/im);
      }
    });
  });
}
