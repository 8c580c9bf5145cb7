// Why WebGPU does not start, and what to do about it on this kind of system.

import type { Adapter } from '../webgpu/device.ts';

type Platform = NodeJS.Platform;

const CONTAINER = 'a container of Debian 12, Ubuntu 22.04 or later';

function cureForLoading(reason: string, platform: Platform): string {
  if (/Cannot find package/.test(reason)) return 'Install the dependencies again, with `npm ci` in a clone.';
  if (/Cannot find module/.test(reason)) return 'It is built only for Linux, macOS and Windows, on x64 and arm64.';
  if (/addons? (is|are) disabled/.test(reason)) return 'Start Node without --no-addons, which may be in NODE_OPTIONS.';
  if (platform === 'darwin') return 'It is built for macOS 26, and cannot load before macOS 15.';
  if (platform === 'win32')
    return "It needs Microsoft's Visual C++ Redistributable, which must be installed separately.";
  if (/GLIBCXX_|CXXABI_|libstdc\+\+\.so[.\d]*: cannot open/.test(reason)) {
    return (
      'It needs the libstdc++ of GCC 12 or later, which RHEL, Rocky and Alma 9 lack. Put a newer one on ' +
      `LD_LIBRARY_PATH (on a cluster, load a GCC module), or use ${CONTAINER}.`
    );
  }
  if (/GLIBC_|ld-linux|Error relocating/.test(reason)) return `It needs glibc 2.34 or later: use ${CONTAINER}.`;
  return '';
}

export function describeLoadFailure({ message }: Error, platform = process.platform): string {
  const reason = message.split('\n')[0].replace(/\.\s*$/, '');
  const cure = cureForLoading(reason, platform);
  return `WebGPU (Dawn) did not load: ${reason}. ${cure && `${cure} `}See docs/install.md.`;
}

/** Ends what the GPU process writes to standard error while it seeks adapters. */
export const SEARCH_END = '\nThe search for adapters has ended.\n';

export interface Complaints {
  rejections: string[];
  /** Mostly of drivers that are absent, which is no fault on a machine without a card. */
  others: string[];
}

/** What Dawn and the drivers wrote during that search. */
export function readComplaints(log: string): Complaints {
  const [rejections, others] = [new Set<string>(), new Set<string>()];
  for (const [, text, context] of log.matchAll(/^(?:Warning|Error): (.*?)\.?\r?$((?:\r?\n - .*)*)/gm)) {
    const backend = /While initializing adapter \(backend=BackendType::(\w+)/.exec(context)?.[1];
    if (backend) rejections.add(`Dawn rejected a ${backend} adapter, which it does not name: ${text}.`);
    else if (!/artificially reduced/.test(text)) others.add(`Dawn reports: ${text.replace(/\s+/g, ' ')}.`);
  }
  return { rejections: [...rejections], others: [...others] };
}

const GPU_ADVICE: Partial<Record<Platform, string>> = {
  linux:
    'For a graphics card, install the Vulkan loader (Debian and Ubuntu: libvulkan1) and a current driver: ' +
    "NVIDIA's own, or mesa-vulkan-drivers for AMD and Intel. The card must offer graphics, which most NVIDIA MIG " +
    'partitions do not. For containers, see docs/clusters.md.',
  darwin: 'Ritus uses Metal, whose driver is part of macOS. A virtual machine may offer none.',
  win32: "Ritus uses Direct3D 12: install the current driver of the card's maker.",
};
const LLVMPIPE_ADVICE =
  'Without a card, llvmpipe is the fastest adapter: install libegl1 libegl-mesa0 libgles2 libgl1-mesa-dri.';

/** What to install, or null where there is a hardware adapter. */
export function adviceFor(adapters: Adapter[], platform = process.platform): string | null {
  if (adapters.some(({ software }) => !software)) return null;
  const lacksLlvmpipe = platform === 'linux' && !adapters.some(({ name }) => /llvmpipe/i.test(name));
  return ['No hardware adapter was found.', GPU_ADVICE[platform], lacksLlvmpipe && LLVMPIPE_ADVICE]
    .filter(Boolean)
    .join(' ');
}
