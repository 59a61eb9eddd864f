import assert from "node:assert/strict";
import { readSam, SamBuilder, stringifySam } from "../../sam/mod.ts";
import { tempDir } from "../_support.ts";

const place = (r) => [r.flag, r.contig, r.start, r.mappingQuality, String(r.cigar)];

Deno.test("SamBuilder has defaults for everything", () => {
  const builder = new SamBuilder();
  const [read1, read2] = builder.addPair();
  assert.deepEqual([place(read1), read2.flag], [[77, undefined, -1, 0, "*"], 141]);
  assert.match(read1.sequence, /^[ACGT]{100}$/);
  assert.deepEqual([read1.quality, read1.tag("RG")], ["?".repeat(100), "1"]);
  assert.deepEqual(place(builder.add({ contig: "chr2", start: 5 })), [0, "chr2", 5, 60, "100M"]);
  assert.deepEqual([...builder].map(({ id }) => id), ["q0000", "q0000", "q0001"]);
  const { contigs } = builder.header.dictionary;
  assert.deepEqual(contigs.slice(0, 2).map(({ length }) => length), [249250621, 243199373]);
  assert.deepEqual([contigs.length, contigs.at(-1).name], [25, "chrM"]);
});

Deno.test("SamBuilder takes other defaults, and a seed", () => {
  const header = {
    dictionary: [{ name: "c", length: 99 }],
    readGroups: [{ id: "g" }],
    comments: ["hi"],
  };
  const options = { header, readLength: 3, read2Length: 4, baseQuality: 40, mappingQuality: 9 };
  const pair = new SamBuilder(options).addPair({
    contig: "c",
    start: 1,
    tags: { XA: 1 },
    read2: { tags: { XA: 2 } },
  });
  assert.deepEqual(pair.map(place), [[99, "c", 1, 9, "3M"], [147, "c", 1, 9, "4M"]]);
  assert.deepEqual(pair.map((r) => [r.quality, r.tag("RG"), r.tag("XA")]), [["III", "g", 1], [
    "IIII",
    "g",
    2,
  ]]);
  assert.deepEqual(pair[0].header.comments, ["hi"]);
  const text = (seed) => stringifySam(new SamBuilder({ seed }).addPair());
  assert.equal(text(0), text(undefined));
  assert.notEqual(text(42), text(43));
});

Deno.test("SamBuilder maps the mates that have a start", () => {
  const mapped = { start: 7, cigar: "5M" };
  for (
    const [fields, expected] of [
      [{ contig: "chr1", read1: mapped }, [[73, "chr1", 7, 60, "5M"], [133, "chr1", 7, 0, "*"]]],
      [{ read2: { contig: "chr1", ...mapped } }, [[101, "chr1", 7, 0, "*"], [
        153,
        "chr1",
        7,
        60,
        "5M",
      ]]],
      [{ cigar: "5M" }, [[77, undefined, -1, 0, "*"], [141, undefined, -1, 0, "*"]]],
      [{ ...mapped, read1: { contig: "chr1" }, read2: { contig: "chrX" } }, [[
        97,
        "chr1",
        7,
        60,
        "5M",
      ], [145, "chrX", 7, 60, "5M"]]],
      [{ contig: "chr1", ...mapped, isProperPair: false }, [[97, "chr1", 7, 60, "5M"], [
        145,
        "chr1",
        7,
        60,
        "5M",
      ]]],
    ]
  ) assert.deepEqual(new SamBuilder().addPair(fields).map(place), expected);
});

