import { DeviceError } from '../../src/errors.ts';
import type { Adapter } from '../webgpu/device.ts';
import { adviceFor } from './advice.ts';
import { type GpuProcess, startGpuProcess } from './child.ts';
import { type Environment, swiftShaderDriver, systemDrivers } from './drivers.ts';

export interface AdapterList {
  /** The preferred one comes first. */
  adapters: Adapter[];
  /** Why there are no more: what Dawn rejected, and what it could not load or open. */
  problems: string[];
  /** What to do; null where there is a hardware adapter. */
  advice: string | null;
}

async function using<T>(environment: Environment, use: (child: GpuProcess) => Promise<T>): Promise<T> {
  const child = startGpuProcess(environment);
  return use(child).finally(child.close);
}

/** The adapters that these environments offer; the later ones are for when the first fails to open an adapter. */
async function listIn(environments: Environment[], tryEach: boolean): Promise<Omit<AdapterList, 'advice'>> {
  const { adapters, rejections, others } = await using(environments[0], (child) => child.find(true));
  const faults = await Promise.all(
    adapters.map(async ({ name, fault }) => {
      if (fault || !tryEach) return fault;
      const open = (child: GpuProcess) => child.find(true).then(() => child.call({ kind: 'try', adapter: name }));
      return using(environments[0], open).then(
        () => undefined,
        // llvmpipe has another name with narrower vectors, where runs go on should the wide ones fail.
        (error) => (environments[1] && /llvmpipe/.test(name) ? undefined : `${name} does not open. ${error.message}`),
      );
    }),
  );
  const usable = adapters.filter((_, index) => !faults[index]);
  const lacksHardware = adapters.every(({ software }) => software);
  return {
    adapters: usable.map(({ name, backend, software }) => ({ name, backend, software })),
    problems: [...faults.flatMap((fault) => fault ?? []), ...rejections, ...(lacksHardware ? others : [])],
  };
}

/** With `tryEach`, every adapter is opened once, and those that fail are among the problems. */
export async function surveyAdapters(tryEach: boolean): Promise<AdapterList> {
  const swiftShader = swiftShaderDriver();
  const [system, spare] = await Promise.allSettled([
    listIn(systemDrivers(), tryEach),
    ...(swiftShader.length > 0 ? [listIn(swiftShader, tryEach)] : []),
  ]);
  // Where Dawn itself does not load, no driver would help.
  if (system.status === 'rejected' && !(system.reason instanceof DeviceError)) {
    return { adapters: [], problems: [], advice: system.reason.message };
  }
  const own = system.status === 'fulfilled' ? system.value : { adapters: [], problems: [system.reason.message] };
  const added =
    spare?.status === 'fulfilled' ? spare.value.adapters.filter(({ name }) => /swiftshader/i.test(name)) : [];
  const adapters = [...new Map([...own.adapters, ...added].map((adapter) => [adapter.name, adapter])).values()];
  return { adapters, problems: own.problems, advice: adviceFor(adapters) };
}

export const listAdapters = (): Promise<AdapterList> => surveyAdapters(false);
