// The look at the whole beam that gives its peak χ, the pair weight, the warnings and how primaries are drawn.

import { massOf } from '../beam/sample.ts';
import { COMPTON_LENGTH } from '../constants.ts';
import type { PlannedFields } from '../fields/field.ts';
import { BEAM_ROW, type Beam, type Setup } from '../setup.ts';
import type { Census } from './census.ts';
import type { Derived } from './derived.ts';
import { type ExposureModel, exposureModel } from './exposure.ts';
import { planFrame } from './frame.ts';
import { generatedCensus } from './generated-census.ts';
import { RowCensus } from './listed-census.ts';
import { backgroundPassage } from './paths.ts';
import { beamPeak } from './peak.ts';
import { MOST_COPIES } from './repeats.ts';

export function modelOf(setup: Setup, frame = planFrame(setup, false, 0)): ExposureModel {
  const comptonTime = COMPTON_LENGTH / setup.lengthUnit;
  const { pairs, emission } = setup.physics;
  const byLma = (pairs === 'none' ? emission : pairs) === 'lma';
  return exposureModel(frame, backgroundPassage(setup.beam, frame), comptonTime, massOf(setup.beam.species), byLma);
}

/** Of a file, only from the few rows that the setup holds, which cannot tell what to repeat. */
function censusOf(setup: Setup, model: ExposureModel): Census {
  const { source } = setup.beam;
  if (source.kind === 'generated') return generatedCensus(setup, source, model);
  const census = new RowCensus(setup, model, source.sampleRows.length / BEAM_ROW.length);
  census.add(source.sampleRows);
  return { ...census.finish(), repeats: undefined };
}

/** Whether the particle file holds primaries or their children, whose ids and parent ids must number a file's rows. */
const namesPrimaries = ({ beam, particleOutput }: Setup): boolean =>
  particleOutput?.species.some((own) => own === beam.species || own === 'photon' || beam.species === 'photon') ?? false;

/** The beam as the engines are to draw it. */
function sampledBeam(setup: Setup, { importance, repeats }: Census): Beam {
  const { beam, numerics } = setup;
  const { source } = beam;
  if (numerics.sampling === 'plain') return beam;
  if (source.kind === 'generated') return importance ? { ...beam, source: { ...source, importance } } : beam;
  if (!repeats || namesPrimaries(setup)) return beam;
  // The weights' mean stays 1.
  const weights = { minWeight: (2 * source.minWeight) / MOST_COPIES, maxWeight: 2 * source.maxWeight };
  return { ...beam, particles: 2 * beam.particles, source: { ...source, ...weights, repeats } };
}

function samplingOf({ source }: Beam): Derived['sampling'] {
  if (source.kind === 'listed') return source.repeats ? 'repeats' : 'plain';
  return source.importance ? 'importance' : 'plain';
}

export function surveyWholeBeam(setup: Setup, frame: PlannedFields, ofFile?: Census) {
  const model = modelOf(setup, frame);
  const census = ofFile ?? censusOf(setup, model);
  const beam = sampledBeam(setup, census);
  return {
    census,
    peak: beamPeak(setup.beam, frame, census, model, COMPTON_LENGTH / setup.lengthUnit),
    sampled: { ...setup, beam },
    sampling: samplingOf(beam),
  };
}
