import assert from "node:assert/strict";
import {
  convertQuality,
  detectEncoding,
  errorsToQuality,
  qualityStats,
  qualityToErrors,
  qualityToScores,
  scoresToQuality,
} from "../../fastq/mod.ts";
import { check, encode, fc } from "../_support.ts";

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const letters = (from, to) => String.fromCharCode(...range(from, to));
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const assertNear = (a, b) => assert.ok(Math.abs(a - b) < 1e-8, `${a} is not ${b}`);

// Cock et al. 2010, table 1.
const ENCODINGS = [["phred33", 33, 0, 93], ["phred64", 64, 0, 62], ["solexa", 59, -5, 62]];

for (const [encoding, first, least, most] of ENCODINGS) {
  Deno.test(`every ${encoding} character goes to its score and its error, and back`, () => {
    const [quality, scores, options] = [letters(first, 126), range(least, most), { encoding }];
    assert.deepEqual(qualityToScores(quality, options), scores);
    assert.deepEqual(qualityToScores(encode(quality), options), scores);
    assert.equal(scoresToQuality(scores, options), quality);
    const errors = qualityToErrors(quality, options);
    scores.forEach((score, i) => {
      const ratio = encoding === "solexa" ? errors[i] / (1 - errors[i]) : errors[i];
      assertNear(-10 * Math.log10(ratio), score);
    });
    assert.equal(errorsToQuality(errors, options), quality);
    assert.equal(errorsToQuality([1, 0], options), `${quality[0]}~`);
  });

  Deno.test(`what lies outside ${encoding} is a RangeError`, () => {
    for (const letter of [String.fromCharCode(first - 1), "\x7f", "µ", "€"]) {
      for (const read of [qualityToScores, qualityToErrors, qualityStats]) {
        assert.throws(() => read(`h${letter}`, { encoding }), /^RangeError: .* position 2: /);
      }
    }
    for (const score of [least - 1, most + 1, NaN]) {
      assert.throws(() => scoresToQuality([score], { encoding }), RangeError);
    }
    for (const error of [-0.1, 1.1, NaN]) {
      assert.throws(() => errorsToQuality([error], { encoding }), RangeError);
    }
  });
}

Deno.test("convertQuality() changes the encoding or shifts", () => {
  const solexa = (scores) => scoresToQuality(scores, { encoding: "solexa" });
  for (
    const [quality, options, expected] of [
      ["B", { shift: -31 }, "#"],
      ["", { shift: 93 }, ""],
      [letters(64, 126), { fromEncoding: "phred64" }, letters(33, 95)],
      ["!_`~", { toEncoding: "phred64" }, "@~~~"],
      [solexa(range(-5, 10)), { fromEncoding: "solexa" }, `""##$$%%&&'()*++`],
      [letters(33, 43), { toEncoding: "solexa" }, solexa([-5, -5, -2, 0, 2, 3, 5, 6, 7, 8, 10])],
      [letters(59, 126), { fromEncoding: "solexa", toEncoding: "solexa" }, letters(59, 126)],
    ]
  ) assert.equal(convertQuality(quality, options), expected);
});

Deno.test("convertQuality() refuses what it cannot convert", () => {
  for (
    const [options, error] of [
      [{ shift: -31 }, /^RangeError: .*position 2: the quality "5" shifted by -31/],
      [{ shift: 60 }, /^RangeError: .*position 1/],
      [{ fromEncoding: "phred64" }, /^RangeError: .*"5" is not phred64/],
      [{ shift: 1, toEncoding: "solexa" }, /^TypeError: Cannot use shift/],
      [{ shift: 0.5 }, /shift/],
      [{ toEncoding: "sanger" }, /toEncoding/],
    ]
  ) assert.throws(() => convertQuality("I5", options), error);
  assert.throws(() => convertQuality(42, {}), TypeError);
});

Deno.test("detectEncoding() names an old encoding only where no modern read is as likely", () => {
  for (
    const [what, qualities, expected] of [
      ["Illumina 1.8", "#<AFJ", "phred33"],
      ["one low score among many", ["hhhh", { quality: "hh:h" }], "phred33"],
      ["Illumina 1.5", encode("efcfffdd`BBB"), "phred64"],
      ["Solexa", "hhY;", "solexa"],
      ["good HiFi", "~~~o~Z~", "ambiguous"],
      ["good AVITI", "NNMLKIEA", "ambiguous"],
      ["good Illumina", "JJFFA<", "ambiguous"],
      ["constant", "hhhh", "ambiguous"],
      ["nothing", [], "ambiguous"],
    ]
  ) assert.equal(detectEncoding(qualities), expected, what);
  assert.throws(() => detectEncoding([{ id: "a", sequence: "A" }]), TypeError);
});

Deno.test("qualityStats() gives the worked values", () => {
  const { min, max, mean, median, variance } = qualityStats("!''*((((*");
  assert.deepEqual([min, max, median], [0, 9, 7]);
  assertNear(mean, 6.444444444444445);
  assertNear(variance, 7.027777777777778);
  const minima = ["AAA!CD", "ABABAB", "ACACAC", "BBBAAA"].map((q) => qualityStats(q).min);
  assert.deepEqual(minima, [0, 32, 32, 32]);
  assert.deepEqual(Object.values(qualityStats("")), [0, 0, 0, 0, 0, 0, 0]);
  assertNear(qualityStats("@", { encoding: "solexa" }).expectedErrors, 0.5);
});

Deno.test("qualityStats() gives a constant read exactly its score", () => {
  for (const score of range(0, 93)) {
    for (const length of [1, 7, 151]) {
      const stats = qualityStats(String.fromCharCode(33 + score).repeat(length));
      assert.deepEqual([stats.meanQuality, stats.mean, stats.variance], [score, score, 0]);
    }
  }
});

Deno.test("qualityStats() agrees with the definitions", () => {
  check(fc.property(fc.array(fc.nat(93), { minLength: 2, maxLength: 60 }), (scores) => {
    const [n, sorted] = [scores.length, scores.toSorted((a, b) => a - b)];
    const [mean, errors] = [sum(scores) / n, sum(scores.map((score) => 10 ** (-score / 10)))];
    const expected = {
      min: sorted[0],
      max: sorted[n - 1],
      mean,
      median: (sorted[Math.floor(n / 2)] + sorted[Math.ceil(n / 2) - 1]) / 2,
      variance: sum(scores.map((score) => (score - mean) ** 2)) / (n - 1),
      expectedErrors: errors,
      meanQuality: -10 * Math.log10(errors / n),
    };
    const stats = qualityStats(scoresToQuality(scores));
    for (const key in expected) assertNear(stats[key], expected[key]);
  }));
});
