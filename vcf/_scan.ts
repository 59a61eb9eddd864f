import { CR, LF, TAB } from "../internal/ascii.ts";

/**
 * Returns the place of the first LF or CR from `from`, or `to` if there is none. Puts the number
 * of tabs before it in `tabs[0]`.
 */
export function scanTabbedLine(
  bytes: Uint8Array,
  from: number,
  to: number,
  tabs: Int32Array,
): number {
  let count = 0;
  for (; from < to; from++) {
    const byte = bytes[from]!;
    if (byte > CR) continue;
    if (byte === TAB) count++;
    else if (byte === LF || byte === CR) break;
  }
  tabs[0] = count;
  return from;
}
