import { accessSync, constants, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

let root: string | undefined;

function chooseRoot(): string {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ritus');
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    const folder = mkdtempSync(join(tmpdir(), 'ritus-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }
}

/** A path in the user's cache, or, where that cannot be written, in a folder that lasts as long as this process. */
export function cachePath(name: string): string {
  root ??= chooseRoot();
  return join(root, name);
}
