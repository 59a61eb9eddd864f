import assert from "node:assert/strict";
import * as sequence from "../../sequence/mod.ts";

Deno.test("The sequence functions refuse arguments that they would otherwise ignore", () => {
  for (
    const [name, args, message = /as options: expected an object/] of [
      ["translate", [2]],
      ["translate", ["-", 0]],
      ["translateFrames", [[1, 2]]],
      ["windows", [4, 2]],
      ["kmers", [2, true]],
      ["steppedSlice", [3, 1]],
      ["hardMask", ["lowercase", "X"]],
      ["removeGaps", ["N"]],
      ["findMotif", ["AT", "+"]],
      ["indexOfInvalid", ["dna", true]],
      ["levenshteinDistance", ["AT", 1]],
      ["translate", [{ frames: [2] }], /expected `frame`/],
      ["translateFrames", [{ frame: 2 }], /expected `frames`/],
      ["hardMask", ["lower"], /Cannot mask "lower": expected a list/],
      ["softMask", [{ start: 0, end: 1 }], /expected a list/],
    ]
  ) assert.throws(() => [...sequence[name]("ATGAAA", ...args)], { name: "TypeError", message });
});
