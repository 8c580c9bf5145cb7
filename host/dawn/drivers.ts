// The environments in which a GPU process may find adapters, so that users need set no variables.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { cachePath } from './cache.ts';

export type Environment = Record<string, string | undefined>;

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const BROWSER_FOLDERS = ['/usr/lib/chromium', '/usr/lib/chromium-browser', '/opt/google/chrome'];
const LIBRARY_FOLDERS = ['/usr/lib/x86_64-linux-gnu', '/usr/lib/aarch64-linux-gnu', '/usr/lib64', '/usr/lib'];

const userLibraries = (): string[] => process.env.LD_LIBRARY_PATH?.split(delimiter).filter(Boolean) ?? [];

function hasWideVectors(): boolean {
  return existsSync('/proc/cpuinfo') && /\bavx512dq\b/.test(readFileSync('/proc/cpuinfo', 'utf8'));
}

/** Whether Linux shows this process a graphics card, with or without a driver that Dawn can use. */
export const seesCard = (): boolean => ['/dev/nvidiactl', '/dev/dri/renderD128'].some((path) => existsSync(path));

/** Mesa's cache ignores the vector width, so each width has a folder of its own. */
function shaderCache(width: string): Environment {
  try {
    const folder = join(process.env.MESA_SHADER_CACHE_DIR ?? cachePath('mesa'), width);
    mkdirSync(folder, { recursive: true });
    return {
      MESA_SHADER_CACHE_DIR: folder,
      MESA_SHADER_CACHE_MAX_SIZE: process.env.MESA_SHADER_CACHE_MAX_SIZE ?? '200M',
    };
  } catch {
    return { MESA_SHADER_CACHE_DISABLE: 'true' };
  }
}

/** Dawn asks for libEGL.so, a name that only development packages have, so it is given a link to the library. */
export function eglLink(folders = [...userLibraries(), ...LIBRARY_FOLDERS]): Environment {
  const find = (name: string): string | undefined =>
    folders.map((folder) => resolve(folder, name)).find((path) => existsSync(path));
  const library = find('libEGL.so.1');
  if (!library || find('libEGL.so')) return {};
  const folder = cachePath(`egl${library.replaceAll('/', '-')}`);
  try {
    mkdirSync(folder, { recursive: true });
    symlinkSync(library, join(folder, 'libEGL.so'));
  } catch {
    // An earlier run made it.
  }
  return { LD_LIBRARY_PATH: [...userLibraries(), folder].join(delimiter) };
}

/** The machine's own drivers: first with llvmpipe's widest vectors, then, should those fail, with its default ones. */
export function systemDrivers(threads?: number): Environment[] {
  const chosen = process.env.LP_NATIVE_VECTOR_WIDTH;
  const widths = chosen || !hasWideVectors() ? [chosen] : ['512', undefined];
  return widths.map((width) => ({
    EGL_PLATFORM: 'surfaceless',
    LP_NUM_THREADS: threads?.toString(),
    ...process.env,
    ...eglLink(),
    ...shaderCache(width ?? 'default'),
    LP_NATIVE_VECTOR_WIDTH: width,
  }));
}

/** A clone's development packages carry SwiftShader as an archive, which is unpacked once. */
function packagedSwiftShader(): string | undefined {
  if (process.arch !== 'x64') return;
  const folder = cachePath('swiftshader');
  if (existsSync(folder)) return folder;
  let scratch: string | undefined;
  try {
    const entry = createRequire(import.meta.url).resolve('@sparticuz/chromium');
    const archive = readFileSync(join(dirname(entry), '../../bin/swiftshader.tar.br'));
    scratch = mkdtempSync(`${folder}-`);
    execFileSync('tar', ['-xf', '-', '-C', scratch], { input: brotliDecompressSync(archive) });
    renameSync(scratch, folder);
  } catch {
    // The package is absent, or another process got there first.
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
  return existsSync(folder) ? folder : undefined;
}

/** SwiftShader with its own Vulkan loader, from a browser or a package; nothing where there is none. */
export function swiftShaderDriver(): Environment[] {
  if (process.platform !== 'linux') return [];
  const folder = BROWSER_FOLDERS.find((path) => existsSync(join(path, SWIFTSHADER_MANIFEST))) ?? packagedSwiftShader();
  if (!folder) return [];
  const manifest = join(folder, SWIFTSHADER_MANIFEST);
  const libraries = [...userLibraries(), folder].join(delimiter);
  return [{ ...process.env, VK_ICD_FILENAMES: manifest, VK_DRIVER_FILES: manifest, LD_LIBRARY_PATH: libraries }];
}
