import { STREAM, THREEFRY } from '../../src/physics/random.ts';
import { constants, lines, wgsl } from '../wgsl.ts';

function round(index: number): string {
  const [first, second] = THREEFRY.rotations[index % 8];
  const [a, b] = index % 2 ? ['w', 'y'] : ['y', 'w'];
  const injection = (index + 1) / 4;
  return wgsl`
  x.x += x.${a}; x.${a} = rotate(x.${a}, ${first}u) ^ x.x;
  x.z += x.${b}; x.${b} = rotate(x.${b}, ${second}u) ^ x.z;
#if ${Number.isInteger(injection)}
  x += vec4u(${[0, 1, 2, 3].map((i) => `keys[${(injection + i) % 5}]`).join(', ')} + ${injection}u);
#endif`;
}

export const generatorCode = wgsl`
${constants('STREAM', STREAM)}

fn rotate(x: u32, bits: u32) -> u32 { return (x << bits) | (x >> (32u - bits)); }

fn threefry(key: vec4u, counter: vec4u) -> vec4u {
  let keys = array(key.x, key.y, key.z, key.w, ${THREEFRY.parity}u ^ key.x ^ key.y ^ key.z ^ key.w);
  var x = counter + key;
${lines(Array.from({ length: THREEFRY.rounds }), (_, index) => round(index))}
  return x;
}

fn secondaryId(words: vec2u) -> vec2u { return vec2u(words.x, words.y | 0x80000000u); }
`;

export const variatesCode = wgsl`
// In (0, 1), with all 32 bits of resolution near 0.
fn uniform01(word: u32) -> f32 { return min((f32(word) + 0.5) * 0x1p-32f, 0x1.fffffep-1f); }

// An exponential variate, accurate at both ends: log() is not, near 1.
fn longExponential(word: u32, low: u32) -> f32 {
  let c = uniform01(~word);
  let small = c * (1.0 + c * (1.0 / 2.0 + c * (1.0 / 3.0 + c * (1.0 / 4.0 + c * (1.0 / 5.0 + c / 6.0)))));
  return select(-log((f32(word) + uniform01(low)) * 0x1p-32f), small, c < 0.0625);
}

fn exponential(word: u32) -> f32 { return longExponential(word, 0x80000000u); }

fn normalPair(words: vec2u) -> vec2f { return sqrt(2.0 * exponential(words.x)) * phasor(uniform01(words.y)); }
`;
