/** UTF-16 shows by its mark, or by the zero byte that it gives every ASCII character. */
export function encodingOf(head: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (const [index, byte] of head.subarray(0, 512).entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.max(...zeros) <= Math.min(head.length, 512) / 4) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
