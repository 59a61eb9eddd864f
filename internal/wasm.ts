import { fromHex } from "./hex.ts";
import { KERNELS_HEX } from "./kernels.generated.ts";

/** The compiled kernels and their memory, which never grows, so views of it stay valid. */
export interface Wasm {
  functions: Record<string, (...args: number[]) => number>;
  memory: ArrayBuffer;
}

function instantiate(): Wasm | undefined {
  try {
    const { memory, ...functions } =
      new WebAssembly.Instance(new WebAssembly.Module(fromHex(KERNELS_HEX))).exports;
    return {
      functions: functions as Wasm["functions"],
      memory: (memory as WebAssembly.Memory).buffer as ArrayBuffer,
    };
  } catch {
    return undefined;
  }
}

/**
 * `undefined` where the runtime has no WebAssembly SIMD or forbids compiling. It is compiled as
 * the module loads, because that is the only time workerd allows it.
 */
export const wasm: Wasm | undefined = instantiate();

type Kernel = (...args: (number | ArrayBufferView)[]) => number;

/** A kernel runs as SIMD when all its arrays lie in slabs, and as its twin otherwise. */
function paired(name: string, twin: Kernel): Kernel {
  if (!wasm) return twin;
  const { memory } = wasm;
  const simd = wasm.functions[name]!;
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

/** Pairs some twins with their SIMD. A bundle then holds those twins, and not all of `kernels`. */
export function kernelsOf<Twins extends object>(twins: Twins): Twins {
  const pairs = Object.entries(twins).map(([name, twin]) => [name, paired(name, twin)]);
  return Object.fromEntries(pairs);
}
