// Reading the JSON documents that Ritus stores, each of which names its format and version.

import * as z from 'zod';
import { InputError } from '../errors.ts';

const header = z.object({ format: z.string(), version: z.number() });

/** Checks the document against the schema but returns it whole, with any keys that a later release has added. */
export function parseStored<T>(text: string, path: string, format: string, schema: z.ZodType<T>): T {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw new InputError(`${path} is damaged: it is not complete JSON.`);
  }
  const found = header.safeParse(document).data;
  if (found?.format !== format) throw new InputError(`${path} is not a ${format} file.`);
  if (found.version > 1) {
    throw new InputError(`${path} has format version ${found.version}, from a newer Ritus. Update Ritus to read it.`);
  }
  const issue = schema.safeParse(document).error?.issues[0];
  if (issue) throw new InputError(`${path} is damaged at ${issue.path.join('.')}: ${issue.message}`);
  return document as T;
}
