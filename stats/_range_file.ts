import { MAX_BLOCK_SIZE } from "../compress/blocks.ts";
import { sniffArchive } from "../compress/codec.ts";
import * as ascii from "../internal/ascii.ts";
import { type ByteSource, fromChunks } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { handled } from "../internal/in_order.ts";
import { concat } from "../internal/text.ts";
import { BgzfAccess, type IndexedOptions, isBgzf } from "../io/bgzf_access.ts";
import { isCommentMark } from "../io/first_line.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import { SNIFF_SIZE, sniffFormat } from "../io/sniff_format.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import { findStart, MORE, startsRecord, UNSURE } from "./_record_start.ts";

/** A place in the text, where one range ends and the next begins. */
export interface Cut {
  /** A place in the file as stored: in BGZF, the start of a block. */
  offset: number;
  /** The text from there up to the cut. */
  lead: Uint8Array;
  /** Whether it parts a line, as it may in FASTA. */
  inLine?: boolean;
}

const NOTHING: Uint8Array = new Uint8Array();

const WRAPPED = "its FASTQ is wrapped or damaged, so there is no telling where a record starts";
const UNWRAP = "unwrap it with `seqs convert --to fastq FILE -o NEW.fq.gz`";
const UTF_16 = ["\xff\xfe", "\xfe\xff", "@\0", ">\0", "\0@", "\0>"];

/**
 * Plain or BGZF FASTA or FASTQ that can be cut near any byte. A cut depends on nothing but the file
 * and that byte, so threads and machines agree on it without a word between them.
 */
export class RangeFile {
  readonly stored: RandomAccess;
  /** Missing if there are no records. */
  format: "fasta" | "fastq" | undefined;
  #blocks: BgzfAccess | undefined;

  private constructor(stored: RandomAccess) {
    this.stored = stored;
  }

