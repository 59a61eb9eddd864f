import assert from "node:assert/strict";
import * as vcf from "../../vcf/mod.ts";
import { tempDir } from "../_support.ts";

/** Reads lines whose columns are parted by spaces. */
function input(samples, lines, meta = "") {
  const head = `#CHROM POS ID REF ALT QUAL FILTER INFO${samples && ` FORMAT ${samples}`}`;
  const text = [head, ...lines].join("\n").replaceAll(" ", "\t");
  return vcf.readVcf(new Blob([`##fileformat=VCFv4.3\n${meta}${text}\n`]));
}
const linesOf = (reader) => Array.fromAsync(reader, (r) => String(r).replaceAll("\t", " "));
const site = (text, genotype = "0/1") => `${text} . . . GT ${genotype}`;

for (
  const [title, a, b, expected, options] of [
    ["extends REF, and moves values of any ploidy", ["1 5 . AT A . . . GT:PL 1:1,2"], [
      "1 5 . ATT A,* . . . GT:PL 0|1|2:0,1,2,3,4,5,6,7,8,9",
    ], ["1 5 . ATT AT,A,* . . . GT:PL 1:1,2,.,. 0|2|3:0,.,.,.,1,.,.,2,.,3,4,.,.,5,.,6,7,.,8,9"]],
    ["renumbers local alleles", [site("1 5 . A C")], ["1 5 . A T . . . GT:LAA:LAD 0/1:1:3,4"], [
      "1 5 . A C,T . . . GT:LAA:LAD 0/1:.:. 0/2:2:3,4",
    ]],
    ["ignores the case of bases", [site("1 5 . a c")], [site("1 5 . A C")], [
      site("1 5 . a c", "0/1 0/1"),
    ]],
    ["keeps deletions of different ends apart", ["1 5 . A <DEL> . . END=50 GT 0/1"], [
      "1 5 . A <DEL> . . END=90 GT 1/1",
    ], ["1 5 . A <DEL> . . END=50 GT 0/1 ./.", "1 5 . A <DEL> . . END=90 GT ./. 1/1"]],
    ["pairs equal alleles first", [site("1 5 . A C"), site("1 5 . A G")], [
      site("1 5 . A G", "1/1"),
    ], [site("1 5 . A C", "0/1 ./."), site("1 5 . A G", "0/1 1/1")]],
    ["joins a call of REF", [site("1 5 . A .", "0/0")], [site("1 5 . A G")], [
      site("1 5 . A G", "0/0 0/1"),
    ]],
    ["takes AC=0 where there is no ALT", ["1 5 . A . . . AC=0 GT 0/0"], [site("1 5 . A G")], [
      "1 5 . A G . . AC=1 GT 0/0 0/1",
    ]],
    ["orders undeclared contigs by number", [site("10 5 . A C")], [
      site("2 5 . A C"),
      site("10 5 . A C"),
    ], [site("2 5 . A C", "./. 0/1"), site("10 5 . A C", "0/1 0/1")]],
    ["merges by ID", [site("1 5 x A C")], [site("1 5 y A C")], [
      site("1 5 x A C", "0/1 ./."),
      site("1 5 y A C", "./. 0/1"),
    ], { merge: "id" }],
  ]
) {
  Deno.test(`mergeVcf ${title}`, async () => {
    assert.deepEqual(
      await linesOf(vcf.mergeVcf([input("a", a), input("b", b)], options)),
      expected,
    );
  });
}

Deno.test("mergeVcf refuses what it cannot merge, and names the input", async () => {
  const contig = (length) => `##contig=<ID=1,length=${length}>\n`;
  for (
    const [code, ...second] of [
      ["ref-mismatch", "b", [site("1 5 . G T")]],
      ["unsorted", "b", [site("1 9 . A T"), site("1 8 . A T")]],
      ["unsorted", "b", [site("2 9 . A T"), site("1 8 . A T")]],
      ["invalid-genotype", "b", [site("1 5 . A T", "0/2")]],
      ["invalid-value", "b", ["1 5 . A T . . . GT:AD 0/1:1,2,3"]],
      ["duplicate-sample", "a", []],
      ["header-mismatch", "b", [], contig(99)],
    ]
  ) {
    const merged = vcf.mergeVcf([input("a", [site("1 5 . A C")], contig(100)), input(...second)]);
    await assert.rejects(linesOf(merged), { code, source: "input 2" });
  }
});

Deno.test("concatVcf matches samples by name, and warns of an unsorted result", async () => {
  const codes = [];
  const first = () => input("a b", [site("1 9 . A C", "0/0 1/1")]);
  const all = vcf.concatVcf([first(), input("b a", [site("1 5 . A C", "0/1 ./.")])], {
    onWarning: ({ code }) => codes.push(code),
  });
  assert.deepEqual(await linesOf(all), [
    site("1 9 . A C", "0/0 1/1"),
    site("1 5 . A C", "./. 0/1"),
  ]);
  assert.deepEqual(codes, ["unsorted"]);
  await assert.rejects(linesOf(vcf.concatVcf([first(), input("a", [])])), /lacks the sample "b"/);
});

Deno.test("annotateVcf gathers each allele's value from split records, however REF is padded", async () => {
  const variants = input("", [
    "1 5 rs1 A G . . AF=0.1",
    "1 5 . AT A . . AF=0.2",
    "1 5 . A C . . AF=0.9",
  ]);
  const annotated = vcf.annotateVcf(input("", ["1 5 . ATT AT,GTT,T . . ."]), {
    variants,
    columns: ["ID", "POP:=AF"],
  });
  assert.deepEqual(await linesOf(annotated), ["1 5 rs1 ATT AT,GTT,T . . POP=0.2,0.1,."]);
});

