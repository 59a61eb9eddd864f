import assert from "node:assert/strict";
import { ReadStructure, umiOf } from "../../fastq/mod.ts";
import { check, fc } from "../_support.ts";

Deno.test("ReadStructure lays out segments, and opens its end", () => {
  const fixed = new ReadStructure("75T8B75T");
  assert.deepEqual(fixed.segments, [
    { kind: "T", start: 0, length: 75 },
    { kind: "B", start: 75, length: 8 },
    { kind: "T", start: 83, length: 75 },
  ]);
  assert.deepEqual([fixed.minLength, fixed.fixedLength], [158, 158]);
  const open = fixed.withOpenEnd();
  assert.deepEqual([`${open}`, open.minLength, open.fixedLength], ["75T8B+T", 83, undefined]);
  assert.deepEqual(open.segments.at(-1), { kind: "T", start: 83, length: undefined });
  assert.equal(`${new ReadStructure(" 8m 12s 4c + t ")}`, "8M12S4C+T");
  assert.equal(new ReadStructure(fixed.segments.slice(1)).segments[1].start, 8);
});

Deno.test("ReadStructure.extract gives + all that is left, which may be nothing", () => {
  const structure = new ReadStructure("1B2M+T");
  for (const rest of ["AAA", "AA", "A", ""]) {
    const parts = structure.extract(`AAA${rest}`);
    assert.deepEqual(parts.map(({ sequence }) => sequence), ["A", "AA", rest]);
  }
  assert.deepEqual(structure.segmentsOf("T"), [{ kind: "T", start: 3, length: undefined }]);
  assert.deepEqual(structure.segmentsOf("C"), []);
  assert.throws(() => structure.extract("AA"), /it has 2 bases, expected 3 or more/);
  assert.throws(() => structure.extract({ sequence: "AAAA", quality: "I" }), /quality length is 1/);
});

Deno.test("ReadStructure.extract parts bases and qualities alike, and loses none", () => {
  const segment = fc.record({
    kind: fc.constantFrom(..."TBMCS"),
    length: fc.integer({ min: 1, max: 9 }),
  });
  check(fc.property(fc.array(segment, { minLength: 1, maxLength: 6 }), (segments) => {
    const structure = new ReadStructure(`${new ReadStructure(segments).withOpenEnd()}`);
    const sequence = "ACGTTGCAN".repeat(7);
    const parts = structure.extract({ sequence, quality: sequence.toLowerCase() });
    assert.equal(parts.map((part) => part.sequence).join(""), sequence);
    parts.forEach((part, i) => {
      assert.equal(part.kind, segments[i].kind);
      assert.equal(part.quality, part.sequence.toLowerCase());
      if (i < parts.length - 1) assert.equal(part.sequence.length, segments[i].length);
    });
  }));
});

Deno.test("ReadStructure marks the fault in a text", () => {
  for (
    const [text, marked, byteOffset] of [
      ["23T2TT23T", "23T2T[T]23T", 5],
      ["8X", "8[X]", 1],
      ["8M12", "8M12[]", 4],
      ["+M8T", "+M[8T]", 2],
      ["0M+T", "[0]M+T", 0],
      ["-8M", "[-]8M", 0],
      ["99999999999T", "[99999999999]T", 0],
      ["", "[]", 0],
    ]
  ) {
    assert.throws(() => new ReadStructure(text), (error) => {
      assert.deepEqual([error.code, error.byteOffset], ["read-structure", byteOffset]);
      return error.message.includes(`"${marked}"`);
    });
  }
});

const ID = "A1:7:FC1:1:1101:10:20";

Deno.test("umiOf takes the last field of an ID if it is bases", () => {
  for (
    const [name, umi, options] of [
      [`${ID}:ACGT`, "ACGT"],
      [`@${ID}:ACGN+TTGA 1:N:0:GGGG`, "ACGN-TTGA"],
      [`${ID}:rACGT+rTTGA/2`, "ACGT-TTGA"],
      [`${ID} 1:N:0:GGGG`, undefined],
      [`${ID}:ACGX`, undefined],
      [`${ID}:`, undefined],
      ["ACGT", undefined],
      ["r1_AC.GT", "AC-GT", { separator: "_", joiner: "." }],
      [ID, undefined, { strict: true }],
      [`${ID}:AC`, "AC", { strict: true }],
    ]
  ) assert.equal(umiOf(name, options), umi, name);
});

Deno.test("umiOf refuses other than Illumina IDs if strict, and marks that look like bases", () => {
  for (const id of ["r1:ACGT", `${ID}:ACGX`, `${ID}:AC:GT`]) {
    assert.throws(() => umiOf(id, { strict: true }), { code: "invalid-umi", recordId: id });
  }
  for (const separator of ["", " ", "A", "+"]) {
    assert.throws(() => umiOf(ID, { separator }), TypeError);
  }
});

Deno.test("umiOf takes capital bases, joined by - or +", () => {
  for (const text of ["A", "ACGTN", "AC-GT", "AC+GT"]) {
    assert.equal(umiOf({ id: `r:${text}` }), text.replace("+", "-"));
  }
  for (const text of ["", "acgt", "AC-", "AC--GT", "ACR", "AC\n"]) {
    assert.equal(umiOf({ id: `r:${text}` }), undefined);
  }
});
