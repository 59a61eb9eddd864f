/** The adaptive arithmetic coder of CRAM 3.1 (CRAM codecs, section 4). */

import { decompressWhole } from "../../../compress/whole.ts";
import { Cursor, Damage } from "../cursor.ts";
import { Models, RangeDecoder } from "./range_coder.ts";
import { decodeFrame, ORDER_1, RUNS, STORED } from "./transforms.ts";

const BZIP2 = 4;

export function decodeArithmetic(data: Uint8Array, most: number): Promise<Uint8Array> {
  return decodeFrame(new Cursor(data, "arithmetic-coded data"), most, (input, size, flags) => {
    if (flags & STORED || size === 0) return input.take(size);
    if (flags & BZIP2) return decodeBzip2(input, new Uint8Array(size));
    return decodeSymbols(input, size, flags);
  });
}

async function decodeBzip2(input: Cursor, output: Uint8Array): Promise<Uint8Array> {
  if (await decompressWhole("bzip2", input.take(input.left), output)) return output;
  throw new Damage(`bzip2 data does not hold the ${output.length} bytes that it states`);
}

function decodeSymbols(input: Cursor, size: number, flags: number): Uint8Array {
  const symbols = input.byte() || 256;
  const contextMask = flags & ORDER_1 ? 255 : 0;
  const literals = new Models(symbols, contextMask + 1);
  const runs = flags & RUNS ? new Models(4, 258) : undefined;
  const decoder = new RangeDecoder(input);
  const output = new Uint8Array(size);
  for (let at = 0, symbol = 0; at < size;) {
    output[at++] = symbol = decoder.decode(literals, symbol & contextMask);
    if (!runs) continue;
    // A run's length comes in parts of up to 3. The second and the later ones have their own models.
    for (let part = 3, context = symbol; part === 3; context = context < 256 ? 256 : 257) {
      part = decoder.decode(runs, context);
      if (at + part > size) throw new Damage("a run is longer than its block");
      for (let i = 0; i < part; i++) output[at++] = symbol;
    }
  }
  return output;
}
