import { BINDING } from '../../shaders/kernels/buffers.ts';
import { queuesPhotons } from '../../shaders/kernels/queue.ts';
import { buildProgram, type Kernel } from '../../shaders/program.ts';
import type { Problem } from '../../src/plan/problem.ts';
import type { Gpu } from './device.ts';

export type Buffers = Record<keyof typeof BINDING, GPUBuffer>;

export interface Kernels {
  pipeline(kernel: Kernel): GPUComputePipeline;
  bind(buffers: Omit<Buffers, 'tables'>): GPUBindGroup;
  maxRounds: number;
}

function bindingType(name: string): GPUBufferBindingType {
  if (name === 'job' || name === 'tables') return 'uniform';
  return name === 'input' ? 'read-only-storage' : 'storage';
}

export async function compileKernels(gpu: Gpu, problem: Problem): Promise<Kernels> {
  const { device } = gpu;
  const program = buildProgram(problem);
  const module = device.createShaderModule({ code: program.code });
  const bindings = Object.entries(BINDING);
  const groupLayout = device.createBindGroupLayout({
    entries: bindings.map(([name, binding]) => ({
      binding,
      visibility: GPUShaderStage.COMPUTE,
      buffer: { type: bindingType(name) },
    })),
  });
  const layout = device.createPipelineLayout({ bindGroupLayouts: [groupLayout] });
  const tables = gpu.write(gpu.uniform(program.tables.byteLength), program.tables);

  const pairs = problem.physics.pairs !== 'none';
  const photonBeam = problem.beam.species === 'photon';
  const used: Kernel[] = ['launch'];
  if (pairs || !photonBeam) used.push('moveLeptons', 'finishLeptons');
  if (pairs) used.push('movePhotons');
  if (photonBeam || queuesPhotons(problem)) used.push('finishPhotons');
  const compile = (entryPoint: Kernel) =>
    device.createComputePipelineAsync({ layout, compute: { module, entryPoint } });
  const pipelines = await Promise.all(used.map(compile));

  return {
    pipeline: (kernel) => pipelines[used.indexOf(kernel)],
    bind(buffers) {
      const all: Record<string, GPUBuffer> = { ...buffers, tables };
      const entries = bindings.map(([name, binding]) => ({ binding, resource: { buffer: all[name] } }));
      return device.createBindGroup({ layout: groupLayout, entries });
    },
    maxRounds: program.maxRounds,
  };
}
