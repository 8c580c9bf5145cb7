import type { Adapter } from '../webgpu/device.ts';
import { startGpuProcess } from './child.ts';
import { swiftShaderDriver, systemDrivers } from './drivers.ts';

const GPU_ADVICE =
  process.platform === 'linux'
    ? 'For a graphics card, install the Vulkan loader (Debian and Ubuntu: libvulkan1) and its driver: ' +
      "NVIDIA's own, or mesa-vulkan-drivers for AMD and Intel. In a container, see docs/clusters.md."
    : "For a graphics card, install its maker's current driver.";
const LLVMPIPE_ADVICE =
  ' Without one, llvmpipe is the fastest adapter: install libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri.';

/** What to install, or null where there is a hardware adapter. */
export function adviceFor(adapters: Adapter[]): string | null {
  if (adapters.some(({ software }) => !software)) return null;
  const lacksLlvmpipe = process.platform === 'linux' && !adapters.some(({ name }) => /llvmpipe/i.test(name));
  return `No hardware adapter was found. ${GPU_ADVICE}${lacksLlvmpipe ? LLVMPIPE_ADVICE : ''}`;
}

/** The preferred adapter comes first. */
export async function listAdapters(): Promise<{ adapters: Adapter[]; advice: string | null }> {
  const failures = new Set<string>();
  const lists = await Promise.all(
    [systemDrivers()[0], ...swiftShaderDriver()].map(async (environment, index) => {
      const child = startGpuProcess(environment);
      try {
        const found = await child.call<Adapter[]>({ kind: 'find', all: true });
        return index === 0 ? found : found.filter(({ name }) => /swiftshader/i.test(name));
      } catch (error) {
        failures.add((error as Error).message);
        return [];
      } finally {
        await child.close();
      }
    }),
  );
  const adapters = [...new Map(lists.flat().map((adapter) => [adapter.name, adapter])).values()];
  const advice = adviceFor(adapters);
  return { adapters, advice: advice && [...failures, advice].join(' ') };
}
