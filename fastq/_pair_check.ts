/**
 * Mate checks that find their footing again. One lost read puts all later ones out of step, and
 * must still be one finding. A read whose mate was too damaged to parse is none at all.
 *
 * @module
 */

import { quote } from "../internal/errors.ts";
import { HEADER, ID_END } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import { kinship, type Name } from "./mates.ts";

/** Takes what happens in each file, in its order. `side` is 0 for the first file. */
export interface PairCheck {
  add(side: number, batch: Batch): void;
  /** A damaged record was left out. */
  skip(side: number): void;
  end(side: number): void;
  /** A file cannot be read to its end, so nothing more can be said of mates. */
  abandon(): void;
  /** Whether reading on in a file would help, rather than fill memory. */
  wants(side: number): boolean;
}

export interface Read extends Name {
  source: string | undefined;
  line: number;
  /** The damaged records just before it. */
  gap: number;
}

/** Copies the names out of a batch, which is only lent. */
export function readsOf(batch: Batch, gap: number): Read[] {
  let size = 0;
  for (let i = 0; i < batch.length; i++) size += batch.size(i, HEADER);
  const bytes = new Uint8Array(size);
  const reads: Read[] = [];
  for (let i = 0, end = 0; i < batch.length; i++, gap = 0) {
    const [start, from, length] = [end, batch.at(i, HEADER), batch.size(i, HEADER)];
    for (let k = 0; k < length; k++) bytes[end++] = batch.bytes[from + k]!;
    const idEnd = start + batch.at(i, ID_END) - from;
    reads.push({ bytes, start, idEnd, end, source: batch.sourceOf(i), line: batch.lineOf(i), gap });
  }
  return reads;
}

export function idOf({ bytes, start, idEnd }: Name): string {
  return decodeText(bytes.subarray(start, idEnd));
}

export function report(
  findings: Findings,
  code: string,
  read: Read,
  say: (id: string) => string,
): void {
  findings.add("error", code, read.line, () => {
    return { message: say(quote(idOf(read))), source: read.source, recordId: idOf(read) };
  });
}

export function cite(read: Read): string {
  return `${quote(idOf(read))} (${read.source ? `${read.source}:` : "line "}${read.line})`;
}

export function reportOrphans(findings: Findings, first: Read, count: number, where = ""): void {
  const subject = count > 1 ? `and the ${count - 1} after it have` : "has";
  report(findings, "missing-mate", first, (id) => `Read ${id} ${subject} no mate${where}`);
}

/** Tells whether two reads are of one fragment, and reports it if they are the same end of it. */
export function pair(findings: Findings, first: Read, second: Read): boolean {
  // An empty ID has its own finding, and says nothing against its mate.
  if (first.idEnd === first.start || second.idEnd === second.start) return true;
  const found = kinship(first, second);
  if (found === "same-mate") {
    const describe = (id: string): string =>
      `Read ${id} says it is the same mate as ${cite(first)}`;
    report(findings, "same-mate", second, describe);
  }
  return found !== "unrelated";
}
