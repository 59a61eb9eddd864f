import { LF } from "../internal/ascii.ts";
import { type ByteSource, peek, prepend } from "../internal/byte_source.ts";
import { checkInteger, ParseError } from "../internal/errors.ts";
import { threadCount } from "../internal/host.ts";
import { concat } from "../internal/text.ts";
import { HEADER_SIZE, readUint16 } from "./_bgzf_block.ts";
import type { Wanted } from "./_sequence_file.ts";
import {
  type Archive,
  type InputCompression,
  MAGIC_SIZE,
  sniffArchive,
  sniffCompression,
  TAR_HEADER_SIZE,
} from "./codec.ts";

/** Options for everything that decompresses. */
export interface DecompressOptions {
  /** What to call the input in errors. Defaults to its path or URL. */
  name?: string;
  /** Turns a missing BGZF end marker into a warning. Readers of FASTQ also skip damaged records. */
  lenient?: boolean;
  /** Fails with the code `limit` past this many bytes of decompressed input. No limit by default. */
  maxBytes?: number;
  /** Threads to use, counting the caller's. Never changes the result. Default: the cores, up to 4. */
  threads?: number;
  /** Called for what is suspect but can be read past. */
  onWarning?: (warning: ParseError) => void;
}

/** What the layers above know that helps with decompressing. */
export interface DecompressHints {
  /** The compressed size. */
  size?: number;
  /** What to take from an archive. Default: sequences. */
  wanted?: Wanted;
  /** Takes off gzip that lies under the compression too, as in `x.fq.gz.gz` or `x.bam.gz`. */
  twice?: boolean;
  /** Takes over the decision about BGZF that lacks its end marker. */
  onMissingEnd?: (error: ParseError) => void;
}

/** One text, or the sequence files of an archive. A read gives 0 at the end of each. */
export interface Texts extends ByteSource {
  /** What to call the present text in errors. */
  name(): string | undefined;
  /** Moves on from a text that has ended, and tells whether there is another. */
  next(): Promise<boolean>;
}

/** What was around the data. */
export interface Layers {
  compression: InputCompression;
  archive: Archive | undefined;
}

/** An input with its layers taken off. */
export interface Decompressed extends Texts, Layers {
  /** Reads all texts as one. */
  whole: ByteSource;
}

/** Below this size, a worker takes longer to start than the data takes to inflate. */
const WORTH_A_WORKER = 4 * 1024 * 1024;

export const CODECS = {
  bzip2: () => import("./_bzip2.ts"),
  xz: () => import("./_xz.ts"),
  zstd: () => import("./_zstd.ts"),
};

/** Sniffs a source and returns its decompressed bytes. Uncompressed ones pass through. */
export async function decompress(
  raw: ByteSource,
  options: DecompressOptions,
  hints: DecompressHints = {},
): Promise<Decompressed> {
  const cap = capOf(options);
  const { source, compression, archive } = await peel(raw, options, hints);
  const texts: Texts = archive
    ? await (await import("./_archive.ts")).openArchive(source, archive, { options, hints })
    : { ...source, name: () => options.name, next: () => Promise.resolve(false) };
  return { ...texts, read: cap(texts).read, whole: cap(joined(texts)), compression, archive };
}

/** Puts a line feed after any text that would run into the next. */
function joined(texts: Texts): ByteSource {
  let last = LF;
  return {
    close: texts.close,
    async read(into) {
      while (true) {
        const count = await texts.read(into);
        if (count > 0) last = into[count - 1]!;
        if (count > 0 || !await texts.next()) return count;
        if (last === LF) continue;
        into[0] = last = LF;
        return 1;
      }
    },
  };
}

