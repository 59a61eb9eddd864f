// Reading CRAM, for its tests.

import { Input } from "../../io/input.ts";
import { openSource } from "../../io/source.ts";
import { decodeCram } from "../../sam/_cram/read.ts";
import { writeSam } from "../../sam/mod.ts";
import { AlignmentReader } from "../../sam/reader.ts";
import { decode } from "../_support.ts";

export function readCram(source, options = {}) {
  const input = new Input(openSource(source), options);
  const upstream = { skipped: 0, close: (reason) => input.close(reason) };
  return new AlignmentReader(() => decodeCram(input, { ...options, name: input.name }), upstream);
}

/** Returns a reader's SAM text. */
export async function textOf(reader, options) {
  const parts = [];
  const sink = new WritableStream({ write: (bytes) => void parts.push(decode(bytes)) });
  await writeSam(sink, reader, options);
  return parts.join("");
}
