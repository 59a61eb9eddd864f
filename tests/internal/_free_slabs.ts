import { releaseSlab, takeSlab } from "../../internal/slabs.ts";
import { wasm } from "../../internal/wasm.ts";

/** Counts the slabs in the kernels' memory that nothing holds. */
export function freeSlabs() {
  const taken = [];
  for (let slab; (slab = takeSlab()).buffer === wasm.memory;) taken.push(slab);
  taken.toReversed().forEach(releaseSlab);
  return taken.length;
}
