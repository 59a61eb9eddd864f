import { OTHERS_HEX } from "./others.generated.ts";
import { instantiate, pairAll, type Wasm, wasm } from "./wasm.ts";

function addOthers(): Wasm | undefined {
  return wasm && instantiate(OTHERS_HEX, wasm);
}

/** The basic kernels and all others. */
export const wholeWasm: Wasm | undefined = /* @__PURE__ */ addOthers();

/**
 * Returns functions from `twins/` that run as SIMD where they can. A twin says what its kernel
 * does, and the sequences and qualities given to it are checked ASCII.
 */
export function kernelsOf<Twins extends object>(twins: Twins): Twins {
  return pairAll(wholeWasm, twins);
}
