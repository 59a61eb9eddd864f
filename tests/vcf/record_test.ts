import assert from "node:assert/strict";
import { inspect } from "node:util";
import { Genotype, parseVcf, VcfHeader, VcfRecord } from "../../vcf/mod.ts";
import { check, fc } from "../_support.ts";
import { HEADER, LINES, record, tabbed, TEXT } from "./_example.ts";

const [first, second, third, fourth] = parseVcf(TEXT);

Deno.test("VcfRecord types its values by the header", () => {
  assert.deepEqual(first.toObject(), {
    contig: "20",
    start: 14369,
    ids: ["rs1", "rs2"],
    ref: "G",
    alts: ["A"],
    quality: 29,
    filters: ["PASS"],
    info: { DP: 14, AF: [0.5], DB: true },
    format: ["GT", "GQ", "HQ"],
    samples: [
      { GT: "0|0", GQ: 48, HQ: [51, 51] },
      { GT: "1|0", GQ: 48, HQ: [51, null] },
      { GT: "1/1", GQ: 43, HQ: [null, null] },
    ],
  });
  assert.deepEqual(second.sampleValues("HQ"), [[58, 50], [65, 3], null]);
  assert.deepEqual([second.sampleValue("b", "GQ"), second.sampleValue(1, "XX")], [3, undefined]);
  assert.deepEqual([third.alleles, third.quality, third.filters, third.info], [
    ["T"],
    undefined,
    [],
    {},
  ]);
  assert.deepEqual(fourth.info, { AF: [null, 0.9], NEW: "x" });
  assert.throws(() => first.sample("A"), /Did you mean "a"/);
  assert.throws(() => first.genotype(3), RangeError);
});

Deno.test("VcfRecord.infoValue() and info agree on odd values", () => {
  for (
    const [text, key, expected, version] of [
      ["XDP=1;DPX=2;DP=3;DP=4", "DP", 3],
      ["XDP=1", "DP", undefined],
      ["DP=.", "DP", null],
      ["AF=1e-3,-Inf,NaN,+.5", "AF", [0.001, -Infinity, NaN, 0.5]],
      ["DB=0", "DB", undefined],
      ["DB=1", "DB", true],
      ["NOTE=a%3Bb%3D%253B,c%20", "NOTE", "a;b=%3B,c%20"],
      ["NOTE=a%3Bb", "NOTE", "a%3Bb", "4.2"],
      ["GENES=a%2Cb,.,µ", "GENES", ["a,b", null, "µ"]],
      ["AC=1", "AC", [1]],
      ["MQ=high", "MQ", "high"],
      ["__proto__=x", "__proto__", "x"],
    ]
  ) {
    const site = record(`1 5 . A C . . ${text}`, version);
    assert.deepEqual([site.infoValue(key), site.info[key]], [expected, expected], text);
  }
});

Deno.test("VcfRecord refuses a bad value only when asked for it, and says where", () => {
  const bad = record("1 5 . A C high . DP=0x1 GT:GQ 0/1:9 0-1:x");
  const fault = { code: "invalid-value", recordId: "1:5" };
  assert.equal(bad.sampleValue(0, "GQ"), 9);
  assert.throws(() => bad.quality, fault);
  assert.throws(() => bad.info, fault);
  assert.throws(() => bad.sample(1), { ...fault, message: /FORMAT\/GQ.*sample "s1"/ });
  for (const ask of [() => bad.genotype(1), () => bad.genotypes, () => bad.genotypeArrays()]) {
    assert.throws(ask, { code: "invalid-genotype", message: /sample "s1"/ });
  }
  assert.match(inspect(bad), /DP=0x1/);
});

