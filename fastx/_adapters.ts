import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { STRIDE } from "../internal/slots.ts";
import { findAdapter } from "../internal/twins/trim.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import { compileMotif } from "../sequence/motif.ts";
import { motifTable } from "./_motif_table.ts";
import type { TrimOptions } from "./trim_options.ts";

const kernels = /* @__PURE__ */ kernelsOf({ findAdapter });

interface Adapter {
  table: Uint8Array;
  length: number;
  /** The most mismatches by overlap, or -1 for one that is too short. */
  allowed: Int32Array;
}

/** The numbers that the kernel keeps for each record. */
const FOUND = 3;

/** A rate of 0.29 must allow 29 mismatches in 100, though the product falls just short. */
const ROUNDING = 1e-9;

/** Finds where the 3' adapter starts in each read of a batch. */
export class AdapterFinder {
  #byMate: Adapter[][];
  #found: Int32Array;

  constructor(options: TrimOptions, slabs: Slabs, mates: number) {
    const compileAll = (adapters: TrimOptions["adapter"] = []): Adapter[] =>
      [adapters].flat().map((adapter) => compile(adapter, options, slabs));
    this.#byMate = Array(mates).fill(compileAll(options.adapter));
    if (options.adapter2 !== undefined) this.#byMate[1] = compileAll(options.adapter2);
    this.#found = slabs.integers(BATCH_CAPACITY * FOUND);
  }

  search({ bytes, offsets, length: count }: Batch): void {
    this.#found.fill(0, 0, count * FOUND);
    const mates = this.#byMate.length;
    this.#byMate.forEach((adapters, mate) => {
      const [own, found] = [offsets.subarray(mate * STRIDE), this.#found.subarray(mate * FOUND)];
      for (const { table, length, allowed } of adapters) {
        kernels.findAdapter(bytes, own, count - mate, mates, table, length, allowed, found);
      }
    });
  }

  /** The bases from the start of a record's adapter to its end, or 0 if it has none. */
  tail(index: number): number {
    return this.#found[index * FOUND]!;
  }
}

function compile(adapter: string, options: TrimOptions, slabs: Slabs): Adapter {
  const { mismatchRate = 0.1, minOverlap = 3 } = options;
  const { length } = adapter;
  const allowed = slabs.integers(length + 1).fill(-1);
  // An N matches any base, so it is no evidence and earns no mismatches.
  for (let overlap = 1, telling = 0; overlap <= length; overlap++) {
    if (adapter[overlap - 1]!.toUpperCase() !== "N") telling++;
    if (overlap >= Math.min(minOverlap, length)) {
      allowed[overlap] = Math.floor(telling * mismatchRate + ROUNDING);
    }
  }
  const [pattern] = compileMotif(adapter, { bothStrands: false });
  return { table: motifTable(pattern!, slabs), length, allowed };
}
