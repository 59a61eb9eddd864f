import { checkOptions, type ParseError } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import type { WriteOptions } from "../io/output.ts";
import { openSource, type Source, toPath } from "../io/source.ts";
import { formatOf } from "./_index_layout.ts";
import { type BinningIndex, ParsedIndex } from "./binning_index.ts";

/**
 * Reads a `.bai`, `.csi` or `.tbi` file, told apart by its bytes. `maxBytes` is 1 GiB by default.
 *
 * @example Usage
 * ```ts
 * import { readBinningIndex } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const index = await readBinningIndex(new Blob(["BAI\x01", new Uint8Array(4)]));
 * assert.deepEqual([index.format, index.size], ["bai", 0]);
 * ```
 */
export async function readBinningIndex(
  source: Source,
  options: ReadOptions = {},
): Promise<BinningIndex> {
  const { signal, maxBytes = 2 ** 30 } = checkOptions(options);
  const raw = openSource(source);
  const input = new Input(raw, { ...options, signal, maxBytes });
  // An index says how long it is, and some tools write no end marker after one.
  let missingEnd: ParseError | undefined;
  input.onMissingEnd = (fault) => missingEnd = fault;
  let [bytes, size] = [new Uint8Array(64 * 1024), 0];
  try {
    for (let count; (count = await input.read(bytes.subarray(size))) > 0;) {
      size += count;
      if (size >= 4 && size - count < 4) formatOf(bytes.subarray(0, size), input.name);
      if (size < bytes.length) continue;
      // A plain file is so read into one buffer, with a byte to spare that shows its end.
      const stated = Math.min(raw.size ?? 0, maxBytes) + 1;
      const larger = new Uint8Array(stated > size ? stated : 2 * size);
      larger.set(bytes);
      bytes = larger;
    }
  } finally {
    await input.close();
  }
  const index = new ParsedIndex(bytes.subarray(0, size), { name: input.name });
  if (missingEnd && index.unplaced === undefined) throw missingEnd;
  return index;
}

/**
 * Writes an index in its own format, whatever the name: BAI plain, and CSI and TBI as BGZF.
 *
 * @example Usage
 * ```ts
 * import { readBinningIndex, writeBinningIndex } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const index = await readBinningIndex(new Blob(["BAI\x01", new Uint8Array(4)]));
 * const path = await Deno.makeTempFile({ suffix: ".bai" });
 * await writeBinningIndex(path, index);
 * assert.deepEqual(await readBinningIndex(path), index);
 * ```
 */
export async function writeBinningIndex(
  destination: Destination,
  index: BinningIndex,
  options: Omit<WriteOptions, "append" | "compression"> = {},
): Promise<void> {
  if (!(index instanceof ParsedIndex)) {
    throw new TypeError("Cannot write the index: expected a BinningIndex");
  }
  const { committing, openOutput } = await import("../io/output.ts");
  const compression = index.format === "bai" ? "none" : "bgzf";
  const writing = {
    threads: 1,
    ...checkOptions(options),
    signal: options.signal,
    compression,
  } as const;
  const sink = await openOutput(destination, writing, false);
  await committing(sink, () => sink.write(index.bytes));
}

/** Returns whether CSI is asked for, by the option or by the name that the index is to have. */
export function csiFor(
  options: { index?: Destination; csi?: boolean },
  usual: "bai" | "tbi",
): boolean | undefined {
  const named = new RegExp(`\\.(${usual}|csi)$`).exec(toPath(options.index) ?? "")?.[1];
  const { csi = named ? named === "csi" : undefined } = options;
  if (!named || csi === (named === "csi")) return csi;
  throw new TypeError(
    `Cannot write ${csi ? "CSI" : usual.toUpperCase()} to a file named .${named}`,
  );
}