Deno.test("VcfRecord.end follows REF, END, SVLEN and LEN", () => {
  for (
    const [line, end, version = "4.5"] of [
      ["1 100 . ACG A . . SVLEN=-50", 102],
      ["1 100 . A <*> . . END=200", 200],
      ["1 100 . A <DEL> . . END=50", 100],
      ["1 100 . A <DEL> . . CIEND=1,900;END=.", 100],
      ["1 100 . A <DEL:ME> . . SVLEN=-30", 130],
      ["1 100 . A <INS>,<DUP> . . SVLEN=500,30", 130],
      ["1 100 . A <DUP> . . END=110;SVLEN=30", 110, "4.2"],
      ["1 100 . A <*> . . . GT:LEN 0/0:14 0/0:20 .", 119],
      ["1 0 . N .[1:1[ . . .", 0],
    ]
  ) assert.equal(record(line, version).end, end, line);
});

Deno.test("VcfRecord.kinds sets shared bases aside", () => {
  const kinds = {
    aTG: "snv",
    TTG: "mnv",
    ACCG: "insertion",
    AG: "deletion",
    AT: "complex",
    acg: "reference",
    "<DEL>": "symbolic",
    "ACG[<c>:5[": "breakend",
    "ACG.": "breakend",
    "*": "overlap",
    "<NON_REF>": "reference",
  };
  assert.deepEqual(record(`1 5 . ACG ${Object.keys(kinds)} . . .`).kinds, Object.values(kinds));
});

Deno.test("VcfRecord.sampleValue() spreads local alleles as in section 1.6.2", () => {
  const site = record(
    "1 1 . G A,C,T,<*> . . . GT:LAA:LAD:LPL 2/4:2,4:20,30,10:90,80,0,100,110,120 0/0::30:0 0/0:9:1,2",
  );
  const _ = null;
  assert.deepEqual(site.sampleValue(0, "AD"), [20, _, 30, _, 10]);
  assert.deepEqual(site.sampleValue(0, "PL"), [
    90,
    _,
    _,
    80,
    _,
    0,
    _,
    _,
    _,
    _,
    100,
    _,
    110,
    _,
    120,
  ]);
  assert.deepEqual([site.sampleValue(1, "LAA"), site.sampleValue(1, "AD")], [[], [30, _, _, _, _]]);
  assert.throws(() => site.sampleValue(2, "AD"), { code: "invalid-value" });
});

Deno.test("Genotype has any ploidy, and a phase for each copy", () => {
  for (
    const [text, alleles, phased, kind] of [
      ["0/0", [0, 0], [false, false], "isHomRef"],
      ["12|1", [12, 1], [true, true], "isHet"],
      ["1", [1], [true], "isHomAlt"],
      ["/1", [1], [false], "isHomAlt"],
      ["./1", [null, 1], [false, false], "isMissing"],
      ["0/1|2", [0, 1, 2], [false, false, true], "isHet"],
      ["|0/1/2", [0, 1, 2], [true, false, false], "isHet"],
    ]
  ) {
    const genotype = new Genotype(text);
    assert.deepEqual([genotype.alleles, genotype.phased, String(genotype)], [
      alleles,
      phased,
      text,
    ]);
    assert.deepEqual(["isHomRef", "isHet", "isHomAlt", "isMissing"].filter((is) => genotype[is]), [
      kind,
    ]);
  }
  assert.throws(() => new Genotype([-1, 0]), TypeError);
});

