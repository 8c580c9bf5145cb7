import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

export const describeMachine = () => ({
  processor: cpus()[0]?.model,
  cores: availableParallelism(),
  avx512: existsSync('/proc/cpuinfo') && readFileSync('/proc/cpuinfo', 'utf8').includes('avx512f'),
  node: process.version,
});
