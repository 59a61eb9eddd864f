import type * as Zlib from "node:zlib";
import { builtin } from "../internal/host.ts";

/** What one step of inflating or deflating did. */
export interface Step {
  consumed: number;
  produced: number;
  /** Why the data cannot be inflated, in words that differ from one runtime to the next. */
  fault?: string;
}

/**
 * A raw DEFLATE stream (RFC 1951), in either direction. A step stops when the input is used up,
 * the output is full or the stream ends, so one that leaves some of both has met the end.
 */
export interface Flater {
  step(input: Uint8Array, output: Uint8Array, finish?: boolean): Step;
  reset(): void;
  close(): void;
}

/** What it takes to read gzip, but for the framing. */
export interface Inflating {
  inflater(): Flater;
  crc32(bytes: Uint8Array, crc: number): number;
}

/** What it takes to write gzip too. */
export interface Engine extends Inflating {
  deflater(level: number): Flater;
}

/** The part of a `node:zlib` stream that works on the caller's buffers. */
interface ZlibInternals {
  _writeState?: Uint32Array;
  _handle?: {
    onerror: (message: string) => void;
    /** What workerd has in place of `onerror`. */
    setErrorHandler?(handler: (errno: number, code: string, message: string) => void): void;
    writeSync(...args: [number, Uint8Array, number, number, Uint8Array, number, number]): void;
    reset(): void;
    close(): void;
  };
}

const Z_NO_FLUSH = 0;
const Z_FINISH = 4;

/**
 * Drives the handle under a `node:zlib` stream. The stream itself allocates every chunk and is
 * less than half as fast, and it does not say where the compressed data ended.
 */
export function hostFlater(zlibStream: object, finishFlag = Z_FINISH): Flater {
  const stream = zlibStream as ZlibInternals;
  const handle = stream._handle!;
  let fault: string | undefined;
  handle.onerror = (message) => fault = message;
  handle.setErrorHandler?.((_errno, code, message) => fault = message || code);
  return {
    step(input, output, finish) {
      const flush = finish ? finishFlag : Z_NO_FLUSH;
      handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
      if (fault) return { consumed: 0, produced: 0, fault };
      const left = stream._writeState!;
      return { consumed: input.length - left[1]!, produced: output.length - left[0]! };
    },
    reset() {
      fault = undefined;
      handle.reset();
    },
    close: () => handle.close(),
  };
}

function hostEngine(): Engine | undefined {
  const zlib = builtin<typeof Zlib>("node:zlib");
  if (!zlib?.crc32) return;
  const engine: Engine = {
    inflater: () => hostFlater(zlib.createInflateRaw()),
    deflater: (level) => hostFlater(zlib.createDeflateRaw({ level })),
    // Node answers 0 for an empty array, whatever the running value.
    crc32: (bytes, crc) => bytes.length > 0 ? zlib.crc32(bytes, crc) : crc,
  };
  // The handle is not a documented API, so it has to prove itself: "a" and one byte too many,
  // then a block of the reserved type.
  try {
    const trial = engine.inflater();
    const { consumed, produced } = trial.step(Uint8Array.of(0x4b, 4, 0, 9), new Uint8Array(4));
    trial.reset();
    const { fault } = trial.step(Uint8Array.of(7), new Uint8Array(4));
    trial.close();
    return consumed === 3 && produced === 1 && fault ? engine : undefined;
  } catch {
    return undefined;
  }
}

let loading: Promise<Engine> | undefined;

/** Returns the host's zlib, or the slower portable engine where it has none. */
export function loadEngine(): Promise<Engine> {
  return loading ??=
    (async () => hostEngine() ?? (await import("./_portable.ts")).portableEngine)();
}

let inflating: Promise<Inflating> | undefined;

/** Returns our own inflater, which is faster than zlib, or else the engine. */
export function loadInflating(): Promise<Inflating> {
  return inflating ??= import("./_inflater.ts").then(({ kernelInflating }) => {
    const own = kernelInflating();
    return own ? { inflater: orHosts(own.inflater), crc32: fastestCrc32(own.crc32) } : loadEngine();
  });
}

/** Node takes 10 GB of address space for each of our inflaters, so `ulimit -v` may refuse one. */
function orHosts(own: Inflating["inflater"]): Inflating["inflater"] {
  let host: Engine | undefined;
  return () => {
    try {
      if (!host) return own();
    } catch (refusal) {
      if (!(host = hostEngine())) throw refusal;
    }
    return host.inflater();
  };
}

/** The host's CRC-32 is several times as fast as ours, but loading it costs what 150 MB do. */
function fastestCrc32(own: Inflating["crc32"]): Inflating["crc32"] {
  let host: Inflating["crc32"] | undefined;
  let total = 0;
  return (bytes, crc) => {
    if ((total += bytes.length) > 16e6) host ??= hostEngine()?.crc32 ?? own;
    return (host ?? own)(bytes, crc);
  };
}
