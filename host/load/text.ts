// The one place where bytes become text: byte-order marks, UTF-16, legacy code pages and line ends.

import { isUtf8 } from 'node:buffer';
import { type FileHandle, open } from 'node:fs/promises';
import { InputError } from '../../src/errors.ts';
import { encodingOf } from '../../src/formats/encoding.ts';

const CHUNK_BYTES = 1 << 16;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EISDIR: 'this is a folder. Name a file',
  EACCES: 'there is no permission to read it',
};

export function unreadable(path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code ? new InputError(`${path}: ${REASONS[code] ?? `it cannot be read (${message})`}.`) : error;
}

/** Bytes 0x80 to 0x9f; Node 20's own decoder reads them as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes that are not UTF-8 are read as Windows-1252. A wrong guess can garble a name, but never a digit. */
function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** Decodes successive chunks; an empty one ends the text. */
function chunkDecoder(head: Uint8Array): (chunk: Buffer) => string {
  const encoding = encodingOf(head);
  if (encoding !== 'utf-8') {
    const decoder = new TextDecoder(encoding);
    return (chunk) => decoder.decode(chunk, { stream: chunk.length > 0 });
  }
  let held: Buffer = Buffer.alloc(0);
  return (chunk) => {
    const bytes = Buffer.concat([held, chunk]);
    // Stops after an ASCII byte, so that no character is cut.
    const end = chunk.length > 0 ? bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length : bytes.length;
    held = bytes.subarray(end);
    return decodeLines(bytes.subarray(0, end));
  };
}

async function fill(file: FileHandle): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  while (filled < CHUNK_BYTES) {
    const { bytesRead } = await file.read(buffer, filled, CHUNK_BYTES - filled, null);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}

/** A file's text in pieces, without a byte-order mark and with \n for every line end. Throws InputError. */
export async function* streamText(path: string, maxBytes = Infinity): AsyncGenerator<string> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    let chunk = await fill(file);
    const decode = chunkDecoder(chunk);
    for (let bytes = 0, afterReturn = false; ; chunk = await fill(file)) {
      bytes += chunk.length;
      if (bytes > maxBytes) throw new InputError(`${path}: the file is larger than the limit of ${maxBytes} bytes.`);
      const text = decode(chunk);
      if (text.includes('\0')) throw new InputError(`${path}: this is not a text file. Save it as plain text (UTF-8).`);
      // Joined files have marks in the middle, and DOS ended a file with Ctrl-Z.
      const rest = afterReturn && text.startsWith('\n') ? text.slice(1) : text;
      yield rest.replace(/\r\n?/g, '\n').replaceAll('\ufeff', '').replaceAll('\x1a', '');
      afterReturn = text.endsWith('\r');
      if (chunk.length === 0) return;
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    await file?.close();
  }
}

/** A whole file, decoded as by `streamText`. */
export async function readText(path: string, maxBytes: number): Promise<string> {
  let text = '';
  for await (const piece of streamText(path, maxBytes)) text += piece;
  return text;
}
