import assert from "node:assert/strict";
import { stringifyFasta } from "../../fasta/mod.ts";
import { interleave, readFastx, revcomp, toProtein, writeFastx } from "../../fastx/mod.ts";
import { reverseComplement, translate } from "../../sequence/mod.ts";
import { encode, outcome, tempDir } from "../_support.ts";
import { letters } from "../fastq/_ways.ts";

const read = (text) => readFastx(encode(text));
const pairsOf = async (records) => (await Array.fromAsync(records)).map((r) => [r.id, r.sequence]);

/** Long records come in pieces, and these lengths put the cuts at every place in a codon. */
const RECORDS = [0, 1, 700_000, 2, 3, 500_001, 229_370, 4, 1000].map((length, i) => ({
  id: `r${"x".repeat(i)}`,
  description: i % 2 ? "" : "about it",
  sequence: letters(length, `${"ACGTacgu".repeat(20)}NR-`, i + 1),
}));
const TEXT = stringifyFasta(RECORDS, { lineWidth: 60 });

for (
  const options of [
    { frames: [1] },
    { frames: [2] },
    { frames: [3], table: 2, unknown: "?", stop: "." },
    { frames: [-2] },
    { frames: [1], toStop: true, startAsM: true },
    { frames: [2], trim: true, appendFrame: true },
    { frames: [1, 2, 3, -1, -2, -3] },
    { frames: [-1, 1], appendFrame: false },
  ]
) {
  Deno.test(`toProtein() writes what translate() gives, with ${JSON.stringify(options)}`, async () => {
    const { frames, appendFrame = frames.length > 1 } = options;
    const expected = RECORDS.flatMap(({ id, description, sequence }) =>
      frames.map((frame) => ({
        id: appendFrame ? `${id}_frame=${frame}` : id,
        description,
        sequence: translate(sequence, { ...options, frame }),
      }))
    );
    using dir = tempDir();
    await writeFastx(dir.at("out.fa"), toProtein(read(TEXT), options));
    assert.ok(
      Deno.readTextFileSync(dir.at("out.fa")) === stringifyFasta(expected, { lineWidth: 60 }),
    );
    assert.deepEqual(await Array.fromAsync(toProtein(RECORDS, options)), expected);
  });
}

Deno.test("toProtein() takes a record whose first piece is less than a codon", async () => {
  const [{ length: full }] = await Array.fromAsync(
    read(`>r\n${"A".repeat(300_000)}\n`).lend(),
    (batch) => ({ length: batch.size(0) }),
  );
  for (const extra of [1, 2, 3, 4]) {
    const sequence = letters(full + extra, "ACGT", extra);
    for (const frame of [1, 2, 3]) {
      const proteins = toProtein(revcomp(read(`>r\n${sequence}\n`)), { frames: [frame] });
      assert.deepEqual(await pairsOf(proteins), [[
        "r",
        translate(reverseComplement(sequence), { frame }),
      ]]);
    }
  }
});

Deno.test("toProtein() makes FASTA of FASTQ, and keeps mates side by side", async () => {
  const mates = interleave([read("@p/1\nATGAAG\n+\nIIIIII\n"), read("@p/2\nTTTGCC\n+\nIIIIII\n")]);
  const proteins = toProtein(mates, { frames: [1, -1], appendFrame: false });
  assert.equal(proteins.mates, 2);
  assert.deepEqual(await pairsOf(proteins), [["p/1", "MK"], ["p/2", "FA"], ["p/1", "LH"], [
    "p/2",
    "GK",
  ]]);
});

Deno.test("toProtein() gives the records before a fault, then says where it is", async () => {
  for (
    const [bases, options, code, message] of [
      ["MKVLA", {}, "not-nucleotides", /base 4 is "L"/],
      ["ACGAAEAC", { frames: [-1] }, "not-nucleotides", /base 6 is "E"/],
      [`${"A".repeat(600_000)}Q`, {}, "not-nucleotides", /base 600001 is "Q"/],
      ["ATGTAATAA", { cds: true }, "not-cds", /codon 2 is a stop/],
    ]
  ) {
    const { records, error } = await outcome(
      toProtein(read(`>a\nATGTAA\n>b\n${bases}\n`), options),
    );
    assert.deepEqual([records.length, error.code, error.line, error.recordId], [1, code, 3, "b"]);
    assert.match(error.message, message);
  }
});

Deno.test("toProtein() warns once of the bases that one frame leaves over", async () => {
  const warningsOf = async (frames, toStop) => {
    const warnings = [];
    const onWarning = ({ code, message }) => warnings.push(`${message} [${code}]`);
    await pairsOf(
      toProtein(read(">a\nATG\n>b\nATGA\n>c\nATGAA\n>d\n"), { frames, toStop, onWarning }),
    );
    return warnings;
  };
  assert.deepEqual(await warningsOf([1]), [
    'Line 3: Left out the bases after the last whole codon of record "b" and 1 more [partial-codon]',
  ]);
  assert.match((await warningsOf([-2]))[0], /"a" and 1 more/);
  assert.deepEqual(await warningsOf([1, 2]), []);
  assert.deepEqual(await warningsOf([1], true), []);
});

Deno.test("toProtein() refuses wrong options before it reads", () => {
  for (const options of [{ frames: [] }, { frames: [0] }, { frames: [1, 1] }, { table: 7 }]) {
    assert.throws(() => toProtein([], options), RangeError);
  }
});
