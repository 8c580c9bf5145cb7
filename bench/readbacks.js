// Counts the times that the host waits for the device during one batch, with the sizes that a graphics card gets.
// Usage: node bench/readbacks.js [deck] [queue size]

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { systemDrivers } from '../dist/host/dawn/drivers.js';
import { findAdapters } from '../dist/host/dawn/find.js';
import { loadDeck } from '../dist/host/load/deck.js';
import { prepare } from '../dist/host/load/prepare.js';
import { Gpu } from '../dist/host/webgpu/device.js';
import { HARDWARE, RangeRunner } from '../dist/host/webgpu/range.js';

const PRIMARIES = HARDWARE.batchSize;
const [deck = fileURLToPath(new URL('../examples/shower.yaml', import.meta.url)), queue = HARDWARE.queueSize] =
  process.argv.slice(2);

async function countReadBacks() {
  const { problem } = await prepare(await loadDeck(deck, [`beam.particles=${PRIMARIES}`]));
  const [adapter] = await findAdapters(false);
  const gpu = await Gpu.open(adapter);
  const runner = await RangeRunner.open(gpu, problem, { batchSize: PRIMARIES, queueSize: Number(queue), overlap: 1 });
  const read = gpu.read.bind(gpu);
  let readBacks = 0;
  gpu.read = (...request) => {
    readBacks++;
    return read(...request);
  };
  await runner.run({ first: 0, count: PRIMARIES });
  console.log(`${readBacks} read-backs for ${PRIMARIES} primaries on ${adapter.name}`);
  gpu.device.destroy();
}

// Drivers read their settings when the process starts.
if (process.env.RITUS_DRIVERS_SET) {
  await countReadBacks();
  process.exit(0);
}
const env = { ...systemDrivers()[0], RITUS_DRIVERS_SET: '1' };
const { status, stdout, stderr } = spawnSync(process.execPath, process.argv.slice(1), { env, encoding: 'utf8' });
process.stdout.write(status === 0 ? stdout : stderr);
process.exitCode = status ?? 1;
