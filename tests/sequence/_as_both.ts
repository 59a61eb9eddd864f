import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { encode, fc } from "../_support.ts";

/** Checks a function on a string and on its bytes, which it must leave as they were. */
export function assertGives(change, given, expected) {
  assert.deepEqual(change(given), expected);
  // A Buffer is bytes whose `slice` shares memory.
  const bytes = Buffer.from(given);
  assert.deepEqual(change(bytes), typeof expected === "string" ? encode(expected) : expected);
  assert.equal(bytes.toString(), given);
}

export const textOf = (letters, maxLength = 30) =>
  fc.string({ unit: fc.constantFrom(...letters), maxLength, size: "max" });
