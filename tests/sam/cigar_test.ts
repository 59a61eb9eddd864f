import assert from "node:assert/strict";
import { Cigar } from "../../sam/mod.ts";

Deno.test("Cigar counts each operation on the query and the reference as section 1.4 says", () => {
  const table = { M: [3, 3], I: [3, 0], D: [0, 3], N: [0, 3], S: [3, 0], H: [0, 0], P: [0, 0] };
  for (const [letter, lengths] of Object.entries({ ...table, "=": [3, 3], X: [3, 3] })) {
    const cigar = new Cigar(`3${letter}`);
    assert.deepEqual([cigar.queryLength, cigar.referenceLength], lengths, letter);
  }
});

Deno.test("Cigar marks the place of a fault", () => {
  for (
    const [text, marked, byteOffset] of [
      ["10M5U", "10M5[U]", 4],
      ["M", "[M]", 0],
      ["10M5", "10M5[]", 4],
      ["3MM2S", "3M[M]2S", 2],
      ["-3M", "[-]3M", 0],
      ["", "[]", 0],
      ["1S268435456M", "1S[268435456]M", 2],
    ]
  ) {
    assert.throws(() => new Cigar(text), (error) => {
      assert.deepEqual([error.code, error.byteOffset], ["invalid-cigar", byteOffset]);
      return error.message.includes(`"${marked}"`);
    });
  }
  assert.throws(() => new Cigar([{ operation: "MI", length: 1 }]), TypeError);
  assert.throws(() => new Cigar([{ operation: "M", length: -1 }]), RangeError);
});

Deno.test("Cigar reverses, coalesces and truncates", () => {
  for (
    const [text, method, argument, expected] of [
      ["*", "reverse", undefined, "*"],
      ["2H3S5M", "reverse", undefined, "5M3S2H"],
      ["2M3M0I4M1D1D", "coalesce", undefined, "9M2D"],
      ["5H3S10M2D5M", "truncateQuery", 13, "5H3S10M"],
      ["5H3S10M2D5M", "truncateQuery", 14, "5H3S10M2D1M"],
      ["3S10M2I5M", "truncateReference", 11, "3S10M2I1M"],
      ["10M4D5M", "truncateReference", 12, "10M2D"],
      ["10M", "truncateQuery", 0, "*"],
      ["10M2H", "truncateQuery", 99, "10M2H"],
    ]
  ) assert.equal(String(new Cigar(text)[method](argument)), expected, `${text} ${method}`);
});

Deno.test("Cigar.alignedOffsets() leaves out the clips", () => {
  assert.deepEqual(new Cigar("2H3S2I5M1D4M6S").alignedOffsets(), { start: 3, end: 14 });
  for (const text of ["*", "10S", "5H3D"]) {
    assert.equal(new Cigar(text).alignedOffsets(), undefined);
  }
});

Deno.test("Cigar.lengthOf adds up the operations that it is given", () => {
  const cigar = new Cigar("1H2S4M8I16D32M");
  assert.deepEqual(["SH", "ID", "M=X", "N"].map((kinds) => cigar.lengthOf(kinds)), [3, 24, 36, 0]);
  assert.throws(() => cigar.lengthOf("m"), /expected one of MIDNSHP=X/);
});
