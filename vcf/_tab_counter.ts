import { kernels } from "../internal/kernels.ts";

/** Counts the tabs of lines, which is how a reader knows that no sample is lost. */
export class TabCounter {
  count(bytes: Uint8Array, from: number, to: number): number {
    return kernels.countTabs(bytes, from, to);
  }
}
