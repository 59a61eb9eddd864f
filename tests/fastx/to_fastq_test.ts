import assert from "node:assert/strict";
import { parseQual } from "../../fasta/mod.ts";
import { convertQuality } from "../../fastq/mod.ts";
import { compareBySequence, readFastx, toFastq } from "../../fastx/mod.ts";
import { check, encode, fc, outcome } from "../_support.ts";
import { asText, FORMS, GENOME, reads, written } from "./_records.ts";

async function convert(text, { digits, ...options } = {}) {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code}: ${message}`);
  const result = await written(
    toFastq(readFastx(encode(text), { digits }), { ...options, onWarning }),
  );
  return [result, warnings.join("\n")];
}
const read = (quality, plus = "") => `@r x\n${"A".repeat(quality.length)}\n+${plus}\n${quality}\n`;
const scoresOf = ({ id, quality }) => ({ id, scores: encode(quality).map((byte) => byte - 33) });
const withoutQuality = ({ quality: _, ...contig }) => contig;

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`toFastq() recodes ${name}, and joins it to scores`, () =>
    check(
      fc.asyncProperty(reads, fc.constantFrom("phred64", "solexa"), async (records, toEncoding) => {
        const expected = asText(
          records.map((r) => ({ ...r, quality: convertQuality(r.quality, { toEncoding }) })),
        );
        assert.equal(await written(toFastq(form(records), { toEncoding })), expected);
        const [contigs, qual] = [records.map(withoutQuality), records.map(scoresOf)];
        assert.equal(await written(toFastq(form(contigs), { toEncoding, qual })), expected);
      }),
      20,
    ));
}

Deno.test("toFastq() joins scores to long records and to many", async () => {
  const many = Array.from({ length: 9000 }, (_, i) => ({ id: `r${i}`, sequence: "AC".repeat(60) }));
  const contigs = [...GENOME, ...many];
  const records = contigs.map((contig) => ({ ...contig, quality: contig.sequence }));
  const joined = toFastq(FORMS["a reader"](contigs), { qual: records.map(scoresOf) });
  assert.ok(await written(joined) === asText(records));
});

Deno.test("toFastq() leaves the batches that it is given as they were", async () => {
  const batches = await Array.fromAsync(readFastx(encode(read("hB", "r x"))).batches());
  assert.equal(await written(toFastq(batches, { shift: -31, barePlus: true })), read("I#"));
  assert.equal(await written(batches), read("hB", "r x"));
});

Deno.test("toFastq() changes only what it is asked to, and warns where it doubts", async () => {
  for (
    const [text, options, expected, warning = /^$/] of [
      [read("~~o~Z"), {}, read("~~o~Z")],
      [read("NNMLK"), {}, read("NNMLK")],
      [read("hhhh"), {}, read("hhhh")],
      [read("hfB"), {}, read("hfB"), /^encoding: .*look like phred64.*`fromEncoding`/],
      [read("hf;"), {}, read("hf;"), /^encoding: .*look like solexa/],
      [read("hfB", "r x"), { fromEncoding: "phred64" }, read("IG#", "r x")],
      [read("hfB", "r x"), { shift: -31, barePlus: true }, read("IG#")],
      [read("h@;"), { fromEncoding: "solexa" }, read('I$"')],
      [read("!_`~"), { toEncoding: "phred64" }, read("@~~~"), /^quality-clamped: .* were 2$/],
      ["@c\nT01.\n+\nhhB\n", { fromEncoding: "phred64" }, "@c\nT01.\n+\nII#\n"],
      ["", { toEncoding: "solexa" }, ""],
    ]
  ) {
    const [result, warnings] = await convert(text, options);
    assert.equal(result, expected);
    assert.match(warnings, warning);
  }
});

Deno.test("toFastq() takes the numbers of a .qual file on their scale", async () => {
  for (
    const [bases, scores, options, quality, warning = /^$/] of [
      ["AC", "40 2", { fromEncoding: "phred64" }, "I#"],
      ["AC", "40 -5", { fromEncoding: "solexa" }, 'I"'],
      ["AC", "99 93", {}, "~~", /outside 0 to 93 .* were 1$/],
      ["T0.", "40 -1", { digits: "keep" }, "I!", /outside 0 to 93 .* were 1$/],
    ]
  ) {
    const qual = parseQual(`>r\n${scores}`);
    const [result, warnings] = await convert(`>r\n${bases}\n`, { ...options, qual });
    assert.equal(result, `@r\n${bases}\n+\n${quality}\n`);
    assert.match(warnings, warning);
  }
});

Deno.test("toFastq() stops at what it cannot convert, and says where", async () => {
  const [fasta, fastq] = [">a\nAC\n>b\nG\n", read("hh") + read("h5")];
  const qual = (text) => ({ qual: parseQual(text) });
  for (
    const [text, options, code, line, message] of [
      [fastq, { fromEncoding: "phred64" }, "encoding", 5, /"5" is not phred64/],
      [fastq, { shift: -31 }, "encoding", 5, /"5" shifted by -31/],
      [fastq, qual(">r\n1 2"), "wrong-format", undefined, /is FASTQ/],
      [fasta, {}, "wrong-format", undefined, /`qual` option/],
      [fasta, qual(">a\n1 2"), "qual-mismatch", 3, /"b": the scores end before it/],
      [fasta, qual(">b\n1\n>a\n1 2"), "qual-mismatch", 1, /next scores are for "b"/],
      [fasta, qual(">a\n1 2\n>b\n1\n>c\n1"), "qual-mismatch", undefined, /"c": the sequences end/],
      [fasta, qual(">a\n1\n>b\n1"), "quality-length", 1, /1 scores, expected 2/],
    ]
  ) {
    const { error } = await outcome(toFastq(readFastx(encode(text)), options));
    assert.deepEqual([error.code, error.line], [code, line]);
    assert.match(error.message, message);
  }
});

Deno.test("compareBySequence() looks at the bases alone", () => {
  const a = { id: "M01967:23:0", sequence: "GATTTGGGG", quality: "!''*((((*" };
  const b = { id: "other", sequence: "GATTTGGGG", quality: "!!!!!!!!!" };
  const c = { id: "other", sequence: "ZZZZ", quality: "!--!" };
  const orders = [[a, a], [a, b], [a, c], [c, a]].map((two) => compareBySequence(...two));
  assert.deepEqual(orders, [0, 0, -1, 1]);
  assert.throws(() => compareBySequence("AC", "GT"), TypeError);
});
