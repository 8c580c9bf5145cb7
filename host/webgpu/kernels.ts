import { BINDING } from '../../shaders/kernels/buffers.ts';
import { buildProgram, type Kernel } from '../../shaders/program.ts';
import { shareProgram } from '../../shaders/shared-program.ts';
import { queuesPhotons } from '../../shaders/tally/photons.ts';
import type { EngineProblem } from '../../src/engine.ts';
import { followsPhotons } from '../../src/plan/problem.ts';
import type { Gpu } from './device.ts';

type Buffers = Record<keyof typeof BINDING, GPUBuffer>;

export interface Kernels {
  /** One that few runs need is compiled when it is first asked for. */
  pipeline(kernel: Kernel): GPUComputePipeline;
  bind(buffers: Omit<Buffers, 'tables'>): GPUBindGroup;
  maxRounds: number;
}

interface Compiled {
  groupLayout: GPUBindGroupLayout;
  pipeline: Kernels['pipeline'];
}

/** After the program's own. Only shared kernels read it. */
const BINDINGS = { ...BINDING, numbers: Math.max(...Object.values(BINDING)) + 1 };
/** A scan may alternate among a few models. */
const KEPT_PROGRAMS = 16;
/** By their code, the oldest first. */
const compiledOn = new WeakMap<Gpu, Map<string, Compiled>>();

function bindingType(name: string): GPUBufferBindingType {
  if (name === 'job' || name === 'tables' || name === 'numbers') return 'uniform';
  return name === 'input' ? 'read-only-storage' : 'storage';
}

function kernelsUsedBy(problem: EngineProblem): Kernel[] {
  const pairs = problem.physics.pairs !== 'none';
  const photonBeam = problem.beam.species === 'photon';
  const used: Kernel[] = ['launch'];
  if (pairs || !photonBeam) used.push(problem.pushing === 'averaged' ? 'glideLeptons' : 'moveLeptons', 'finishLeptons');
  if (followsPhotons(problem)) used.push('movePhotons');
  if (photonBeam || queuesPhotons(problem)) used.push('finishPhotons');
  return used;
}

async function compile({ device }: Gpu, code: string, used: Kernel[], textures: number[]): Promise<Compiled> {
  const module = device.createShaderModule({ code });
  const visibility = GPUShaderStage.COMPUTE;
  const entries: GPUBindGroupLayoutEntry[] = Object.entries(BINDINGS).map(([name, binding]) => ({
    binding,
    visibility,
    buffer: { type: bindingType(name) },
  }));
  for (const binding of textures) entries.push({ binding, visibility, texture: { sampleType: 'unfilterable-float' } });
  const groupLayout = device.createBindGroupLayout({ entries });
  const layout = device.createPipelineLayout({ bindGroupLayouts: [groupLayout] });
  const describe = (entryPoint: Kernel) => ({ layout, compute: { module, entryPoint } });
  const ready = await Promise.all(used.map((kernel) => device.createComputePipelineAsync(describe(kernel))));
  const pipelines = new Map(used.map((kernel, index) => [kernel, ready[index]]));
  return {
    groupLayout,
    pipeline(kernel) {
      const pipeline = pipelines.get(kernel) ?? device.createComputePipeline(describe(kernel));
      pipelines.set(kernel, pipeline);
      return pipeline;
    },
  };
}

async function compileOnce(gpu: Gpu, code: string, used: Kernel[], textures: number[]): Promise<Compiled> {
  const kept = compiledOn.get(gpu) ?? new Map<string, Compiled>();
  const key = `${used} ${code}`;
  const compiled = kept.get(key) ?? (await compile(gpu, code, used, textures));
  compiledOn.set(gpu, kept.set(key, compiled));
  for (const old of [...kept.keys()].slice(0, -KEPT_PROGRAMS)) kept.delete(old);
  return compiled;
}

export async function compileKernels(gpu: Gpu, problem: EngineProblem): Promise<Kernels> {
  const program = buildProgram(problem);
  const shared = problem.sharesKernels ? shareProgram(program.code, BINDINGS.numbers) : null;
  const textures = program.textures.map((texture) => ({ binding: texture.binding, resource: gpu.texture(texture) }));
  const { code } = shared ?? program;
  const { groupLayout, pipeline } = await compileOnce(
    gpu,
    code,
    kernelsUsedBy(problem),
    textures.map(({ binding }) => binding),
  );
  const [tables, numbers] = [program.tables, shared?.numbers ?? new Uint32Array(4)].map((data) =>
    gpu.write(gpu.uniform(data.byteLength), data),
  );
  return {
    pipeline,
    bind(buffers) {
      const all: Record<string, GPUBuffer> = { ...buffers, tables, numbers };
      const entries = Object.entries(BINDINGS).map(([name, binding]) => ({ binding, resource: { buffer: all[name] } }));
      return gpu.device.createBindGroup({ layout: groupLayout, entries: [...entries, ...textures] });
    },
    maxRounds: program.maxRounds,
  };
}
