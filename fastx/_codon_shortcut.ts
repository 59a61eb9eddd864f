import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { translatePlain } from "../internal/twins/codons.ts";
import { wasm } from "../internal/wasm.ts";
import type { Shortcut, Translator } from "../sequence/translator.ts";

const kernels = /* @__PURE__ */ kernelsOf({ translatePlain });

/** The bases that the kernel takes at a time. */
const BLOCK = 48;

/** Returns the SIMD way through plain bases. Without SIMD the translator's own loop is quickest. */
export function codonShortcut(translator: Translator, slabs: Slabs): Shortcut | undefined {
  const [plus, minus, stage] = [slabs.bytes(64), slabs.bytes(64), slabs.bytes(BLOCK * 1024)];
  const memory = wasm?.memory;
  if (plus.buffer !== memory) return undefined;
  plus.set(translator.plainResidues(false));
  minus.set(translator.plainResidues(true));
  return (bytes, at, end, to, isMinus) => {
    if (end - at < BLOCK) return at;
    const residues = isMinus ? minus : plus;
    if (bytes.buffer === memory) return kernels.translatePlain(bytes, at, end, to, residues);
    // A held record lies out of the kernel's reach. It is brought over in parts that start small,
    // so that little is copied in vain within a run of N.
    for (let size = BLOCK; end - at >= BLOCK; size = Math.min(size * 4, stage.length)) {
      const part = bytes.subarray(at, Math.min(at + size, end));
      stage.set(part);
      const done = kernels.translatePlain(stage, 0, part.length, 0, residues);
      bytes.set(stage.subarray(0, done / 3), to);
      at += done;
      to += done / 3;
      if (done < size) break;
    }
    return at;
  };
}
