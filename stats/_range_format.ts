/** Which texts can be cut into ranges, and what to say of the others. */

import { sniffArchive } from "../compress/codec.ts";
import * as ascii from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { isCommentMark } from "../io/first_line.ts";
import { SNIFF_SIZE, sniffFormat } from "../io/sniff_format.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import { startsRecord } from "./_record_start.ts";

const UTF_16 = ["\xff\xfe", "\xfe\xff", "@\0", ">\0", "\0@", "\0>"];

/** Judges the start of a text. Returns `null` if it has no records, `undefined` if it needs more. */
export function formatOf(
  text: Uint8Array,
  isAll: boolean,
  source: string | undefined,
): "fasta" | "fastq" | null | undefined {
  if (text.length < SNIFF_SIZE && !isAll) return;
  if (text.length > 0 && sniffArchive(text)) throw unsure(source, "it is an archive", "unpack it");
  let at = ascii.startsWith(text, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  while (at < text.length) {
    if (isCommentMark(text[at])) at = ascii.findLineEnd(text, at, text.length);
    else if (ascii.isBlank(text[at]) || text[at] === ascii.LF || text[at] === ascii.CR) at++;
    else break;
  }
  if (at === text.length) return isAll ? null : undefined;
  if (UTF_16.some((start) => ascii.startsWith(text, start))) {
    throw unsure(source, "it is UTF-16", "rewrite it with `seqs convert`");
  }
  const end = ascii.findLineEnd(text, at, Math.min(text.length, at + SNIFF_SIZE));
  const found = sniffFormat(text.subarray(at, end));
  if (found && found.format !== "fasta" && found.format !== "fastq") {
    throw unsure(source, `it looks like ${found.looksLike}, and only FASTA and FASTQ have shards`);
  }
  if (text[at] === ascii.GREATER_THAN) return "fasta";
  if (text[at] !== ascii.AT_SIGN) throw unsure(source, 'it starts with neither ">" nor "@"');
  const isRecord = startsRecord(text, at, isAll);
  if (isRecord === false) throw wrapped(source);
  return isRecord && "fastq";
}

/** Makes the error for a file that cannot be cut safely. */
export function unsure(source: string | undefined, reason: string, wayOut?: string): ParseError {
  const advice = `Leave out the \`shard\` option${wayOut ? `, or ${wayOut}` : ""}`;
  return new ParseError("not-shardable", `Cannot read in shards: ${reason}. ${advice}`, { source });
}

export function wrapped(source: string | undefined, position = 0): ParseError {
  const reason = `near byte ${position} its FASTQ is wrapped or damaged, so there is no telling ` +
    "where a record starts";
  return unsure(source, reason, "unwrap it with `seqs convert --to fastq FILE -o NEW.fq.gz`");
}
