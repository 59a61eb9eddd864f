import * as ascii from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { isCommentMark } from "../io/first_line.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import { basesIn, placeOf, spanEnd, spanStart } from "./_fai_bases.ts";
import { nameIn, WHOLE_LINE } from "./_fai_lines.ts";
import type { ReadText } from "./_text_access.ts";
import type { FaiEntry } from "./fai.ts";

/**
 * An index that is not taken on trust. A sequence is read only once the gaps on both its sides
 * hold what they should, and then each line that is read must be as the index says.
 */
export class CheckedFai {
  readonly entries: FaiEntry[];
  readonly read: ReadText;
  #source: string | undefined;
  /** The entries that have bases, as they lie in the file. Gap `i` comes before the `i`th. */
  #ordered: FaiEntry[];
  #ranks = new Map<FaiEntry, number>();
  #soundGaps: Uint8Array;

  /** `source` names the index in errors. */
  constructor(entries: FaiEntry[], read: ReadText, source: string | undefined) {
    this.entries = entries;
    this.read = read;
    this.#source = source;
    this.#ordered = entries.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset);
    this.#ordered.forEach((entry, rank) => this.#ranks.set(entry, rank));
    this.#soundGaps = new Uint8Array(this.#ordered.length + 1);
  }

  /** Checks against an index just built from the file, which leaves no gap in doubt. */
  compare(built: FaiEntry[]): void {
    for (let rank = 0; rank < Math.max(built.length, this.#ordered.length); rank++) {
      const [entry, actual] = [this.#ordered[rank], built[rank]];
      if (!entry) throw this.#stale(entry, `it lacks ${quote(actual!.name)}`);
      if (entry.name !== actual?.name) {
        const found = actual ? quote(actual.name) : "no more records";
        throw this.#stale(entry, `the file has ${found}, expected ${quote(entry.name)}`);
      }
      // A single line's width says nothing, and tools differ about it.
      const widths = entry.length > Math.min(entry.lineBases, actual.lineBases);
      const key = (["length", "offset", "lineBases", "lineBytes"] as const)
        .slice(0, widths ? 4 : 2).find((key) => entry[key] !== actual[key]);
      if (!key) continue;
      const reason = `the ${key} of ${quote(entry.name)} is ${actual[key]}, expected ${entry[key]}`;
      throw this.#stale(entry, reason);
    }
    this.#soundGaps.fill(1);
  }

  /** Checks the end of the file, and up to `most` other gaps, spread evenly. */
  async sample(most: number): Promise<void> {
    const count = this.#ordered.length;
    for (let gap = 0; most > 0 && gap < count; gap += Math.ceil(count / most)) await this.#gap(gap);
    await this.#gap(count);
  }

  /** Must be awaited before an entry's bases are read, unless it returns `undefined`. */
  check(entry: FaiEntry): Promise<void> | undefined {
    const rank = this.#ranks.get(entry);
    if (rank === undefined || (this.#soundGaps[rank] && this.#soundGaps[rank + 1])) return;
    return this.#gap(rank).then(() => this.#gap(rank + 1));
  }

  /** Reads the text of one piece, for {@linkcode bases}. */
  span(
    entry: FaiEntry,
    start: number,
    end: number,
    spare?: Uint8Array,
  ): Uint8Array | Promise<Uint8Array> {
    const from = spanStart(entry, start);
    return this.read(from, spanEnd(entry, end) - from, spare);
  }

  /** Returns the bases of a piece. The next call, on any index, overwrites them. */
  bases(span: Uint8Array, entry: FaiEntry, start: number, end: number): Uint8Array {
    const bases = basesIn(span, entry, start, end);
    if (bases) return bases;
    const reason = `the lines of ${quote(entry.name)} near base ${start + 1} are not as it says`;
    throw this.#stale(entry, reason);
  }

  async #gap(gap: number): Promise<void> {
    if (this.#soundGaps[gap]) return;
    const [before, after] = [this.#ordered[gap - 1], this.#ordered[gap]];
    const from = before ? placeOf(before, before.length - 1) + 1 : 0;
    const size = (after?.offset ?? Infinity) - from;
    if (after && size < 2) throw this.#stale(after, `it leaves no room for ${quote(after.name)}`);
    if (before) await this.#checkLineEnds(before);
    // Read in growing parts, since a stale index may put a whole genome in a gap.
    for (let most = 1024, done = false; !done; most *= 8) {
      const bytes = await this.read(from, Math.min(size, most));
      done = bytes.length === size || bytes.length < most;
      const start = before ? restOfLine(bytes, before) : 0;
      const name = start < 0 ? null : lastHeader(bytes.subarray(start), done);
      if (name === null) {
        const place = before ? `after the end of ${quote(before.name)}` : "before its first entry";
        throw this.#stale(before ?? after, `the file has more ${place}`);
      }
      if (done && after && (name !== after.name || bytes.length < size || !endsLine(bytes))) {
        throw this.#stale(after, `${quote(after.name)} does not start at byte ${after.offset}`);
      }
    }
    this.#soundGaps[gap] = 1;
  }

  /** Checks the last line, and of lines that are read in part, that the first has no spaces. */
  async #checkLineEnds(entry: FaiEntry): Promise<void> {
    const { length, lineBases, lineBytes } = entry;
    for (const end of lineBytes > WHOLE_LINE ? [lineBases + 1, length] : [length]) {
      const start = Math.max(0, end - 2);
      if (end <= length) this.bases(await this.span(entry, start, end), entry, start, end);
    }
  }

  #stale(entry: FaiEntry | undefined, fault: string): ParseError {
    const reason = `Cannot use the .fai: ${fault}. It is stale or of another file, and ` +
      "`seqs index` makes a new one";
    const line = this.entries.indexOf(entry!) + 1 || undefined;
    return new ParseError("stale-index", reason, {
      source: this.#source,
      line,
      recordId: entry?.name,
    });
  }
}

/** Returns where a record's last line ends, or -1 if it holds more. Short lines are checked whole. */
function restOfLine(bytes: Uint8Array, entry: FaiEntry): number {
  const end = ascii.findLineEnd(bytes, 0, bytes.length);
  return entry.lineBytes <= WHOLE_LINE || ascii.trimEnd(bytes, 0, end) === 0 ? end : -1;
}

function endsLine(bytes: Uint8Array): boolean {
  return bytes.at(-1) === ascii.LF || bytes.at(-1) === ascii.CR ||
    ascii.startsWith(bytes, BYTE_ORDER_MARK, bytes.length - BYTE_ORDER_MARK.length);
}

/** Returns the last name in lines that are headers, comments or blank, and `null` at any other. */
function lastHeader(bytes: Uint8Array, isAll: boolean): string | undefined | null {
  let name: string | undefined;
  for (let at = 0; at < bytes.length - (isAll ? 0 : BYTE_ORDER_MARK.length);) {
    const byte = bytes[at]!;
    if (byte === ascii.GREATER_THAN || isCommentMark(byte)) {
      const line = bytes.subarray(at + 1, at = ascii.findLineEnd(bytes, at, bytes.length));
      if (byte === ascii.GREATER_THAN) name = nameIn(line);
    } else if (ascii.startsWith(bytes, BYTE_ORDER_MARK, at)) at += BYTE_ORDER_MARK.length;
    else if (ascii.isBlank(byte) || byte === ascii.LF || byte === ascii.CR) at++;
    else return null;
  }
  return name;
}
