import assert from "node:assert/strict";
import {
  kmers,
  reverseComplement,
  steppedSlice,
  windows,
  wrapSequence,
} from "../../sequence/mod.ts";
import { check, decode, encode, fc } from "../_support.ts";
import { assertGives, textOf } from "./_as_both.ts";

Deno.test("windows() goes on until a window reaches the end", () => {
  for (
    const [size, options, expected] of [
      [3, {}, "0GAT 3TAC 6A"],
      [3, { partial: false }, "0GAT 3TAC"],
      [3, { overlap: 1 }, "0GAT 2TTA 4ACA"],
      [4, { step: 2 }, "0GATT 2TTAC 4ACA"],
      [2, { step: 4 }, "0GA 4AC"],
      [9, { overlap: 8 }, "0GATTACA"],
      [9, { partial: false }, ""],
    ]
  ) {
    for (const [given, text] of [["GATTACA", String], [encode("GATTACA"), decode]]) {
      const all = [...windows(given, size, options)];
      assert.equal(all.map(({ start, sequence }) => start + text(sequence)).join(" "), expected);
      assert.ok(all.every(({ start, end, sequence }) => end - start === sequence.length));
    }
  }
  assert.deepEqual([...windows("", 3)], []);
  for (const args of [[0], [3, { overlap: 3 }], [3, { step: 0 }], [3, { step: 1, overlap: 2 }]]) {
    assert.throws(() => [...windows("ACGT", ...args)], /Cannot use (size|overlap|step)/);
  }
});

Deno.test("kmers() gives each k-mer, or the lesser of its two strands", () => {
  check(fc.property(textOf("ACGTacN"), fc.integer({ min: 1, max: 6 }), (sequence, k) => {
    const all = [...sequence].map((_, i) => sequence.slice(i, i + k)).filter((s) => s.length === k);
    const lesser = all.map((s) => s.toUpperCase()).map((s) => [s, reverseComplement(s)].sort()[0]);
    assert.deepEqual([...kmers(sequence, k)], all);
    assert.deepEqual([...kmers(sequence, k, { canonical: true })], lesser);
    assert.deepEqual([...kmers(encode(sequence), k, { canonical: true })].map(decode), lesser);
  }));
});

Deno.test("steppedSlice() gives what Python's slices give", () => {
  assertGives((s) => steppedSlice(s, 3), "ACTG".repeat(20), "AGTCAGTCAGTCAGTCAGTCAGTCAGT");
  for (
    const [start, end, step, expected] of [
      [1, 9, 1, "12345678"],
      [-3, 99, 2, "79"],
      [-99, -8, 1, "01"],
      [5, 2, 1, ""],
      [5, 2, -1, "543"],
      [99, -99, -3, "9630"],
      [undefined, 0, -4, "951"],
    ]
  ) assertGives((s) => steppedSlice(s, step, { start, end }), "0123456789", expected);
  assert.equal(steppedSlice("", -1), "");
  assert.throws(() => steppedSlice("A", 0), RangeError);
  assert.throws(() => steppedSlice("A", 1, { end: 0.5 }), RangeError);
});

Deno.test("wrapSequence() puts line ends between lines only", () => {
  for (
    const [given, width, expected] of [
      ["", 3, ""],
      ["GAT", 3, "GAT"],
      ["GATTAC", 3, "GAT\nTAC"],
      ["GATT", 3, "GAT\nT"],
      ["GATT", 0, "GATT"],
      ["GATT", 80, "GATT"],
    ]
  ) assertGives((sequence) => wrapSequence(sequence, width), given, expected);
  assert.throws(() => wrapSequence("A", -1), RangeError);
});
