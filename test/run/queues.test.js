import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pacer } from '../../host/webgpu/pacer.ts';
import { addTally, emptyTally } from '../../src/tally/sums.ts';
import { GPU, plan, planeWave, withEngine } from '../support/simulate.js';

test('a shower is the same whether its queues grow, fill or overlap with those of another range', async () => {
  const problem = plan(planeWave(60, '8 fs', '20 GeV', { physics: { pairs: 'lcfa', angles: 'resolved' } }));
  const whole = await withEngine(problem, GPU, (engine) => engine.run({ first: 0, count: 600 }));
  const parts = emptyTally(problem.sections);
  // A queue of whole workgroups lets leptons and their photons share a read-back, and so do turns of one round.
  const sizes = { batchSize: 150, queueSize: 256, overlap: 2, dispatchSeconds: 1e-12 };
  await withEngine(problem, { ...GPU, ...sizes }, async (engine) => {
    const ranges = [0, 200, 400].map((first) => engine.run({ first, count: 200 }));
    for (const { tally } of await Promise.all(ranges)) addTally(parts, tally);
  });
  expect(Buffer.from(parts.words.buffer).equals(Buffer.from(whole.tally.words.slice().buffer))).toBe(true);
});

test('whatever a device has shown so far, a dispatch takes at most eight times its due, or one round', () => {
  const pace = { seconds: 0.1, width: 1000 };
  const turn = fc.record({ count: fc.integer({ min: 1, max: 1e6 }), lasting: fc.nat(10), isFirst: fc.boolean() });
  const property = fc.property(fc.integer({ min: 7, max: 11 }), fc.array(turn, { size: 'medium' }), (digits, turns) => {
    const [pacer, cost] = [new Pacer(1000, pace), 10 ** -digits];
    for (const { count, lasting, isFirst } of turns) {
      const rounds = pacer.rounds(count, isFirst);
      const lasted = Math.floor((count * lasting) / 10);
      const later = lasted > 0 ? Math.max(lasted, pace.width) * (rounds - 1) : 0;
      expect(cost * later).toBeLessThanOrEqual(8.001 * pace.seconds);
      pacer.learn({ count, rounds, isFirst }, lasted, cost * (Math.max(count, pace.width) + later));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('a fast device gets long dispatches even if most particles end in their first round', () => {
  const pacer = new Pacer(1000, { seconds: 0.1, width: 1000 });
  const count = 1e6;
  for (let turn = 0; turn < 5; turn++)
    pacer.learn({ count, rounds: pacer.rounds(count, true), isFirst: true }, 0, 0.002);
  expect(pacer.rounds(count, true)).toBeGreaterThan(100);
});
