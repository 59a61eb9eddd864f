import { dropQualities } from "../fasta/format.ts";
import type { FastaRecord } from "../fasta/record.ts";
import type { ParseError } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import {
  checkFrames,
  type CodonOptions,
  type Frame,
  FRAMES_INSTEAD,
  Translator,
} from "../sequence/translator.ts";
import { BatchTranslator } from "./_batch_translator.ts";
import { FrameCopier } from "./_frame_copier.ts";
import { operation } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode toProtein}. */
export interface ToProteinOptions extends CodonOptions {
  /** The frames to translate, each to a record of its own. Default: `[1]`. */
  frames?: readonly Frame[];
  /** Whether to add `_frame=1` and the like to each ID. Default: if there are several frames. */
  appendFrame?: boolean;
  /** With one frame and no `toStop`, told at the end if records had bases left over (`"partial-codon"`). */
  onWarning?: (warning: ParseError) => void;
}

export const TO_PROTEIN_OPTIONS = [
  "appendFrame",
  "cds",
  "frames",
  "startAsM",
  "stop",
  "table",
  "toStop",
  "trim",
  "unknown",
] as const;

/**
 * Returns FASTA records of the proteins that records code for, by the rules of `translate`. A
 * letter that is no base is a `ParseError`. One forward frame is translated in constant memory;
 * other frames, `appendFrame` and the options that look at a protein's ends hold a record at a time.
 *
 * @example Usage
 * ```ts
 * import { toProtein } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const genes = [{ id: "g1", sequence: "ACGAAATAA" }];
 * assert.deepEqual(await Array.fromAsync(toProtein(genes, { frames: [1, -1] })), [
 *   { id: "g1_frame=1", description: "", sequence: "TK*" },
 *   { id: "g1_frame=-1", description: "", sequence: "LFR" },
 * ]);
 * ```
 */
export function toProtein(
  records: Records<FastxLike>,
  options: ToProteinOptions = {},
): SequenceReader<FastaRecord> {
  checkKnownOptions(options, TO_PROTEIN_OPTIONS, FRAMES_INSTEAD);
  const frames = [...checkFrames(options.frames ?? [1])];
  const { appendFrame = frames.length > 1, onWarning } = options;
  const translator = new Translator(options);
  return operation(records, async function* (batches, slabs, mates) {
    const rewriter = new BatchTranslator(translator, slabs);
    const copier = appendFrame || frames.length > 1
      ? new FrameCopier(slabs, frames, appendFrame)
      : undefined;
    const takesPieces = !copier && frames[0]! > 0 && translator.isLocal;
    for await (const batch of takesPieces ? batches : wholeRecords(batches)) {
      dropQualities(batch);
      for (const [copies, frameOf] of copier?.copy(batch, mates) ?? [[batch, () => frames[0]!]]) {
        for (const proteins of rewriter.translate(copies, frameOf, mates)) yield proteins;
      }
    }
    // Most frames of any record end in part of a codon, and `toStop` asks for the end to be lost.
    if (frames.length === 1 && !options.toStop && rewriter.partial) {
      onWarning?.(rewriter.partial.warning());
    }
  });
}
