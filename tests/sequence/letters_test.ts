import assert from "node:assert/strict";
import {
  backTranscribe,
  guessType,
  hardMask,
  indexOfInvalid,
  removeGaps,
  removeStops,
  softMask,
  transcribe,
} from "../../sequence/mod.ts";
import { assertGives } from "./_as_both.ts";

Deno.test("indexOfInvalid() gives the first character outside an alphabet", () => {
  for (
    const [given, alphabet, expected, options] of [
      ["ACGTNW", "dna", 4],
      ["ACGTNW", "iupac", -1],
      ["ACgT", "dna", 2],
      ["ACgT", "dna", -1, { ignoreCase: true }],
      ["ACGTUAGTGU", { letters: "ACGTU" }, -1],
      ["ACWYUOTGU", { letters: "ACGTU" }, 2],
      ["ACWYUOTGU", "iupac", 5],
      ["AGGATTA", { letters: "AGTC" }, -1],
      ["WYU", { letters: "WYU" }, -1],
      ["wYu", { letters: "Wyu" }, -1, { ignoreCase: true }],
      ["ACGUT", "rna", 4],
      ["MSKFKKIPLX*", "protein", 9],
      ["MSKFKKIPLX*", "iupac-protein", -1],
      ["A-.C", "dna", 1],
      ["A-.C", "dna", -1, { gaps: true }],
      ["AÄ", "iupac", 1],
      ["", "dna", -1],
    ]
  ) assertGives((sequence) => indexOfInvalid(sequence, alphabet, options), given, expected);
  for (const args of [[42, "dna"], ["A", "ACGT"], ["A", { letters: "" }], ["A"]]) {
    assert.throws(() => indexOfInvalid(...args), TypeError);
  }
});

Deno.test("guessType() is not swayed by gaps, case or a stray letter", () => {
  for (
    const [given, expected] of [
      ["", null],
      ["ac--gt..RYN", "dna"],
      ["ACGUuT", "rna"],
      ["ACGTACGTAE", "dna"],
      ["MQSSSKTCN*", "protein"],
      ["T0120123", "other"],
    ]
  ) assert.equal(guessType(given), expected, given);
});

Deno.test("transcribe(), backTranscribe(), removeGaps() and removeStops() change nothing else", () => {
  for (
    const [change, given, expected] of [
      [transcribe, "ATtUu-N45", "AUuUu-N45"],
      [backTranscribe, "ATtUu-N45", "ATtTt-N45"],
      [removeGaps, "-A.c~*-", "Ac~*"],
      [(sequence) => removeGaps(sequence, { gapLetters: "~" }), "-A~", "-A"],
      [removeStops, "*M-*K**", "M-K"],
      [(sequence) => removeStops(sequence, { trailing: true }), "*M-*K**", "*M-*K"],
      [(sequence) => removeStops(sequence, { trailing: true }), "**", ""],
    ]
  ) assertGives(change, given, expected);
});

Deno.test("hardMask() and softMask() mask their spans, and refuse one that is not there", () => {
  const spans = [{ start: 4, end: 7 }, { start: 1, end: 2 }, { start: 5, end: 6 }, {
    start: 0,
    end: 0,
  }];
  assertGives((sequence) => hardMask(sequence, spans), "ACgTA-T", "ANgTNNN");
  assertGives((sequence) => softMask(sequence, spans), "ACgTA-T", "AcgTa-t");
  assertGives((sequence) => hardMask(sequence, "lowercase", { letter: "x" }), "Aa-zZ", "Ax-xZ");
  for (const mask of [hardMask, softMask]) {
    for (const [start, end] of [[-1, 1], [2, 1], [0, 5]]) {
      assert.throws(() => mask("ACGT", [{ start, end }]), RangeError);
    }
    for (const wrong of [[[0, 1]], [{ start: 0.5, end: 1 }], "upper", undefined]) {
      assert.throws(() => mask("ACGT", wrong), TypeError);
    }
  }
});
