/** Well above real use. Each keeps a refusal quick, or a run within a machine's means. */
export const LIMITS = {
  deckBytes: 1_000_000,
  nesting: 12,
  /** Keys and values, with YAML aliases expanded. */
  deckValues: 50_000,
  aliases: 200,
  nameLength: 200,
  lasers: 8,
  constants: 200,
  /** Constants that each wait for the next, further down the list. */
  constantChain: 16,
  formulaLength: 4000,
  formulaDepth: 200,
  /** In one formula, with its constants written out. */
  formulaOperations: 5000,
  spectrumNodes: 8192,
  envelopeRows: 8192,
  /** Of a laser file: in all, along one axis, and azimuthal ones. */
  laserPoints: 3.4e7,
  laserAxis: 8192,
  laserModes: 32,
  particles: 1e13,
  stepsPerPeriod: 1e6,
  steps: 2e9,
  secondaries: 1e9,
  histograms: 32,
  bins: 1e6,
  scanPoints: 1000,
  scanKeys: 16,
  /** Of all its points, whose results are in memory together. */
  scanTracks: 2000,
  /** A scan's points times its deck's size as JSON. */
  scanBytes: 5_000_000,
  a0: 1e5,
  /** In MeV. */
  energy: 1e9,
} as const;
