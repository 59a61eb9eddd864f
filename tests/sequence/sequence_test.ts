import assert from "node:assert/strict";
import { complement, findMotif, gcContent, reverseComplement } from "../../sequence/mod.ts";
import { check, encode, fc } from "../_support.ts";

/** The IUPAC nucleotide codes. */
const STANDS_FOR = {
  ...{ A: "A", C: "C", G: "G", T: "T", R: "AG", Y: "CT", S: "CG", W: "AT", K: "GT", M: "AC" },
  ...{ B: "CGT", D: "AGT", H: "ACT", V: "ACG", N: "ACGT" },
};
const CODES = Object.keys(STANDS_FOR).join("");
const textOf = (letters, limits) => fc.string({ unit: fc.constantFrom(...letters), ...limits });

function pairOf(code) {
  const bases = [...STANDS_FOR[code]].map((base) => "TGCA"["ACGT".indexOf(base)]).sort().join("");
  return [...CODES].find((other) => STANDS_FOR[other] === bases);
}

Deno.test("complement pairs each IUPAC code with the code of its bases' partners", () => {
  const pairs = [...CODES].map(pairOf).join("");
  assert.equal(complement(CODES), pairs);
  assert.equal(complement(CODES.toLowerCase()), pairs.toLowerCase());
});

Deno.test("reverseComplement gives the worked values, as strings and as bytes", () => {
  for (
    const [given, expected, options] of [
      // The first three are from Pyokit's manual.
      ["ACTGATGCGCTAGCGCGTACTGACGCG", "CGCGTCAGTACGCGCTAGCGCATCAGT"],
      ["CTAGCTAGCGCGCTAGTGCGGG", "CCCGCACTAGCGCGCTAGCTAG"],
      ["TTTCGAGCCGGGGCAAAAA", "TTTTTGCCCCGGCTCGAAA"],
      ["", ""],
      ["Aa-c.*", "*.g-tT"],
      ["AACu", "aGUU"],
      ["AUT", "AAT"],
      ["AAC", "GUU", { rna: true }],
      ["AAU", "ATT", { rna: false }],
      ["ACcZ", "CzZT", { map: { C: "Z", Z: "C" } }],
      ["Mm", "21", { map: { M: "1", m: "2" } }],
    ]
  ) {
    const bytes = encode(given);
    assert.equal(reverseComplement(given, options), expected);
    assert.deepEqual(reverseComplement(bytes, options), encode(expected));
    assert.deepEqual(bytes, encode(given));
  }
});

Deno.test("complement refuses what is not DNA or RNA, and says where", () => {
  for (
    const [given, name, message, options] of [
      ["MKVL", "RangeError", /"L" at index 3/],
      ["T0123", "RangeError", /"0" at index 1/],
      ["AC\n", "RangeError", /index 2/],
      ["ACµ", "RangeError", /"µ" at index 2/],
      [Uint8Array.of(65, 200), "RangeError", /index 1/],
      [undefined, "TypeError", /expected a string or bytes/],
      ["AC", "TypeError", /single characters/, { map: { A: "TT" } }],
    ]
  ) assert.throws(() => complement(given, options), { name, message });
});

Deno.test("gcContent counts G and C in either case, and no other byte", () => {
  for (let byte = 0; byte < 256; byte++) {
    assert.equal(gcContent(Uint8Array.of(byte)), +"GCgc".includes(String.fromCharCode(byte)));
  }
  assert.deepEqual(["", "GATc", "GN-S"].map(gcContent), [0, 0.5, 0.25]);
});

Deno.test("findMotif finds what comparing sets of bases finds", () => {
  const covers = (code, base) => [...STANDS_FOR[base]].every((b) => STANDS_FOR[code].includes(b));
  const motifs = textOf(CODES, { minLength: 1, maxLength: 3 });
  check(fc.property(textOf("ACGTacgtuNR", { size: "medium" }), motifs, (sequence, motif) => {
    const bases = sequence.toUpperCase().replaceAll("U", "T");
    const strands = [["+", [...motif]], ["-", [...motif].map(pairOf).reverse()]];
    const expected = [];
    for (let start = 0, end = motif.length; end <= bases.length; start++, end++) {
      for (const [strand, codes] of strands) {
        if (codes.every((c, i) => covers(c, bases[start + i]))) {
          expected.push({ start, end, strand });
        }
      }
    }
    assert.deepEqual([...findMotif(sequence, motif)], expected);
  }));
});

Deno.test("findMotif follows its options, and takes a protein motif letter by letter", () => {
  for (
    const [sequence, motif, options, expected] of [
      ["GAATTC", "gaattc", {}, ["+0", "-0"]],
      ["AAAATTT", "AAA", { bothStrands: false }, ["+0", "+1"]],
      ["ANAACA", "ANA", { literal: true }, ["+0"]],
      ["MKVLAGCL", "mkvl", {}, ["+0"]],
    ]
  ) {
    const found = [...findMotif(sequence, motif, options)];
    assert.deepEqual(found.map(({ strand, start }) => strand + start), expected);
  }
  for (const motif of ["", "A C", "A|C"]) {
    assert.throws(() => [...findMotif("A", motif)], TypeError);
  }
});
