/** Divergent loops, masked atomics, scattered stores and the built-in functions that the kernels use. */
export const selfCheckCode = `
@group(0) @binding(0) var<storage, read_write> words: array<atomic<u32>>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let i = invocation.x;
  var sum = 0u;
  for (var k = 1u; k <= i % 7u + 1u; k++) { sum += k; }
  atomicStore(&words[1u + 3u * i], sum);
  let x = f32(i);
  atomicStore(&words[2u + 3u * i], bitcast<u32>(exp(-x / 16.0) * log(x + 2.0) + round(x / 3.0) * inverseSqrt(x + 1.0)));
  if (i % 3u == 0u) { atomicStore(&words[3u + 3u * i], atomicAdd(&words[0], 1u)); }
}
`;
