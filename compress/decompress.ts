import { type ByteSource, peek } from "../internal/byte_source.ts";
import { checkInteger, ParseError } from "../internal/errors.ts";
import { threadCount } from "../internal/workers.ts";
import { HEADER_SIZE, readUint16 } from "./_bgzf_block.ts";
import { type Compression, MAGIC_SIZE, sniffCompression } from "./codec.ts";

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
  /** Takes over the decision about BGZF that lacks its end marker. */
  onMissingEnd?: (error: ParseError) => void;
}

/** Below this size, a worker takes longer to start than the data takes to inflate. */
const WORTH_A_WORKER = 4 * 1024 * 1024;

/** Sniffs a source and returns its decompressed bytes. Uncompressed ones pass through. */
export async function decompress(
  raw: ByteSource,
  options: DecompressOptions,
  hints: DecompressHints = {},
): Promise<ByteSource & { compression: Compression }> {
  const { name, maxBytes = Infinity } = options;
  checkInteger("maxBytes", maxBytes);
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
  } else if (compression !== "none") {
    const reason = `Cannot read ${compression} data: only gzip and BGZF are read. Unpack it first`;
    const office = compression === "zip"
      ? ". If it is a Word or Excel document, save it as plain text"
      : "";
    throw new ParseError("wrong-format", reason + office, { source: name, byteOffset: 0 });
  }
  return { ...(maxBytes < Infinity ? capped(source, maxBytes, name) : source), compression };
}

function reportMissingEnd(options: DecompressOptions, hints: DecompressHints): void {
  const reason = "The BGZF end marker is missing, so the file is likely truncated";
  const fault = (advice: string): ParseError =>
    new ParseError("missing-end-marker", reason + advice, { source: options.name });
  if (options.lenient) options.onWarning?.(fault(""));
  else if (hints.onMissingEnd) hints.onMissingEnd(fault(""));
  else throw fault(". The `lenient` option reads it all the same");
}

function capped(source: ByteSource, maxBytes: number, name: string | undefined): ByteSource {
  let left = maxBytes;
  return {
    ...source,
    async read(into) {
      const count = await source.read(into.subarray(0, Math.min(into.length, left || 1)));
      if ((left -= count) >= 0) return count;
      const reason =
        `Cannot read more than ${maxBytes} bytes: the \`maxBytes\` option is the limit`;
      throw new ParseError("limit", reason, { source: name, byteOffset: maxBytes });
    },
  };
}
