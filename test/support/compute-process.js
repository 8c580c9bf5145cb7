// Runs test kernels on one adapter, in a process with that adapter's environment.

import { findAdapters } from '../../dist/host/dawn/find.js';
import { Gpu } from '../../dist/host/webgpu/device.js';

const opening = findAdapters(true).then((found) => {
  const adapter = found.find(({ name }) => name.toLowerCase().includes(process.argv[2].toLowerCase()));
  return Gpu.open(adapter);
});

process.on('message', async ({ code, uniform, input, texture, outputBytes, workgroups }) => {
  try {
    const gpu = await opening;
    const buffers = [
      uniform && gpu.write(gpu.uniform(uniform.byteLength), uniform),
      input && gpu.write(gpu.storage(input.byteLength), input),
      gpu.storage(outputBytes),
    ];
    const textures = texture ? [gpu.texture(texture)] : [];
    process.send({ bytes: await gpu.compute(code, buffers.filter(Boolean), workgroups, textures) });
  } catch (error) {
    process.send({ error: error.message });
  }
});