Deno.test("SamBuilder fits bases, qualities and CIGAR to each other, or refuses", () => {
  const add = (fields) => new SamBuilder().add({ contig: "chr1", start: 100, ...fields });
  for (const fields of [{ sequence: "ACG" }, { quality: "III" }, { cigar: "1S1M4D1M2H" }]) {
    const { sequence, quality, cigar } = add(fields);
    assert.deepEqual([sequence.length, quality.length, cigar.queryLength], [3, 3, 3]);
  }
  assert.equal(add({ isRead2: true, isSecondary: true, isReverse: true }).flag, 1 + 128 + 256 + 16);
  for (
    const fields of [
      { sequence: "AC", cigar: "3M" },
      { sequence: "AC", quality: "I" },
      { quality: "I", cigar: "3M" },
      { contig: "chr99" },
      { contig: undefined },
      { start: undefined },
      { strand: "-" },
    ]
  ) assert.throws(() => add(fields), /Cannot make the alignment "q0000"/);
});

Deno.test("SamBuilder makes a read from every field", () => {
  const [sequence, quality] = ["AGCTTAGCTAGCTACCTATATCTTGGTCTTGGCCG", "I".repeat(35)];
  const fields = {
    id: "read001",
    flag: 0,
    contig: "chr1",
    start: 100,
    mappingQuality: 20,
    cigar: "35M",
  };
  const record = new SamBuilder({ header: { readGroups: [] } }).add({
    ...fields,
    sequence,
    quality,
  });
  assert.equal(String(record), `read001\t0\tchr1\t101\t20\t35M\t*\t0\t0\t${sequence}\t${quality}`);
});

Deno.test("SamBuilder.write sorts as the header says, and indexes sorted BAM and CRAM", async () => {
  for (
    const [sortOrder, name, ids, files] of [
      [undefined, "a.bam", "cba", ["a.bam", "a.bam.bai"]],
      [undefined, "a.cram", "cba", ["a.cram", "a.cram.crai"]],
      ["queryname", "a.cram", "abc", ["a.cram"]],
      [undefined, "a.sam", "cba", ["a.sam"]],
      ["queryname", "a.bam", "abc", ["a.bam"]],
      ["unsorted", "a.bam", "bac", ["a.bam"]],
    ]
  ) {
    using dir = tempDir();
    const builder = new SamBuilder({ header: { sortOrder } });
    builder.add({ id: "b", contig: "chr2", start: 1 });
    builder.add({ id: "a" });
    builder.add({ id: "c", contig: "chr1", start: 9 });
    await builder.write(dir.at(name));
    const reader = readSam(dir.at(name));
    assert.equal((await reader.header()).sortOrder, sortOrder ?? "coordinate");
    assert.equal((await Array.fromAsync(reader, ({ id }) => id)).join(""), ids);
    assert.deepEqual(dir.names(), files);
  }
});

Deno.test("SamBuilder.write sorts by a header that it is given", async () => {
  using dir = tempDir();
  const builder = new SamBuilder();
  for (const contig of ["chr1", "chr2"]) builder.add({ contig, start: 1 });
  const dictionary = builder.header.dictionary.contigs.toReversed();
  await builder.write(dir.at("a.bam"), { header: builder.header.with({ dictionary }) });
  const reader = readSam(dir.at("a.bam"));
  assert.equal((await reader.header()).sortOrder, "coordinate");
  assert.deepEqual(await Array.fromAsync(reader, ({ contig }) => contig), ["chr2", "chr1"]);
});

Deno.test("SamBuilder.addPair refuses a read that is not primary, and adds nothing", () => {
  const builder = new SamBuilder();
  for (const fields of [{ isSupplementary: true }, { read2: { flag: 256 } }]) {
    assert.throws(() => builder.addPair({ contig: "chr1", start: 1, ...fields }), /Use `add`/);
  }
  assert.deepEqual([...builder], []);
});

Deno.test("SamBuilder heeds what is said of read 2", () => {
  const builder = new SamBuilder({ read2Length: 20 });
  assert.equal(builder.add({ flag: 129 }).sequence.length, 20);
  const pair = builder.addPair({ contig: "chr1", start: 1, read2: { templateLength: -7 } });
  assert.deepEqual(pair.map((read) => read.templateLength), [7, -7]);
});
