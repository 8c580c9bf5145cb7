/** The pair model of photons that are followed for their polarization alone. */
export const noPairsModel = (): string => `
fn pairRatesOf(photon: Particle) -> PairRates { return PairRates(); }

struct PairChance { probability: f32, chi: f32, possible: bool, fallback: bool, waits: bool }

fn tryPair(photon: Particle, rates: PairRates, pace: f32, words: vec4u) -> PairChance { return PairChance(); }
fn pairMomenta(photon: Particle, chance: PairChance, number: u32) -> mat2x3f { return mat2x3f(); }
fn pairDichroism(photon: Particle, chance: PairChance) -> vec3f { return vec3f(); }
fn pairSpins(photon: Particle, chance: PairChance) -> mat2x3f { return mat2x3f(); }
`;
