import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { check, InputError, readResult, run, runScan } from '../../host/index.ts';
import { findings } from './compare.js';
import { scratchFolder, smallDeck, snapshot, stopEarly } from './decks.js';

vi.mock('../../host/run/open-engine.ts', () => import('./in-process.js'));

const spectrum = { species: 'photon', x: { of: 'energy', min: '0 GeV', max: '5 GeV', bins: 4 } };
const scanDeck = smallDeck({ scan: { 'laser.a0': [5, 10, 15] } });

async function interrupted(deck = smallDeck()) {
  const out = scratchFolder();
  await expect(run(deck, { out, ...stopEarly() })).rejects.toThrow('stopped');
  return out;
}

function editHeader(path, edit) {
  const bytes = gunzipSync(readFileSync(path));
  const end = bytes.indexOf('\n');
  const header = JSON.parse(bytes.subarray(0, end));
  edit(header);
  writeFileSync(path, gzipSync(Buffer.concat([Buffer.from(JSON.stringify(header)), bytes.subarray(end)])));
}

describe('a run', () => {
  test('reports progress, writes its files, and can be repeated from its own deck', async () => {
    const out = join(scratchFolder(), 'new', 'folder');
    const progress = [];
    const deck = smallDeck({ histograms: { spectrum, '../up': spectrum } });
    const result = await run(deck, {
      out,
      set: ['numerics.seed=3'],
      onProgress: (now) => progress.push(now),
    });
    expect([progress[0], progress.at(-1)]).toEqual([0, 300].map((done) => ({ done, total: 300 })));
    expect(readdirSync(out).sort().join(' ')).toBe(
      '_up.csv moments.csv report.html result.json spectrum.csv summary.txt tally.bin',
    );
    expect(await readResult(out)).toEqual(result);
    expect(readFileSync(join(out, 'summary.txt'), 'utf8')).toMatch(/software.*LCFA +fails for photons below \d/s);
    expect(findings(await run(result.deck))).toEqual(findings(result));
    expect((await check(result.deck)).derived).toEqual(result.derived);
  });

  test.each([
    [{ outt: 'x' }, /outt.*The options are out, set/],
    [{ threads: 0 }, /option threads/],
    [{ resume: true }, /needs out/],
    [{ shard: '0/301' }, /no primaries/],
  ])('refuses the options %j', async (options, message) => {
    await expect(run(smallDeck(), options)).rejects.toThrow(message);
  });

  test('that was cancelled beforehand leaves nothing behind', async () => {
    const out = join(scratchFolder(), 'out');
    await expect(run(smallDeck(), { out, signal: AbortSignal.abort(new Error('no')) })).rejects.toThrow('no');
    expect(existsSync(out)).toBe(false);
  });

  test('replaces an earlier one only when told to, and only once it has a result of its own', async () => {
    const out = scratchFolder();
    await run(smallDeck({ histograms: { old: spectrum } }), { out });
    writeFileSync(join(out, 'notes.csv'), 'mine');
    const before = snapshot(out);
    const deck = smallDeck({ histograms: { fresh: spectrum } });
    await expect(run(deck, { out })).rejects.toThrow(/already exists.*--overwrite/);
    await expect(run(deck, { out, overwrite: true, ...stopEarly() })).rejects.toThrow('stopped');
    expect(snapshot(out)).toMatchObject(before);
    await run(deck, { out, resume: true });
    expect(readdirSync(out).filter((name) => name.endsWith('.csv'))).toEqual(['fresh.csv', 'moments.csv', 'notes.csv']);
  });

  test("never replaces a file of the user's that has a histogram's name, even to resume", async () => {
    const out = scratchFolder();
    writeFileSync(join(out, 'spectrum.csv'), 'mine');
    await expect(run(smallDeck({ histograms: { spectrum } }), { out, resume: true })).rejects.toThrow('spectrum.csv');
  });
});

