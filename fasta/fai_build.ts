import { ParseError } from "../internal/errors.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import { Parsing } from "../io/parsing.ts";
import { openSource, type Source } from "../io/source.ts";
import { FaiScanner } from "./_fai_scanner.ts";
import type { FaiEntry } from "./fai.ts";

/** Options for {@linkcode buildFai}. */
export interface BuildFaiOptions extends ReadOptions {
  /** The longest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
}

/**
 * Reads plain or BGZF FASTA to its end, and returns its index, as `samtools faidx` makes it. Uneven
 * lines and repeated names are errors. A record with no bases is left out, with a warning.
 *
 * @example Usage
 * ```ts
 * import { buildFai } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await buildFai(new Blob([">a first\nACG\nT\n"])), [
 *   { name: "a", length: 4, offset: 9, lineBases: 3, lineBytes: 4 },
 * ]);
 * ```
 */
export async function buildFai(source: Source, options: BuildFaiOptions = {}): Promise<FaiEntry[]> {
  const entries: FaiEntry[] = [];
  const raw = openSource(source);
  const name = options.name ?? raw.name;
  const parsing = new Parsing<never>({
    formats: ["fasta"],
    start: (context) => new FaiScanner(context, (entry) => entries.push(entry), options.onWarning),
  }, { name, maxHeaderBytes: options.maxHeaderBytes });
  const { window } = parsing;
  let input: Input | undefined;
  try {
    input = new Input(raw, options);
    while (!window.ended) {
      // A long header is looked through again only when it has grown by half.
      const enough = window.pending * 1.5;
      do window.commit(await input.read(window.room())); while (
        !window.ended && window.pending < enough
      );
      if (input.compression !== "none" && input.compression !== "bgzf") {
        const kind = input.compression === "gzip" ? "plain gzip" : input.compression;
        const reason = `Cannot index ${kind} data: random access needs BGZF. Convert it with ` +
          "`seqs compress FILE -o NEW.gz`";
        throw new ParseError("not-bgzf", reason, { source: name, byteOffset: 0 });
      }
      parsing.batches();
    }
    return entries;
  } catch (error) {
    throw input?.compression === "bgzf" ? await input.rootCause(error) : error;
  } finally {
    await (input ?? raw).close();
    parsing.release();
  }
}