Deno.test("annotateVcf takes half-open regions, escapes their text, and awaits a function", async () => {
  const regions = [[0, 4, "before"], [4, 5, "a;b"], [5, 9, "after"]].map(([start, end, name]) => ({
    contig: "1",
    start,
    end,
    name,
  }));
  const records = () => input("", ["1 5 . A C . . ."]);
  const annotate = ({ info }) => Promise.resolve({ info: { DP: info.G.length } });
  assert.deepEqual(
    await linesOf(vcf.annotateVcf(records(), { regions, columns: ["G:=name"], annotate })),
    ["1 5 . A C . . G=a%3Bb;DP=1"],
  );
  await assert.rejects(
    linesOf(vcf.annotateVcf(records(), { regions, columns: ["G"] })),
    /no region has it/,
  );
  await assert.rejects(
    linesOf(vcf.annotateVcf(records(), { regions, columns: ["DP:=name"] })),
    /expected numbers/,
  );
});

Deno.test("writeVcfColumns writes the format that the name says", async () => {
  using dir = tempDir();
  const records = () => input("a", ["1 5 . A C,T . . DP=7 GT:AD 1|2:0,3,4"]);
  for (
    const [name, expected] of [
      ["t.csv", 'ALT,DP,a:AD,a:TGT\n"C,T",7,"0,3,4",C|T\n'],
      ["t.jsonl", '{"ALT":["C","T"],"DP":7,"a:AD":[0,3,4],"a:TGT":"C|T"}\n'],
    ]
  ) {
    await vcf.writeVcfColumns(dir.at(name), records(), {
      columns: ["ALT", "DP", "FORMAT/AD", "TGT"],
    });
    assert.equal(await Deno.readTextFile(dir.at(name)), expected);
  }
  await assert.rejects(
    vcf.writeVcfColumns(dir.at("x"), records(), { columns: ["QUALL"] }),
    /Did you mean "QUAL"/,
  );
});

Deno.test("summarizeVcf takes frequencies from INFO where there are no genotypes", async () => {
  const summary = await vcf.summarizeVcf(
    input("", ["1 5 . A G . . AC=1;AN=4", "1 6 . C T . . AF=0.29"]),
  );
  assert.deepEqual(summary.alleleFrequencies.flatMap((n, i) => n ? i : []), [25, 29]);
  assert.deepEqual([summary.singletons, summary.transitions, summary.tiTv], [1, 2, 0]);
});

Deno.test("VcfBuilder has defaults, and writes sorted, indexed files", async () => {
  using dir = tempDir();
  const builder = new vcf.VcfBuilder({ header: { samples: ["sample1", "sample2"] } });
  builder.add({
    contig: "chr2",
    start: 1000,
    ids: ["rs1234"],
    ref: "C",
    alts: ["T"],
    quality: 40,
    filters: ["PASS"],
  });
  builder.add({ samples: { sample1: { GT: "0|1" }, sample2: { GT: "0|0" } } });
  assert.equal(builder.add({ start: 5, alts: ["<DEL>"], end: 70 }).end, 70);
  assert.deepEqual([...builder].map(({ start }) => start), [1000, 999, 5]);
  assert.deepEqual((await linesOf(builder.sorted())).slice(1), [
    "chr1 1000 . A . 60 . . GT 0|1 0|0",
    "chr2 1001 rs1234 C T 40 PASS . . . .",
  ]);
  assert.throws(() => builder.add({ contig: "1" }), RangeError);
  for (const [name, index] of [["a.vcf.gz", "tbi"], ["a.bcf", "csi"]]) {
    await builder.write(dir.at(name));
    assert.deepEqual(await Array.fromAsync(vcf.readVcf(dir.at(name)), (r) => r.start), [
      5,
      999,
      1000,
    ]);
    assert.ok(Deno.statSync(dir.at(`${name}.${index}`)).isFile);
  }
});

Deno.test("annotateVcf does not take the name of a column for a key of INFO", () => {
  assert.throws(() => vcf.annotateVcf([], { regions: [], columns: ["ID:=name"] }), /Cannot set ID/);
});

Deno.test("mergeVcf joins equal gVCF blocks, and refuses to lose a sample inside one", async () => {
  const block = (start, end, alt = "<*>") => `1 ${start} . A ${alt} . . END=${end} GT 0/0`;
  const merge = (a, b) => linesOf(vcf.mergeVcf([input("a", a), input("b", b)]));
  assert.deepEqual(
    await merge([block(5, 9)], [block(5, 9), site("1 10 . A C"), site("2 6 . A C")]),
    [
      `${block(5, 9)} 0/0`,
      "1 10 . A C . . . GT ./. 0/1",
      "2 6 . A C . . . GT ./. 0/1",
    ],
  );
  for (const alt of ["<*>", "<NON_REF>", "."]) {
    for (const other of [site("1 5 . A C"), site("1 9 . A C"), block(5, 7), block(7, 8)]) {
      const fault = { code: "reference-block", message: /^input [12]: .* block from 5 to [79] / };
      await assert.rejects(merge([block(5, 9, alt)], [other]), fault);
    }
  }
});
