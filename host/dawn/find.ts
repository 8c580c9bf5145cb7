// Finds adapters through Dawn. It runs inside the GPU process, whose environment host/dawn/drivers.ts has set.

import { RunError } from '../../src/errors.ts';
import type { Adapter, FoundAdapter } from '../webgpu/device.ts';

const NATIVE_BACKEND = { darwin: 'metal', win32: 'd3d12' }[process.platform as string] ?? 'vulkan';
const SOFTWARE = /llvmpipe|softpipe|swiftshader|software|basic render/i;

/** Dawn hangs or crashes if one of these is collected. */
const instances: GPU[] = [];

async function request(backend: string, name?: string): Promise<GPUAdapter | null> {
  const { create, globals } = await import('webgpu').catch((error: Error) => {
    throw new RunError(`WebGPU (Dawn) did not load: ${error.message.split('\n')[0]}. On Linux it needs glibc 2.34.`);
  });
  Object.assign(globalThis, globals);
  const instance = create([`backend=${backend}`, ...(name ? [`adapter=${name}`] : [])]);
  instances.push(instance);
  const featureLevel = backend === 'opengles' ? 'compatibility' : 'core';
  return instance.requestAdapter({ featureLevel, powerPreference: 'high-performance' });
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

async function adaptersOn(backend: string): Promise<FoundAdapter[]> {
  const found: FoundAdapter[] = [];
  for (const name of await namesOn(backend)) {
    const handle = await request(backend, name).catch(() => null);
    if (handle) found.push({ name, backend, software: handle.info.isFallbackAdapter || SOFTWARE.test(name), handle });
  }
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
export async function findAdapters(all: boolean): Promise<FoundAdapter[]> {
  const found = await adaptersOn(NATIVE_BACKEND);
  if (process.platform === 'linux' && (all || found.every(({ software }) => software))) {
    const native = found.some(({ software }) => !software);
    // OpenGL would offer the same cards again, under other names.
    found.push(...(await adaptersOn('opengles')).filter(({ software }) => software || !native));
  }
  found.sort((a, b) => rank(a) - rank(b));
  return found.filter(({ name }, i) => found.findIndex((other) => other.name === name) === i);
}
