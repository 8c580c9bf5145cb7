// The browser's adapter, or why there is none.

import { RunError } from '../../src/errors.ts';
import { type FoundAdapter, isSoftware } from '../webgpu/device.ts';

export async function findAdapter(): Promise<FoundAdapter> {
  if (!isSecureContext) {
    throw new RunError(
      'Browsers offer WebGPU only to pages from https, localhost or a file. Save this page and open the file.',
    );
  }
  if (!navigator.gpu)
    throw new RunError('This browser has no WebGPU in its workers. A recent Chrome, Edge, Firefox or Safari may.');
  const request = (featureLevel: string) =>
    navigator.gpu.requestAdapter({ featureLevel, powerPreference: 'high-performance' });
  const handle = (await request('core')) ?? (await request('compatibility'));
  if (!handle) {
    throw new RunError(
      'This browser offers no WebGPU adapter: graphics acceleration is off, or it does not trust the driver. ' +
        'In Chrome, chrome://gpu says which, and on Linux chrome://flags/#enable-unsafe-webgpu may be needed.',
    );
  }
  // Browsers tell as little as the maker and the architecture.
  const { vendor, architecture, device, description } = handle.info;
  const name = description || [vendor, architecture, device].filter(Boolean).join(' ') || 'An unnamed adapter';
  const software = isSoftware(handle, `${name} ${architecture}`);
  return { name, backend: 'browser', software, handle, cores: navigator.hardwareConcurrency || 2 };
}