Deno.test("VcfRecord.genotypeArrays() holds the genotypes that were written, whatever the widths", () => {
  const copies = (allele, minLength, maxLength) => fc.array(allele, { minLength, maxLength });
  const sample = (alleles) =>
    fc.tuple(alleles, fc.boolean(), fc.constantFrom("", ":", ":1", ":12345", ":1234567"));
  const short = sample(copies(fc.constantFrom(0, 0, 0, 1, null), 2, 2));
  const any = sample(copies(fc.constantFrom(0, 1, 10, null), 1, 3));
  let reused;
  check(
    fc.property(fc.oneof(copies(short, 1, 12), copies(any, 1, 5)), (samples) => {
      const genotypes = samples.map(([alleles, phased]) => new Genotype(alleles, { phased }));
      const site = record(
        `1 5 . A C . . . GT:X ${genotypes.map((text, i) => text + samples[i][2]).join(" ")}`,
      );
      const ploidy = Math.max(...samples.map(([alleles]) => alleles.length));
      assert.deepEqual(site.genotypes, genotypes);
      assert.deepEqual(reused = site.genotypeArrays(reused), {
        ploidy,
        alleles: Int32Array.from(
          samples.flatMap(([alleles]) => [...alleles.map((n) => n ?? -1), -2, -2].slice(0, ploidy)),
        ),
        phased: Uint8Array.from(samples, ([alleles, phased]) => phased || alleles.length === 1),
      });
    }),
    500,
  );
  assert.equal(record("1 5 . A C . . . GQ 5").genotypeArrays().ploidy, 0);
  assert.deepEqual([...record("1 5 . A C . . . GQ:GT 5:0/1 7").genotypeArrays().alleles], [
    0,
    1,
    -1,
    -2,
  ]);
});

Deno.test("VcfRecord.with() keeps the text of what it does not change", () => {
  for (
    const [changes, from, to] of [
      [{}, "", ""],
      [{ start: 9, ids: undefined }, "14370 rs1;rs2", "10 ."],
      [
        { info: { DP: 2, DB: false, NOTE: "a;b%" } },
        "DP=14;AF=0.50;DB",
        "DP=2;AF=0.50;NOTE=a%3Bb%25",
      ],
      [{ info: undefined }, "DP=14;AF=0.50;DB", "."],
      [{ samples: { b: { GT: new Genotype([0, 1]), HQ: undefined } } }, "1|0:48:51,.", "0/1:48:."],
      [{ format: ["GT"] }, /GT:.*/, "GT 0|0 1|0 1/1"],
      [{ header: first.header.with({ samples: ["c", "a"] }) }, /0\|0.*/, "1/1:43:.,. 0|0:48:51,51"],
      [{ header: first.header.with({ samples: [] }), quality: 1 }, /29.0(.*DB).*/, "1$1"],
    ]
  ) {
    assert.equal(
      String(first.with(changes)),
      tabbed(LINES[0].replaceAll("\t", " ").replace(from, to)),
    );
  }
  assert.equal(
    String(third.with({ samples: { b: { DP: 4 } } })).split("GT")[1],
    tabbed(":DP ./.:. 0:4 .:."),
  );
});

Deno.test("VcfRecord refuses fields that would not read back", () => {
  const old = new VcfHeader(HEADER).with({ version: "4.2" });
  for (
    const changes of [
      { contig: "a b" },
      { ref: undefined },
      { alts: "AC" },
      { alts: ["A,C"] },
      { quality: "9" },
      { pos: 4 },
      { info: { DP: 1.5 } },
      { info: { DP: "x" } },
      { info: { DB: 5 } },
      { info: { DP: true } },
      { info: { "a;b": 1 } },
      { header: old, info: { NOTE: "a;b" } },
      { header: old.with({ samples: ["z"] }) },
      { samples: [{ GT: "0/1" }] },
      { samples: { a: { GT: [0, 1] } } },
      { samples: { a: "0/1" } },
      { format: ["GT"], samples: { a: { GQ: 5 } } },
    ]
  ) assert.throws(() => first.with(changes), TypeError, JSON.stringify(changes));
  assert.throws(() => new VcfRecord({ contig: "1", ref: "A" }), RangeError);
});

Deno.test("VcfRecord is immutable, readable, and equal only to the same record", () => {
  assert.throws(() => first.bytes = new Uint8Array(), TypeError);
  assert.match(inspect(first), /^VcfRecord \{\s+contig: .20./);
  assert.deepEqual(first, parseVcf(TEXT)[0]);
  assert.notDeepEqual(first, first.with({ quality: 30 }));
  assert.deepEqual(new VcfRecord(JSON.parse(JSON.stringify(fourth)), fourth.header), fourth);
});
