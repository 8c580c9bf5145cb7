// A user's program, which .ci/install compiles against the installed package and runs after Fig. 3.

import { type DeckInput, type Estimate, InputError, type Result, readResult, run } from 'ritus';
import * as emission from 'ritus/emission';

function ensure(holds: boolean, claim: string): void {
  if (!holds) throw new Error(`It is not true that ${claim}.`);
}

const fig3: Result = await readResult('fig3');
const photons: Estimate = fig3.species.photon.per_primary;
ensure(fig3.engine.kind === 'gpu', 'Fig. 3 ran on WebGPU');
ensure(Math.abs(photons.value - 6.2) < 4 * photons.error + 0.031, `${photons.value} photons per electron is 6.2`);

const deck: DeckInput = { laser: { a0: 8, duration: '5 fs' }, beam: { energy: '10 GeV', particles: 200 } };
for (const engine of ['gpu', 'cpu'] as const) {
  const result = await run(deck, { engine });
  ensure(result.engine.kind === engine && result.species.photon.per_primary.value > 0, `the ${engine} engine emits`);
}

// @ts-expect-error: the types know the deck's keys.
const refusal = await run({ ...deck, physics: { emision: 'lcfa' } }).catch((error) => error);
ensure(refusal instanceof InputError, 'a misspelt key is refused');
ensure(Object.keys(emission).length > 0, 'the emission model is exported');
