// People store digests: what version 1 gives must never change. docs/duplicates.md defines it.

import { LF } from "../internal/ascii.ts";
import { checkChoice } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { type Hash, type Hasher, loadHash } from "../internal/hash.ts";
import { HEADER, HEADER_END, ID_END, QUALITY, SEQUENCE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Records } from "../io/records.ts";
import { upperCase } from "./_record_keys.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode digest}. */
export interface DigestOptions {
  /** What to digest. Default: `"record"`, which is ID, description, sequence and quality. */
  by?: "record" | "id" | "sequence";
  /** Takes `a` to `z` for `A` to `Z`, in the sequence only, so that soft masking does not count. */
  ignoreCase?: boolean;
  /** Stops the work. */
  signal?: AbortSignal;
}

export const DIGEST_OPTIONS = ["by", "ignoreCase"] as const;

/**
 * Returns a digest that is the same for the same records in any order, wrapping or compression,
 * and differs if one is changed, lost or doubled. It is the sum of their SHA-256 hashes, after a
 * version and the options. Mates are hashed together. No FASTA record is held whole.
 *
 * @example Usage
 * ```ts
 * import { digest } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const [a, b] = [{ id: "a", sequence: "ACGT" }, { id: "b", sequence: "TT" }];
 * assert.equal(await digest([a, b]), await digest([b, a]));
 * assert.notEqual(await digest([a, b]), await digest([a, b, b]));
 * assert.match(await digest([a, b]), /^seqs1:record:[0-9a-f]{64}$/);
 * ```
 */
export async function digest(
  records: Records<FastxLike>,
  options: DigestOptions = {},
): Promise<string> {
  checkKnownOptions(options, DIGEST_OPTIONS);
  const by = checkChoice("by", options.by ?? "record", ["record", "id", "sequence"]);
  const upper = by !== "id" && Boolean(options.ignoreCase);
  const reader = toReader(records);
  const sum = new HashSum(await loadHash("sha256"));
  let done = 0;
  await reader.drain((batch) => {
    for (let i = 0; i < batch.length; i++) {
      if (upper) upperCase(batch.bytes, batch.at(i, SEQUENCE), batch.at(i, SEQUENCE + 1));
      writeRecord(sum, batch, i, by);
      if (i < batch.finished && ++done % reader.mates === 0) sum.endMessage();
    }
  }, options.signal);
  const label = by + (upper ? ",upper" : "") + (reader.mates > 1 ? `,mates=${reader.mates}` : "");
  return `seqs1:${label}:${sum.hex()}`;
}

/** Writes the chosen fields, each with a line feed, as far as this batch holds them. */
function writeRecord(sum: HashSum, batch: Batch, i: number, by: DigestOptions["by"]): void {
  const { bytes } = batch;
  const [starts, ends] = [i > 0 || batch.start === 0, i < batch.finished];
  const [idEnd, headerEnd] = [batch.at(i, ID_END), batch.at(i, HEADER_END)];
  if (starts && by !== "sequence") sum.writeLine(bytes, batch.at(i, HEADER), idEnd);
  if (by === "id") return;
  if (starts && by === "record") sum.writeLine(bytes, Math.min(idEnd + 1, headerEnd), headerEnd);
  sum.write(bytes, batch.at(i, SEQUENCE), batch.at(i, SEQUENCE + 1));
  if (!ends) return;
  sum.writeLine(bytes, 0, 0);
  if (by !== "record") return;
  if (batch.format === "fasta") sum.writeLine(bytes, 0, 0);
  else sum.writeLine(bytes, batch.at(i, QUALITY), batch.at(i, QUALITY + 1));
}

/** Adds up the hashes of messages, as big-endian numbers modulo 2^256. */
class HashSum {
  #sha256: Hash;
  /** Holds the start of a message that has outgrown the buffer. */
  #hasher: Hasher | undefined;
  /** A call to the hasher costs more than a copy, so short messages are gathered here. */
  #buffer = new Uint8Array(16 * 1024);
  #length = 0;
  /** The sum of each hexadecimal place. Carrying waits for the end: these hold 2^49 messages. */
  #places = new Float64Array(64);

  constructor(sha256: Hash) {
    this.#sha256 = sha256;
  }

  /** Always leaves room in the buffer for a line feed. */
  write(bytes: Uint8Array, from: number, to: number): void {
    if (this.#length + to - from >= this.#buffer.length) this.#flush();
    if (to - from >= this.#buffer.length) this.#flush().update(bytes.subarray(from, to));
    else if (to > from) {
      this.#buffer.set(bytes.subarray(from, to), this.#length);
      this.#length += to - from;
    }
  }

  writeLine(bytes: Uint8Array, from: number, to: number): void {
    this.write(bytes, from, to);
    this.#buffer[this.#length++] = LF;
  }

  #flush(): Hasher {
    this.#hasher ??= this.#sha256.start();
    this.#hasher.update(this.#buffer.subarray(0, this.#length));
    this.#length = 0;
    return this.#hasher;
  }

  endMessage(): void {
    const hash = this.#hasher
      ? this.#flush().hex()
      : this.#sha256.hex(this.#buffer.subarray(0, this.#length));
    this.#hasher = undefined;
    this.#length = 0;
    for (let i = 0; i < 64; i++) {
      // "0" is 0x30 and "a" is 0x61. A branch here would be mispredicted half the time.
      const code = hash.charCodeAt(i);
      this.#places[i]! += (code & 15) + 9 * (code >> 6);
    }
  }

  hex(): string {
    const sum = this.#places.reduce((sum, place) => sum * 16n + BigInt(place), 0n);
    return BigInt.asUintN(256, sum).toString(16).padStart(64, "0");
  }
}
