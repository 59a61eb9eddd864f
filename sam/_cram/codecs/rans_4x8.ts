/** The rANS of CRAM 3.0: four states, topped up a byte at a time (CRAM codecs, section 2). */

import { Cursor, Damage } from "../cursor.ts";
import { clearFrequencies, decodeSymbols, forEachSymbol, setFrequencies } from "./rans.ts";

export function decodeRans4x8(data: Uint8Array, output: Uint8Array): Uint8Array {
  const input = new Cursor(data, "rANS data");
  const order = input.byte();
  if (order > 1 || input.uint32() !== data.length - 9 || input.uint32() !== output.length) {
    throw new Damage("rANS data disagrees with its block");
  }
  const readTable = (context: number): void => {
    const frequencies = new Uint32Array(256);
    forEachSymbol(input, (symbol) => frequencies[symbol] = input.itf8());
    setFrequencies(context, frequencies, 12);
  };
  clearFrequencies();
  if (order === 0) readTable(0);
  else forEachSymbol(input, readTable);
  return decodeSymbols(input, output, { order, lanes: 4, precision: 12, width: 8 });
}
