/**
 * The work that compression hands out. A job runs the same on the caller's thread as in a worker.
 * Its two buffers travel there and back, so nothing is allocated or copied on the way.
 *
 * @module
 */

import { ParseError } from "../internal/errors.ts";
import { type PackedError, packError } from "../internal/workers.ts";
import { readBlocks } from "./_bgzf_read.ts";
import { writeBlocks } from "./_bgzf_write.ts";
import { type Flater, type Inflating, loadEngine, loadInflating } from "./_engine.ts";
import { type Checksum, type DecoderStart, GzipDecoder } from "./_gzip_decoder.ts";

export interface Buffers {
  input: Uint8Array<ArrayBuffer>;
  output: Uint8Array<ArrayBuffer>;
}

export type Job =
  & Buffers
  & { inputSize: number }
  & (
    | { kind: "deflate-blocks"; level: number }
    | { kind: "inflate-blocks" }
    | StreamJob
  );

interface StreamJob {
  kind: "inflate-stream";
  session: number;
  start: DecoderStart;
  ended: boolean;
}

/** Ends an `inflate-stream` session. */
export interface Forget {
  kind: "forget";
  session: number;
}

export interface Done extends Buffers {
  inputSize: number;
  outputSize: number;
  fault?: PackedError;
  /** Those of the members that ended in a stream's output. They are the caller's to check. */
  checksums?: Checksum[];
  /** Set once a stream has ended, and for blocks if all were sound. */
  end?: { needsEndMarker: boolean; trailing?: PackedError };
}

const flaters = new Map<number | "inflate", Flater>();
const sessions = new Map<number, { decoder: GzipDecoder; inflater: Flater }>();

/** Jobs on whole blocks leave no state behind, so a thread needs one of each. */
function shared(kind: number | "inflate", make: () => Flater): Flater {
  if (!flaters.has(kind)) flaters.set(kind, make());
  return flaters.get(kind)!;
}

export async function runJob(job: Job): Promise<Done> {
  const { input, output, inputSize } = job;
  const done: Done = { input, output, inputSize, outputSize: 0 };
  const data = input.subarray(0, inputSize);
  if (job.kind === "deflate-blocks") {
    const engine = await loadEngine();
    const deflater = shared(job.level, () => engine.deflater(job.level));
    done.outputSize = writeBlocks(engine, deflater, data, output);
    return done;
  }
  const engine = await loadInflating();
  if (job.kind === "inflate-blocks") {
    const read = readBlocks(engine, shared("inflate", engine.inflater), data, output);
    if (read) [done.outputSize, done.end] = [read.size, { needsEndMarker: read.endsWithData }];
    return done;
  }
  const decoder = sessionDecoder(engine, job);
  done.checksums = decoder.unchecked = [];
  decoder.write(data);
  if (job.ended) decoder.write(undefined);
  try {
    for (let count = 1; count > 0 && done.outputSize < output.length; done.outputSize += count) {
      count = decoder.read(output.subarray(done.outputSize));
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    done.fault = packError(error);
  }
  decoder.detach();
  if (decoder.done) {
    const { needsEndMarker, trailing } = decoder;
    done.end = { needsEndMarker, trailing: trailing && packError(trailing) };
  }
  return done;
}

function sessionDecoder(engine: Inflating, { session, start }: StreamJob): GzipDecoder {
  if (!sessions.has(session)) {
    const inflater = engine.inflater();
    sessions.set(session, { decoder: new GzipDecoder(engine, inflater, start), inflater });
  }
  return sessions.get(session)!.decoder;
}

export function forget({ session }: Forget): void {
  sessions.get(session)?.inflater.close();
  sessions.delete(session);
}
