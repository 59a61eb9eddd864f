import { BASIC_HEX } from "./basic.generated.ts";
import { fromHex } from "./hex.ts";

/** Compiled kernels and their memory, which never grows, so views of it stay valid. */
export interface Wasm {
  functions: Record<string, (...args: number[]) => number>;
  memory: ArrayBuffer;
  /** What another module imports to share the memory. */
  env: { memory: WebAssembly.Memory };
}

/**
 * Returns `undefined` where the runtime has no WebAssembly SIMD or forbids compiling. Call it as a
 * module loads, because that is the only time workerd allows it.
 */
export function instantiate(hex: string, shared?: Wasm): Wasm | undefined {
  try {
    const module = new WebAssembly.Module(fromHex(hex));
    const { memory, ...functions } =
      new WebAssembly.Instance(module, { env: shared?.env ?? {} }).exports;
    const env = { memory: memory as WebAssembly.Memory };
    return {
      functions: { ...shared?.functions, ...functions as Wasm["functions"] },
      memory: env.memory.buffer as ArrayBuffer,
      env,
    };
  } catch {
    return undefined;
  }
}

/** The kernels of `assembly/basic.ts`, whose memory all others share. */
export const wasm: Wasm | undefined = instantiate(BASIC_HEX);

type Kernel = (...args: (number | ArrayBufferView)[]) => number;

/** A kernel runs as SIMD when all its arrays lie in slabs, and as its twin otherwise. */
function paired({ functions, memory }: Wasm, name: string, twin: Kernel): Kernel {
  const simd = functions[name]!;
  const numbers = [0, 0, 0, 0, 0, 0, 0, 0];
  return (...args) => {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i]!;
      if (typeof arg === "number") numbers[i] = arg;
      else if (arg.buffer === memory) numbers[i] = arg.byteOffset;
      else return twin(...args);
    }
    return simd(...numbers);
  };
}

/** Pairs functions from `twins/` with the kernels of the same names. */
export function pairAll<Twins extends object>(compiled: Wasm | undefined, twins: Twins): Twins {
  if (!compiled) return twins;
  const pairs = Object.entries(twins).map(([name, twin]) => [name, paired(compiled, name, twin)]);
  return Object.fromEntries(pairs);
}

/** Like `kernelsOf`, for code that reads or writes FASTA and FASTQ: a bundle gets no other kernel. */
export function basicKernelsOf<Twins extends object>(twins: Twins): Twins {
  return pairAll(wasm, twins);
}
