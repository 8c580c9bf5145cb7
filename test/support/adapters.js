import { fork } from 'node:child_process';
import { once } from 'node:events';
import { listAdapters } from '../../host/dawn/adapters.ts';
import { swiftShaderDriver, systemDrivers } from '../../host/dawn/drivers.ts';

async function adapterNames() {
  // CI names the adapters, so that a missing one fails the tests instead of going untested.
  if (process.env.RITUS_TEST_ADAPTERS) return process.env.RITUS_TEST_ADAPTERS.split(',');
  const { adapters, advice } = await listAdapters();
  if (adapters.length === 0) throw new Error(`The tests need a WebGPU adapter. ${advice}`);
  return adapters.map(({ name }) => name);
}

/** Every adapter of this machine, the fastest first. */
export const ADAPTERS = await adapterNames();

/** Runs the kernel `main`. Its buffers are bound from 0: the uniform and the input, where given, then the output. */
export async function compute(adapter, job) {
  const [env] = /swiftshader/i.test(adapter) ? [...swiftShaderDriver(), process.env] : systemDrivers();
  const child = fork(new URL('compute-process.js', import.meta.url), [adapter], {
    env,
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.send(job);
  const [reply] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
  child.kill('SIGKILL');
  if (!reply?.bytes) throw new Error(reply?.error ?? `The process for ${adapter} died.`);
  return reply.bytes;
}
