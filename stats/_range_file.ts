import { MAX_BLOCK_SIZE } from "../compress/blocks.ts";
import * as ascii from "../internal/ascii.ts";
import { type ByteSource, fromChunks } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { handled } from "../internal/in_order.ts";
import { concat } from "../internal/text.ts";
import { BgzfAccess, type IndexedOptions, isBgzf } from "../io/bgzf_access.ts";
import { RandomAccess, type SeekableSource } from "../io/random_access.ts";
import { formatOf, unsure, wrapped } from "./_range_format.ts";
import { findStart, MORE, UNSURE } from "./_record_start.ts";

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
      file.format = await file.#search(0, (text, isAll) =>
        formatOf(text, isAll, file.stored.name)) ??
        undefined;
      for (const warning of warnings) {
        // FASTQ that was cut short shows it by its last record. FASTA does not.
        const reason = `${warning.reason}. The \`lenient\` option reads it all the same`;
        const mayPass = warning.code !== "missing-end-marker" || file.format === "fastq";
        if (mayPass || options.lenient) options.onWarning?.(warning);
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

  /** Returns the first cut after a 0-based byte of the file as stored. */
  async cut(position: number): Promise<Cut> {
    const { size } = this.stored;
    if (position === 0) return { offset: 0, lead: NOTHING };
    if (position >= size || !this.format) return { offset: size, lead: NOTHING };
    const offset = this.#blocks ? await this.#findBlock(position) : position;
    return await this.#search(offset, (text, isAll) => {
      const at = findStart(text, this.format!, isAll);
      if (at === UNSURE) throw wrapped(this.stored.name, position);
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
    throw unsure(stored.name, "it has a line of over 1 GiB");
  }

  /** A block is known by its first four bytes and by its checksum. */
  async #findBlock(position: number): Promise<number> {
    const { stored } = this;
    const step = MAX_BLOCK_SIZE / 4;
    for (let from = position; from < stored.size; from += step) {
      if (from > position + 2 * MAX_BLOCK_SIZE) {
        const reason = `near byte ${position} it is damaged, or plain gzip`;
        throw unsure(stored.name, reason, "convert it with `seqs compress FILE -o NEW.gz`");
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
}

/** Fetches the next piece while this one is being counted. */
async function* oneAhead(pieces: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for (let piece = await pieces.next(); !piece.done;) {
    const next = handled(pieces.next());
    yield piece.value;
    piece = await next;
  }
}
