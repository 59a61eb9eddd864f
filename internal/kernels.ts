import * as twins from "./twins/mod.ts";
import { wasm } from "./wasm.ts";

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

/** The hot loops. Each is described at its twin. */
export const kernels: typeof twins = Object.fromEntries(
  Object.entries(twins).map(([name, twin]) => [name, paired(name, twin as Kernel)]),
) as unknown as typeof twins;
