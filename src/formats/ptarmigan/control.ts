// Ptarmigan's `control` section as Ritus's `physics` and `numerics`.

import type { Physics } from '../../setup.ts';
import type { PtarmiganInput } from './input.ts';

const WITHOUT_EQUIVALENT = {
  bandwidth_correction: "left out. Ritus's LMA keeps the Compton edges sharp.",
  select_multiplicity: 'left out. All showers are counted, whatever their number of particles.',
  stop_at_time: 'places the screen of any distribution of positions. Each particle is followed out of the pulse.',
  dt_multiplier: 'left out. Ritus chooses its own step; with the LCFA, numerics.steps_per_period sets it.',
  increase_pair_rate_by: 'left out. Ritus weights rare pairs by itself; numerics.pair_weight sets how.',
};

export function convertControl(input: PtarmiganInput) {
  const rates = input.flag('control.lcfa') ? 'lcfa' : 'lma';
  for (const [key, text] of Object.entries(WITHOUT_EQUIVALENT)) input.noteIfSet(`control.${key}`, text);
  if (input.number('uncertainty.lcfa')) {
    input.note(
      'uncertainty.lcfa',
      "left out. Ritus's errors are statistical; ritus theory compares the LCFA with exact QED.",
    );
  }
  if (input.flag('control.track_secondaries') === false) {
    input.note('control.track_secondaries', 'left out. Ritus follows every secondary.');
  }

  const models = { false: 'quantum', true: 'landau-lifshitz', gaunt_factor_corrected: 'gaunt' } as const;
  const model = input.choice<Physics['recoil']>('control.classical', models) ?? 'quantum';
  const recoil = input.flag('control.radiation_reaction') === false ? 'none' : model;
  if (model === 'landau-lifshitz') {
    input.note('control.classical', "photons are drawn from Ritus's emission model, not from the classical spectrum.");
  }
  let pairs = input.flag('control.pair_creation') ?? model === 'quantum';
  if (pairs && recoil !== 'quantum' && recoil !== 'none') {
    input.note('control.pair_creation', 'turned off. Ritus makes no pairs beside classical recoil.');
    pairs = false;
  }

  // Ptarmigan always draws the directions of photons and pairs.
  const physics = {
    emission: rates,
    recoil,
    angles: 'resolved',
    pairs: pairs ? rates : 'none',
  };
  return { physics, numerics: { seed: input.number('control.rng_seed') ?? 0 } };
}
