import { Deflate, Inflate } from "fflate/browser";
import type { Engine, Flater } from "./_engine.ts";

/** fflate returns all the output of a push at once, and DEFLATE can expand a thousandfold. */
const FEED = 8 * 1024;

/** Output that fflate has made and the caller has had no room for. */
class Backlog {
  #chunks: Uint8Array[] = [];

  add = (chunk: Uint8Array): void => void this.#chunks.push(chunk);

  /** Moves what fits into `output` from `at`, and returns the new end. */
  drain(output: Uint8Array, at: number): number {
    while (this.#chunks.length > 0 && at < output.length) {
      const part = this.#chunks[0]!.subarray(0, output.length - at);
      output.set(part, at);
      at += part.length;
      if (part.length === this.#chunks[0]!.length) this.#chunks.shift();
      else this.#chunks[0] = this.#chunks[0]!.subarray(part.length);
    }
    return at;
  }
}

/** What the pinned fflate keeps: unused input, and the last-block flag, open block and bit place. */
interface InflateInternals {
  p: Uint8Array;
  s: { f?: number; l?: unknown; p?: number };
}

function inflater(): Flater {
  let backlog = new Backlog();
  let stream = new Inflate(backlog.add);
  let ended = false;
  return {
    step(input, output) {
      let consumed = 0;
      let produced = backlog.drain(output, 0);
      while (!ended && consumed < input.length && produced < output.length) {
        const part = input.slice(consumed, consumed + FEED);
        try {
          stream.push(part);
        } catch (error) {
          return { consumed, produced, fault: (error as Error).message };
        }
        consumed += part.length;
        const { p: unused, s: state } = stream as unknown as InflateInternals;
        ended = Boolean(state.f) && !state.l;
        if (ended) consumed -= unused.length - (state.p ? 1 : 0);
        produced = backlog.drain(output, produced);
      }
      return { consumed, produced };
    },
    reset() {
      backlog = new Backlog();
      stream = new Inflate(backlog.add);
      ended = false;
    },
    close() {},
  };
}

function deflater(level: number): Flater {
  let backlog = new Backlog();
  let stream: Deflate | undefined;
  let finished = false;
  return {
    step(input, output, finish) {
      stream ??= new Deflate({ level: level as 0 }, backlog.add);
      if (!finished && (finish || input.length > 0)) stream.push(input, finish);
      finished ||= Boolean(finish);
      return { consumed: input.length, produced: backlog.drain(output, 0) };
    },
    reset() {
      backlog = new Backlog();
      stream = undefined;
      finished = false;
    },
    close() {},
  };
}

/** RFC 1952, section 8. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array, crc: number): number {
  crc = ~crc;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The engine for browsers and other hosts without `node:zlib`. */
export const portableEngine: Engine = { inflater, deflater, crc32 };
