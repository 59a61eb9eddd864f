import { encodeText } from "../internal/text.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import { fill } from "../io/read_records.ts";
import type { ParseOptions } from "../io/record_format.ts";
import { openSource, type Source } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import { QualParser } from "./_qual_parser.ts";
import type { FastaParseOptions } from "./parser.ts";

/** A record of a `.qual` file, as plain data. */
export interface QualRecord {
  /** The header after `>`, up to the first space or tab. */
  id: string;
  /** The rest of the header, or `""`. */
  description: string;
  /** The numbers as they are written. SOLiD gives -1 to a colour that was not called. */
  scores: number[];
}

/** Options for {@linkcode parseQual}. A score counts as 8 bytes towards `maxRecordBytes`. */
export interface QualParseOptions
  extends
    Pick<ParseOptions, "name" | "maxHeaderBytes" | "maxRecordBytes">,
    Pick<FastaParseOptions, "hashComments" | "semicolonComments" | "pedantic"> {}

/** Options for {@linkcode readQual}. */
export interface ReadQualOptions extends ReadOptions, QualParseOptions {}

/**
 * Reads a `.qual` file, which is FASTA with whole numbers in place of bases, from any source,
 * compressed or not. Bad data is a `ParseError`, thrown after the records that came before it.
 *
 * @example Usage
 * ```ts
 * import { readQual } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * for await (const { scores } of readQual(new Blob([">r1\n40 38\n7\n"]))) {
 *   assert.deepEqual(scores, [40, 38, 7]);
 * }
 * ```
 */
export async function* readQual(
  source: Source,
  options: ReadQualOptions = {},
): AsyncGenerator<QualRecord, void, undefined> {
  const input = new Input(openSource(source), options);
  input.wanted = "qualities";
  try {
    for await (const name of input.texts()) {
      const window = new TextWindow(new Uint8Array(256 * 1024), name);
      const parser = new QualParser(window, options);
      while (!window.ended) {
        const failure = await fill(window, input);
        try {
          for (const record of parser.records()) {
            options.signal?.throwIfAborted();
            yield record;
          }
        } catch (error) {
          throw failure ? failure.error : await input.rootCause(error);
        }
        if (failure) throw failure.error;
      }
    }
  } finally {
    await input.close();
  }
}

/**
 * Parses a `.qual` file that is in memory and not compressed.
 *
 * @example Usage
 * ```ts
 * import { parseQual } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseQual(">r1 lane 2\n40 38\n7\n"), [
 *   { id: "r1", description: "lane 2", scores: [40, 38, 7] },
 * ]);
 * ```
 */
export function parseQual(text: string | Uint8Array, options: QualParseOptions = {}): QualRecord[] {
  if (typeof text !== "string" && !(text instanceof Uint8Array)) {
    throw new TypeError(`Cannot parse ${typeof text}: expected a string or a Uint8Array`);
  }
  const bytes = typeof text === "string" ? encodeText(text) : text;
  const window = new TextWindow(new Uint8Array(bytes.length), options.name);
  window.room(bytes.length).set(bytes);
  window.commit(bytes.length);
  if (!window.ended) window.commit(0);
  return [...new QualParser(window, options).records()];
}
