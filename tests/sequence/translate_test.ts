import assert from "node:assert/strict";
import { geneticCode, reverseComplement, translate, translateFrames } from "../../sequence/mod.ts";
import { check, fc } from "../_support.ts";
import { assertGives, textOf } from "./_as_both.ts";

Deno.test("translate() gives the worked values", () => {
  const own = { codons: { CGG: "Z", cuu: "A" } };
  for (
    const [given, expected, options] of [
      ["CGGCCTTCTATCTTCTTC", "RPSIFF"],
      ["ACGAAATAA", "TK*"],
      ["CGGCTT", "ZA", { table: own }],
      ["CGGAAACTTCKKC", "Z~A~", { table: own, unknown: "~" }],
      ["ATGAAGTTTGCCTAG", "MKFA*", { table: 11, strand: "+", phase: 0 }],
      ["ATGAAGTTTGCCTAG", "*SLP", { phase: 1 }],
      ["ATGAAGTTTGCCTAG", "EVCL", { phase: 2 }],
      ["CTAGGCAAACTTCAT", "MKFA*", { strand: "-" }],
      ["CTAGGCAAACTTCAT", "EVCL", { strand: "-", phase: 2 }],
      ["", ""],
      ["A", "", { frame: -3 }],
      ["augUUu", "MF"],
      ["GCNYTRRAYSARMTTTARTRATANNNNCCXCC?", "ALBZJ**XXPP"],
      ["ATG---...A-G**A", "M--XX"],
      ["TTGTTG", "ML", { startAsM: true }],
      ["CTTG", "M", { startAsM: true, frame: 2 }],
      ["GTG", "V", { startAsM: true }],
      ["ATGNNNAAATAGAAA", "MXK", { toStop: true, stop: "X" }],
      ["TAAATGTAANNNTGA", "*M", { trim: true }],
      ["TAAATGTAA", ".M", { trim: true, stop: "." }],
      ["ATGTGATGA", "MW", { table: 27, cds: true }],
      ["CGGCTTAAA", "MA", { table: { ...own, starts: ["CGG"], stops: ["AAA"] }, cds: true }],
    ]
  ) assertGives((sequence) => translate(sequence, options), given, expected);
});

Deno.test("translate() takes a changed copy of a table, and the original stays", () => {
  const table = geneticCode(1);
  table.codons.TGA = "U";
  assert.deepEqual([translate("TGATAA", { table }), translate("TGATAA")], ["U*", "**"]);
  assert.equal(geneticCode(1).codons.TGA, "*");
});

Deno.test("translate() refuses a letter that is no base, wherever it is", () => {
  for (const frame of [1, 2, 3, -1, -2, -3]) {
    for (let at = 0; at < 40; at++) {
      const message = `Cannot translate: base ${at + 1} is "e", expected DNA or RNA`;
      const bases = `${"A".repeat(at)}e`.padEnd(40, "C");
      assert.throws(() => translate(bases, { frame }), { name: "RangeError", message });
    }
  }
});

Deno.test("translate() refuses wrong options and incomplete coding sequences", () => {
  for (
    const [given, options, message] of [
      ["", { cds: true }, /begin with a start/],
      ["AAATAA", { cds: true }, /begin with a start/],
      ["ATGTAAA", { cds: true }, /7 bases, not a multiple/],
      ["ATG", { cds: true }, /end with a stop/],
      ["ATGAAATAGTAA", { cds: true, stop: "X" }, /codon 3 is a stop/],
      ["ATG", { table: 7 }, /table: got 7/],
      ["ATG", { table: "constructor" }, /table: got "constructor"/],
      ["ATG", { table: { ATG: "M" } }, /no `codons`/],
      ["ATG", { table: { codons: { AT: "M" } } }, /codon "AT"/],
      ["ATG", { table: { codons: { ATG: "Met" } } }, /got "Met"/],
      ["ATG", { table: 28, toStop: true }, /amino acids too/],
      ["ATG", { unknown: "" }, /unknown: got ""/],
      ["ATG", { unknown: "*" }, /stands for a stop/],
      ["ATG", { stop: ">" }, /stop: got ">"/],
      ["ATG", { frame: 0 }, /frame: got 0/],
      ["ATG", { phase: 3 }, /phase: got 3/],
      ["ATG", { strand: "." }, /strand: got "."/],
      ["ATG", { frame: 1, strand: "-" }, /say the same/],
    ]
  ) assert.throws(() => translate(given, options), message);
});

Deno.test("translateFrames() reads each strand from each of its first three bases", () => {
  check(fc.property(fc.oneof(textOf("ACGTacgtRYKMBDHVN-"), textOf("ACGU")), (sequence) => {
    const expected = [1, 2, 3, -1, -2, -3].map((frame) => {
      const strand = frame > 0 ? sequence : reverseComplement(sequence);
      const bases = strand.slice(Math.abs(frame) - 1);
      const codons = bases.match(/.../g) ?? [];
      const protein = codons.map((codon) => translate(codon)).join("");
      return { frame, protein, leftover: bases.slice(codons.length * 3) };
    });
    assert.deepEqual(translateFrames(sequence), expected);
  }));
});

Deno.test("translate() reads through a stop codon that was given an amino acid", () => {
  const table = geneticCode(11);
  table.codons.TGA = "U";
  assert.equal(translate("ATGTGAAAATAAAAA", { table, toStop: true }), "MUK");
});
