// Threefry-4x32 (Salmon et al., SC '11): counter-based, and needs only the 32-bit operations that WGSL has.

export type Words = [number, number, number, number];
/** 64 bits, low word first. */
export type Id = [number, number];

export const THREEFRY = {
  rounds: 20,
  parity: 0x1bd11bda,
  rotations: [
    [10, 26],
    [11, 21],
    [13, 27],
    [23, 5],
    [6, 20],
    [17, 11],
    [25, 10],
    [18, 20],
  ],
};

/** What a block of random numbers is for. Each use has a counter of its own, so none disturbs another. */
export const STREAM = { beam: 0, event: 1, angle: 2, childId: 3, thinning: 4 } as const;

const WORD = 2 ** 32;
const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

export function threefry(key: Words, counter: Words): Words {
  const keys = [...key, THREEFRY.parity ^ key[0] ^ key[1] ^ key[2] ^ key[3]];
  const x = counter.map((word, i) => (word + key[i]) | 0);
  for (let round = 0; round < THREEFRY.rounds; round++) {
    const [first, second] = THREEFRY.rotations[round % 8];
    const a = round % 2 ? 3 : 1;
    const b = 4 - a;
    x[0] = (x[0] + x[a]) | 0;
    x[a] = rotate(x[a], first) ^ x[0];
    x[2] = (x[2] + x[b]) | 0;
    x[b] = rotate(x[b], second) ^ x[2];
    if (round % 4 === 3) {
      const injection = (round + 1) / 4;
      for (let i = 0; i < 4; i++) x[i] = (x[i] + keys[(injection + i) % 5] + (i === 3 ? injection : 0)) | 0;
    }
  }
  return [x[0] >>> 0, x[1] >>> 0, x[2] >>> 0, x[3] >>> 0];
}

export const splitId = (value: number): Id => [value % WORD, Math.floor(value / WORD)];

export const randomWords = (seed: number, id: Id, stream: number, draw: number, attempt = 0): Words =>
  threefry([...splitId(seed), ...id], [stream, draw, attempt, 0]);

/** The top bit keeps a secondary's id apart from every primary's index. */
export const secondaryId = (low: number, high: number): Id => [low, (high | 0x80000000) >>> 0];

/** In (0, 1). */
export const uniform = (word: number): number => (word + 0.5) / WORD;

/** An exponential variate. A second word extends its tail from 22 to 45. */
export function exponential(word: number, low = WORD / 2): number {
  return word < WORD / 2 ? -Math.log((word + uniform(low)) / WORD) : -Math.log1p(-uniform(WORD - 1 - word));
}

export function normalPair(radial: number, angular: number): [number, number] {
  const radius = Math.sqrt(2 * exponential(radial));
  const angle = 2 * Math.PI * uniform(angular);
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}