describe('resuming', () => {
  test('gives the result of a whole run, and then does nothing more', async () => {
    const out = await interrupted();
    const resumed = await run(smallDeck(), { out, resume: true });
    const whole = await run(smallDeck(), { out: scratchFolder(), resume: true });
    expect(findings(resumed)).toEqual(findings(whole));

    const before = snapshot(out);
    const again = { out, resume: true, onProgress: () => expect.unreachable() };
    expect(await run(smallDeck(), again)).toEqual(resumed);
    rmSync(join(out, 'result.json'));
    expect(await run(smallDeck(), again)).toEqual(resumed);
    expect(snapshot(out)).toEqual(before);
  });

  test('refuses a changed deck, shard, method or layout by name, and a damaged or newer checkpoint', async () => {
    const out = await interrupted();
    const path = join(out, 'checkpoint.bin');
    const intact = readFileSync(path);
    async function refuses(message, options) {
      const before = snapshot(out);
      const error = await run(smallDeck(), { out, resume: true, ...options }).catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(message);
      expect(snapshot(out)).toEqual(before);
      writeFileSync(path, intact);
    }
    await refuses('laser.a0 is 10 in the saved run but 11 now', { set: ['laser.a0=11'] });
    await refuses('it holds the whole run, not shard 0/2', { shard: '0/2' });
    editHeader(path, ({ record }) => Object.assign(record, { ritus: '9.0.0', method: record.method + 1 }));
    await refuses('by Ritus 9.0.0, by a newer method');
    editHeader(path, ({ sections }) => sections[1].exponent++);
    await refuses('layouts differ');
    editHeader(path, (header) => header.version++);
    await refuses('from a newer Ritus');
    for (const length of [0, 5, intact.length >> 1, intact.length - 1]) {
      truncateSync(path, length);
      await refuses('checkpoint.bin is damaged');
    }
    writeFileSync(path, intact.with(100, intact[100] ^ 1));
    await refuses('checkpoint.bin is damaged');
  });

  test('follows a beam file that has moved, and refuses one that has changed', async () => {
    const folder = scratchFolder();
    const deckWith = (name, firstMomentum) => {
      const rows = Array.from({ length: 100 }, (_, row) => `0,0,0,0,0,${firstMomentum + row}`);
      const file = join(folder, name);
      writeFileSync(file, ['x (um),y (um),z (um),px (MeV/c),py (MeV/c),pz (MeV/c)', ...rows].join('\n'));
      return smallDeck({ beam: { file, species: 'electron' } });
    };
    const out = await interrupted(deckWith('a.csv', 5000));
    const resume = { out, resume: true };
    await expect(run(deckWith('a.csv', 5001), resume)).rejects.toThrow("the beam's file has changed");
    const moved = deckWith('b.csv', 5000);
    expect(findings(await run(moved, resume))).toEqual(findings(await run(moved)));
  });
});

describe('particle output', () => {
  const deck = smallDeck({ output: { particles: {} } });

  test('without a folder, says that it wrote nothing', async () => {
    expect((await run(deck)).warnings.join()).toMatch('No particles were written');
  });

  test('is not overwritten by a run that reads it', async () => {
    const out = scratchFolder();
    await run(deck, { out });
    const next = smallDeck({ beam: { file: join(out, 'particles.h5'), species: 'electron' } });
    await expect(run(next, { out, overwrite: true })).rejects.toThrow('would destroy it');
  });
});

describe('a scan', () => {
  test('can be resumed, and gives one table whose points equal single runs', async () => {
    const out = scratchFolder();
    await expect(runScan(scanDeck, { out, ...stopEarly(300) })).rejects.toThrow('stopped');
    const changed = { out, resume: true, set: ['scan={laser.a0: [5, 10, 16]}'] };
    await expect(runScan(scanDeck, changed)).rejects.toThrow('is 15 in the saved run but 16 now');
    const scan = await runScan(scanDeck, { out, resume: true });
    expect(findings(scan.points[1].result)).toEqual(findings(await run(smallDeck())));

    const [header, ...rows] = readFileSync(join(out, 'scan.csv'), 'utf8').trim().split('\n');
    const column = (name) => rows.map((row) => Number(row.split(',')[header.split(',').indexOf(name)]));
    const yields = scan.points.map(({ result }) => result.species.photon.per_primary.value);
    expect([column('laser.a0'), column('photon_per_primary')]).toEqual([[5, 10, 15], yields]);
    const table = JSON.parse(readFileSync(join(out, 'scan.json'), 'utf8'));
    expect(table.points.map(({ result }) => result.species.photon.per_primary.value)).toEqual(yields);

    await run(smallDeck(), { out, overwrite: true });
    expect(readdirSync(out).join()).not.toMatch(/scan|point/);
  });

  test('and a plain run each have their own function', async () => {
    await expect(run(scanDeck)).rejects.toThrow('use runScan');
    await expect(runScan(smallDeck())).rejects.toThrow('use run');
  });
});
