import { ALPHA } from '../../src/constants.ts';
import { float, wgsl } from '../wgsl.ts';

/** The twin of src/physics/friction.ts. A fixed step stands as a constant, which rounds as stored runs did. */
export const frictionCode = (gaunt: boolean, isFixed: boolean): string => wgsl`
fn frictionShare(chi: f32, force: f32, dt: f32) -> f32 {
  var growth = ${float((2 / 3) * ALPHA)} * chi * force * ${isFixed ? 'DT' : 'dt'};
#if ${gaunt}
  let halfway = chi / (1.0 + 0.5 * growth * exp(gauntTable(log(1.0 + 10.0 * chi))));
  growth *= exp(gauntTable(log(1.0 + 10.0 * halfway)));
#endif
  return growth / (1.0 + growth);
}`;