/** Takes off the compression, if any, and tells whether an archive lies under it. */
export async function peel(
  raw: ByteSource,
  options: DecompressOptions,
  hints: DecompressHints,
): Promise<Layers & { source: ByteSource }> {
  const { name } = options;
  let [head, source] = await peek(raw, MAGIC_SIZE);
  if (head[0] === 0x1f) [head, source] = await peek(source, HEADER_SIZE);
  if (head[0] === 0x1f && head[3]! & 4) {
    [head, source] = await peek(source, 12 + readUint16(head, 10));
  }
  const compression = sniffCompression(head);
  if (compression === "gzip" || compression === "bgzf") {
    // A stream of unknown size that fills the first read is taken to be large.
    const large = hints.size === undefined ? head.length >= 32 * 1024 : hints.size > WORTH_A_WORKER;
    const threads = threadCount(options.threads);
    source = await (await import("./_gunzip.ts")).gunzip(source, {
      name,
      isBgzf: compression === "bgzf",
      threads: large ? threads : 1,
      onEnd({ needsEndMarker, trailing }) {
        if (trailing) options.onWarning?.(trailing);
        if (needsEndMarker) reportMissingEnd(options, hints);
      },
    });
  } else if (compression === "lz4" || compression === "7z") {
    const reason = `Cannot read ${compression} data: unpack it first`;
    throw new ParseError("wrong-format", reason, { source: name, byteOffset: 0 });
  } else if (compression !== "none" && compression !== "zip") {
    const [{ Cursor, sourceOf }, { decode }] = await Promise.all([
      import("./_cursor.ts"),
      CODECS[compression](),
    ]);
    source = sourceOf(decode(new Cursor(source, compression, name)), source);
  }
  // A line end shows that this is text, so a slow stream is not kept waiting for a whole header.
  const start = await lookAhead(
    source,
    (head) => head.length >= TAR_HEADER_SIZE || (head.length >= MAGIC_SIZE && head.includes(LF)),
  );
  const outer = compression === "zip" ? "none" : compression;
  if (
    hints.twice && start.head.length >= MAGIC_SIZE && /gzip|bgzf/.test(sniffCompression(start.head))
  ) {
    const inner = await peel(capOf(options)(start.source), options, { ...hints, twice: false });
    // BGZF blocks with gzip inside them say nothing of where the data lies.
    return { ...inner, compression: outer === "bgzf" ? "gzip" : outer };
  }
  return {
    source: start.source,
    compression: outer,
    archive: sniffArchive(start.head),
  };
}

/** Like `peek`, but a failure keeps its place, behind the bytes that came before it. */
export async function lookAhead(
  source: ByteSource,
  isEnough: (head: Uint8Array) => boolean,
): Promise<{ head: Uint8Array; source: ByteSource; failure?: { error: unknown } }> {
  let head: Uint8Array = new Uint8Array();
  let failure: { error: unknown } | undefined;
  const more = new Uint8Array(32 * 1024);
  let count = 1;
  try {
    while (count > 0 && !isEnough(head)) {
      count = await source.read(more);
      head = concat([head, more.subarray(0, count)]);
    }
  } catch (error) {
    failure = { error };
  }
  const rest: ByteSource["read"] = failure
    ? () => Promise.reject(failure.error)
    : count === 0
    ? () => Promise.resolve(0)
    : (into) => source.read(into);
  return { head, failure, source: prepend(head, { ...source, read: rest }) };
}

export function reportMissingEnd(options: DecompressOptions, hints: DecompressHints): void {
  const reason = "The BGZF end marker is missing, so the file is likely truncated";
  const fault = (advice: string): ParseError =>
    new ParseError("missing-end-marker", reason + advice, { source: options.name });
  if (options.lenient) options.onWarning?.(fault(""));
  else if (hints.onMissingEnd) hints.onMissingEnd(fault(""));
  else throw fault(". The `lenient` option reads it all the same");
}

/** Makes sources that together give no more than `maxBytes`. */
export type Cap = (source: ByteSource) => ByteSource;

export function capOf({ maxBytes = Infinity, name }: DecompressOptions): Cap {
  let left = checkInteger("maxBytes", maxBytes);
  if (left === Infinity) return (source) => source;
  return (source) => ({
    ...source,
    async read(into) {
      const count = left < 0
        ? 0
        : await source.read(into.subarray(0, Math.min(into.length, left || 1)));
      if ((left -= count) >= 0) return count;
      const reason =
        `Cannot read more than ${maxBytes} bytes: the \`maxBytes\` option is the limit`;
      throw new ParseError("limit", reason, { source: name, byteOffset: maxBytes });
    },
  });
}
