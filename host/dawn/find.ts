// Finds adapters through Dawn. It runs inside the GPU process, whose environment host/dawn/drivers.ts has set.

import { availableParallelism } from 'node:os';
import { RunError } from '../../src/errors.ts';
import { type Adapter, type FoundAdapter, isSoftware } from '../webgpu/device.ts';
import { describeLoadFailure } from './advice.ts';

export interface ListedAdapter extends Adapter {
  /** Why it must not be opened. */
  fault?: string;
}

const NATIVE_BACKEND = { darwin: 'metal', win32: 'd3d12' }[process.platform as string] ?? 'vulkan';

/** Dawn hangs or crashes if one of these is collected. */
const instances: GPU[] = [];

type Found = FoundAdapter & ListedAdapter;

async function request(backend: string, name?: string, lowPower = false): Promise<GPUAdapter | null> {
  const { create, globals } = await import('webgpu').catch((error: Error) => {
    throw new RunError(describeLoadFailure(error));
  });
  Object.assign(globalThis, globals);
  const instance = create([`backend=${backend}`, ...(name ? [`adapter=${name}`] : [])]);
  instances.push(instance);
  const featureLevel = backend === 'opengles' ? 'compatibility' : 'core';
  return instance.requestAdapter({ featureLevel, powerPreference: lowPower ? 'low-power' : 'high-performance' });
}

/** Dawn has no call that lists adapters, but names them all when asked for one that does not exist. */
async function namesOn(backend: string): Promise<string[]> {
  try {
    await request(backend, '?');
    return [];
  } catch (error) {
    if (error instanceof RunError) throw error;
    const listed = [...String(error).matchAll(/backend: '([^']*)', name: '(.*)'/g)];
    return [...new Set(listed.filter((match) => match[1] === backend).map((match) => match[2]))];
  }
}

/** An adapter gives its name in lower case, with dashes for all but letters and digits. */
const lettersOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** Dawn takes the first adapter whose name contains the text: "RTX 4070" may get an RTX 4070 Ti. */
async function openByName(backend: string, name: string, names: string[]): Promise<Found[]> {
  const otherThanAsked = ({ info }: GPUAdapter): string | undefined =>
    lettersOf(info.device) === lettersOf(name)
      ? undefined
      : (names.find((other) => lettersOf(other) === lettersOf(info.device)) ?? info.device);
  let handle = await request(backend, name).catch(() => null);
  // That preference lists the adapters in another order.
  if (handle && otherThanAsked(handle)) handle = await request(backend, name, true).catch(() => handle);
  if (!handle) return [];
  const other = otherThanAsked(handle);
  const fault =
    other &&
    `${name} cannot be chosen: asked for it, Dawn opens ${other}. Hide that one from the process to use this one.`;
  return [{ name, backend, software: isSoftware(handle, name), handle, cores: availableParallelism(), fault }];
}

async function adaptersOn(backend: string): Promise<Found[]> {
  const names = await namesOn(backend);
  const found: Found[] = [];
  for (const name of names) found.push(...(await openByName(backend, name, names)));
  if (found.length < 2) return found;
  const fastest = (await request(backend))?.info.device;
  return found.sort((a, b) => Number(b.handle.info.device === fastest) - Number(a.handle.info.device === fastest));
}

/** Hardware, then llvmpipe (through OpenGL ES before Vulkan), then any other. */
function rank({ name, backend, software }: Adapter): number {
  if (!software) return 0;
  return /llvmpipe/i.test(name) ? (backend === 'opengles' ? 1 : 2) : 3;
}

/** The preferred adapter comes first. Unless `all` are wanted, a native hardware adapter ends the search. */
export async function findAdapters(all: boolean): Promise<Found[]> {
  const found = await adaptersOn(NATIVE_BACKEND);
  if (process.platform === 'linux' && (all || found.every(({ software }) => software))) {
    const native = found.some(({ software }) => !software);
    // OpenGL would offer the same cards again, under other names.
    found.push(...(await adaptersOn('opengles')).filter(({ software }) => software || !native));
  }
  found.sort((a, b) => rank(a) - rank(b));
  return found.filter(({ name }, i) => found.findIndex((other) => other.name === name) === i);
}
