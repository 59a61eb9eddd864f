import { checkOptions } from "../internal/errors.ts";
import type { Source } from "../io/source.ts";
import type { Reader } from "../io/reader.ts";
import { asPairs, interleave } from "./interleave.ts";
import type { MateOptions } from "./mate_check.ts";
import { toReader } from "./operation.ts";
import { readFastx, type ReadFastxOptions } from "./read.ts";
import type { FastxRecord } from "./record.ts";

/** Options for {@linkcode readPairs} and {@linkcode checkPairs}. */
export interface ReadPairsOptions extends Omit<ReadFastxOptions, "name">, MateOptions {}

function open(sources: readonly Source[], options: ReadPairsOptions): Reader<FastxRecord> {
  if (!Array.isArray(sources)) {
    throw new TypeError("Cannot read pairs: expected an array of sources");
  }
  const readers = sources.map((source) => readFastx(source, options));
  return toReader(
    readers.length === 1 ? asPairs(readers[0]!, options) : interleave(readers, options),
  );
}

/**
 * Yields the mates of each fragment, from two or more sources read in step or from one that is
 * interleaved. It fails where names or counts part.
 *
 * @example Usage
 * ```ts
 * import { readPairs } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * for await (const [first, second] of readPairs(["examples/pairs_1.fq.gz", "examples/pairs_2.fq.gz"])) {
 *   assert.equal(first.id, second.id);
 * }
 * ```
 */
export async function* readPairs(
  sources: readonly Source[],
  options: ReadPairsOptions = {},
): AsyncGenerator<[FastxRecord, FastxRecord, ...FastxRecord[]], void, undefined> {
  const reader = open(sources, options);
  for await (const batch of reader.lend()) {
    const records = [...batch];
    for (let i = 0; i < records.length; i += reader.mates) {
      yield records.slice(i, i + reader.mates) as [FastxRecord, FastxRecord];
    }
  }
}

/**
 * Returns the number of pairs in two or more sources, or one interleaved, or throws a `ParseError`
 * at the first that is none. Two reads that say they are the same mate are an error here.
 *
 * @example Usage
 * ```ts
 * import { checkPairs } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await checkPairs(["examples/pairs_1.fq.gz", "examples/pairs_2.fq.gz"]), 200);
 * await assert.rejects(checkPairs(["examples/pairs_1.fq.gz", "examples/pairs_1.fq.gz"]), {
 *   code: "same-mate",
 * });
 * ```
 */
export async function checkPairs(
  sources: readonly Source[],
  options: ReadPairsOptions = {},
): Promise<number> {
  return await countPairs(
    open(sources, { ...checkOptions(options), onWarning: refusingSameMate(options) }),
  );
}

export function refusingSameMate(options: MateOptions): MateOptions["onWarning"] {
  return (warning) => {
    if (warning.code === "same-mate") throw warning;
    options.onWarning?.(warning);
  };
}

export async function countPairs(reader: Reader<unknown>, signal?: AbortSignal): Promise<number> {
  let records = 0;
  await reader.drain((batch) => void (records += batch.length), signal);
  return records / reader.mates;
}