  /** A file that cannot be cut is a `ParseError`. */
  static async open(source: SeekableSource, options: IndexedOptions): Promise<RangeFile> {
    const file = new RangeFile(await RandomAccess.open(source, options));
    try {
      const warnings: ParseError[] = [];
      if (await isBgzf(file.stored)) {
        file.#blocks = await BgzfAccess.open(file.stored, {
          cacheBytes: 4 * MAX_BLOCK_SIZE,
          lenient: true,
          onWarning: (warning) => warnings.push(warning),
        });
      }
      file.format = await file.#search(0, (text, isAll) => file.#formatOf(text, isAll)) ??
        undefined;
      for (const warning of warnings) {
        // FASTQ that was cut short shows it by its last record. FASTA does not.
        const reason = `${warning.reason}. The \`lenient\` option reads it all the same`;
        if (file.format === "fastq" || options.lenient) options.onWarning?.(warning);
        else throw new ParseError(warning.code, reason, warning);
      }
      return file;
    } catch (error) {
      await file.stored.close();
      throw error;
    }
  }

  get isPlain(): boolean {
    return !this.#blocks;
  }

  /** Returns `null` for a text without records, and `undefined` if it needs more. */
  #formatOf(text: Uint8Array, isAll: boolean): "fasta" | "fastq" | null | undefined {
    if (text.length < SNIFF_SIZE && !isAll) return;
    if (text.length > 0 && sniffArchive(text)) throw this.unsure("it is an archive", "unpack it");
    let at = ascii.startsWith(text, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    while (at < text.length) {
      if (isCommentMark(text[at])) at = ascii.findLineEnd(text, at, text.length);
      else if (ascii.isBlank(text[at]) || text[at] === ascii.LF || text[at] === ascii.CR) at++;
      else break;
    }
    if (at === text.length) return isAll ? null : undefined;
    if (UTF_16.some((start) => ascii.startsWith(text, start))) {
      throw this.unsure("it is UTF-16", "rewrite it with `seqs convert`");
    }
    const end = ascii.findLineEnd(text, at, Math.min(text.length, at + SNIFF_SIZE));
    const found = sniffFormat(text.subarray(at, end));
    if (found && found.format !== "fasta" && found.format !== "fastq") {
      throw this.unsure(`it looks like ${found.looksLike}, and only FASTA and FASTQ have shards`);
    }
    if (text[at] === ascii.GREATER_THAN) return "fasta";
    if (text[at] !== ascii.AT_SIGN) throw this.unsure('it starts with neither ">" nor "@"');
    const isRecord = startsRecord(text, at, isAll);
    if (isRecord === false) throw this.unsure(WRAPPED, UNWRAP);
    return isRecord && "fastq";
  }

  /** Returns the first cut after a 0-based byte of the file as stored. */
  async cut(position: number): Promise<Cut> {
    const { size } = this.stored;
    if (position === 0) return { offset: 0, lead: NOTHING };
    if (position >= size || !this.format) return { offset: size, lead: NOTHING };
    const offset = this.#blocks ? await this.#findBlock(position) : position;
    return await this.#search(offset, (text, isAll) => {
      const at = findStart(text, this.format!, isAll);
      if (at === UNSURE) throw this.unsure(`near byte ${position} ${WRAPPED}`, UNWRAP);
      if (at === MORE) return;
      const inLine = at < text.length && text[at - 1] !== ascii.LF && text[at - 1] !== ascii.CR;
      return { offset, lead: text.subarray(0, at), inLine };
    });
  }

  /** Shows `find` more and more of the text from `offset`, until it has an answer. */
  async #search<T>(
    offset: number,
    find: (text: Uint8Array, isAll: boolean) => T | undefined,
  ): Promise<T> {
    const { stored } = this;
    let text = NOTHING;
    while (text.length < 2 ** 30) {
      const parts = [text];
      for (let wanted = Math.max(4096, text.length); wanted > 0 && offset < stored.size;) {
        const block = this.#blocks && (await this.#blocks.blocks(offset, offset + 1).next()).value;
        // Where there is no block, zero padding ends the file.
        const data = this.#blocks ? block?.data ?? NOTHING : await stored.read(offset, wanted);
        offset = this.#blocks ? block?.end ?? stored.size : offset + data.length;
        wanted -= data.length;
        parts.push(data);
      }
      const found = find(text = concat(parts), offset === stored.size);
      if (found !== undefined) return found;
    }
    throw this.unsure("it has a line of over 1 GiB");
  }

  /** A block is known by its first four bytes and by its checksum. */
  async #findBlock(position: number): Promise<number> {
    const { stored } = this;
    const step = MAX_BLOCK_SIZE / 4;
    for (let from = position; from < stored.size; from += step) {
      if (from > position + 2 * MAX_BLOCK_SIZE) {
        const reason = `near byte ${position} it is damaged, or plain gzip`;
        throw this.unsure(reason, "convert it with `seqs compress FILE -o NEW.gz`");
      }
      const bytes = await stored.read(from, step + 3);
      for (let at = -1; (at = bytes.indexOf(0x1f, at + 1)) >= 0;) {
        if (!ascii.startsWith(bytes, "\x1f\x8b\x08\x04", at)) continue;
        try {
          await this.#blocks!.blocks(from + at, from + at + 1).next();
          return from + at;
        } catch (error) {
          if (!(error instanceof ParseError)) throw error;
        }
      }
    }
    return stored.size;
  }

  /** Returns the text between two cuts. `threads` inflate it. */
  text(from: Cut, to: Cut, threads: number): ByteSource {
    const { stored } = this;
    let [start, end] = [from.offset + from.lead.length, to.offset + to.lead.length];
    if (this.#blocks || !stored.isLocal) {
      const pieces = this.#blocks
        ? this.#inflated(from, to, threads)
        : oneAhead(stored.pieces(start, end));
      return fromChunks(async () => (await pieces.next()).value!, () => pieces.return());
    }
    return {
      close: () => Promise.resolve(),
      async read(into) {
        const bytes = await stored.read(start, Math.min(into.length, end - start), into);
        if (bytes.buffer !== into.buffer) into.set(bytes);
        start += bytes.length;
        return bytes.length;
      },
    };
  }

  async *#inflated(from: Cut, to: Cut, threads: number): AsyncGenerator<Uint8Array, void> {
    let skip = from.lead.length;
    try {
      const run = from.offset < to.offset ? this.#blocks!.run(from.offset, to.offset, threads) : [];
      for await (const piece of run) {
        if (piece.length > skip) yield piece.subarray(skip);
        skip = Math.max(0, skip - piece.length);
      }
    } catch (error) {
      // Only the slow way says truly where a fault lies.
      if (error instanceof ParseError) {
        for await (const _ of this.#blocks!.blocks(from.offset, to.offset));
      }
      throw error;
    }
    yield to.lead.subarray(skip);
  }

  /** Makes the error for a file that cannot be cut safely. */
  unsure(reason: string, wayOut?: string): ParseError {
    const advice = `Leave out the \`shard\` option${wayOut ? `, or ${wayOut}` : ""}`;
    return new ParseError("not-shardable", `Cannot read in shards: ${reason}. ${advice}`, {
      source: this.stored.name,
    });
  }
}

/** Fetches the next piece while this one is being counted. */
async function* oneAhead(pieces: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for (let piece = await pieces.next(); !piece.done;) {
    const next = handled(pieces.next());
    yield piece.value;
    piece = await next;
  }
}
