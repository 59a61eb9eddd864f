import assert from "node:assert/strict";
import * as region from "../../region/mod.ts";
import { check, chunked, decode, encode, fc, outcome, tempDir } from "../_support.ts";

const { parseBed, parseGff, parseGtf, stringifyBed, stringifyGff, stringifyGtf } = region;
const gff = (last, middle = "exon\t1\t9\t.\t+\t.") => `a\t.\t${middle}\t${last}\n`;
const BED12 = "c\t1000\t5000\tA\t960\t+\t1000\t5000\t0\t2\t567,488,\t0,3512\n";

const TEXTS = {
  Bed: `track name="x"\n#note\n${BED12}c 1 2\n#end\n`,
  Gff: `##gff-version 3.1.26\n${
    gff("ID=%61;9=z;", "gene\t1\t9\t1.50\t-\t.")
  }###\n##FASTA\n>a\nAC\n`,
  Gtf: `#!build 1\n${gff('gene_id "g;1"; level 2; tag "a"; tag "b"; # note')}`,
};

Deno.test("parseBed() reads the first three columns, however the file was saved", () => {
  for (
    const text of [
      "a\t0\t5\ntrack\t7\t7\n",
      "\ufeffa\t0\t5\r\n\r\ntrack\t7\t7",
      'browser position a:1-9\rtrack name="x"\n#chrom\na 0  5\ntrack 7 7\n',
      "chrom\tchromStart\tchromEnd\na\t0\t5\n\t\t\ntrack\t7\t7\n",
    ]
  ) {
    assert.deepEqual(parseBed(text), [{ contig: "a", start: 0, end: 5 }, {
      contig: "track",
      start: 7,
      end: 7,
    }]);
  }
});

Deno.test("parseBed() names the standard columns, and keeps the others", () => {
  assert.deepEqual(parseBed(BED12), [{
    ...{ contig: "c", start: 1000, end: 5000, name: "A", score: 960, strand: "+" },
    ...{ thickStart: 1000, thickEnd: 5000, color: "0" },
    blocks: [{ start: 1000, end: 1567 }, { start: 4512, end: 5000 }],
  }]);
  const [peak] = parseBed("c\t100\t200\tmy peak\t.\t.\t5.1\t-1\t3\t50");
  assert.deepEqual([peak.name, peak.score, peak.extra], ["my peak", ".", ["5.1", "-1", "3", "50"]]);
  assert.deepEqual(parseBed("c\t1\t2\t0.5", { standardColumns: 3 })[0].extra, ["0.5"]);
  assert.equal(
    stringifyBed([{ contig: "c", start: 1, end: 2, strand: "-" }]),
    "c\t1\t2\t.\t0\t-\n",
  );
});

Deno.test("parseGff() and parseGtf() give 0-based records with decoded attributes", () => {
  assert.deepEqual(
    parseGff("a%20b\tme\tCDS\t1\t9\t1e-3\t-\t2\tP=x,y%2Cz; N=%C2%B5 5%;__proto__=p"),
    [{
      ...{ contig: "a b", source: "me", type: "CDS", start: 0, end: 9, score: 0.001, strand: "-" },
      phase: 2,
      attributes: { P: ["x", "y,z"], N: ["µ 5%"], ["__proto__"]: ["p"] },
    }],
  );
  assert.deepEqual(parseGtf(TEXTS.Gtf)[0].attributes, {
    gene_id: ["g;1"],
    level: ["2"],
    tag: ["a", "b"],
  });
  assert.equal(stringifyGtf(parseGff(gff("a=1,2"))), gff('a "1"; a "2";'));
});

Deno.test("annotation parsers refuse a bad line, and say which", () => {
  const bad = (parse, good, code, ...lines) =>
    lines.forEach((line) => assert.throws(() => parse(good + line), { code, line: 2 }, line));
  bad(
    parseBed,
    BED12,
    "columns",
    "a\t1",
    "a\t-1\t5",
    "a\t1\t2.5",
    "a,1,2",
    "a\t\t1\t2",
    "a\t1\t2e3",
  );
  bad(parseBed, BED12, "invalid-position", "a\t5\t1");
  bad(
    parseBed,
    BED12,
    "invalid-blocks",
    ...["\t3\t567", "\t2\tx567"].map((s) => BED12.replace("\t2\t567", s)),
  );
  bad(
    parseGff,
    gff("."),
    "invalid-position",
    gff(".", "x\t0\t9\t.\t+\t."),
    gff(".", "x\t9\t8\t.\t+\t."),
  );
  bad(parseGff, gff("."), "columns", "a . x 1 9 . + . .", gff("a=1\tb=2"));
  bad(parseGff, gff("."), "wrong-format", gff('gene_id "g";'));
  bad(parseGtf, gff("."), "invalid-attributes", gff('gene_id "g;'));
  assert.throws(() => parseBed("##gff-version 3\n"), /looks like GFF/);
  assert.throws(() => parseGff(">a 1 2\nACGT\n"), /looks like FASTA/);
});

Deno.test("annotation readers give the records before a fault, or with lenient skip it", async () => {
  const text = new Blob(["a\t1\t2\nbad\na\t3\t4\n"]);
  const { records, error } = await outcome(region.readBed(text));
  assert.deepEqual([records.length, error.line], [1, 2]);
  const reader = region.readBed(text, { lenient: true });
  assert.deepEqual([(await Array.fromAsync(reader)).length, reader.skipped], [2, 1]);
});

for (const [name, text] of Object.entries(TEXTS)) {
  Deno.test(`${name} reads the same every way, and is written back as it came`, async () => {
    using dir = tempDir();
    const [read, parse, write, stringify] = ["read", "parse", "write", "stringify"].map((verb) =>
      region[verb + name]
    );
    const [path, records] = [dir.at("out"), parse(text)];
    const chunks = () => chunked(encode(text.replaceAll("\n", "\r\n")), [1, 3]);
    assert.deepEqual(await Array.fromAsync(read(chunks())), records);
    assert.deepEqual(
      await Array.fromAsync(chunks().pipeThrough(new region[`${name}ParseStream`]())),
      records,
    );
    assert.equal(await write(path, read(new Blob([text]))), records.length);
    assert.equal(await Deno.readTextFile(path), text);
    const laid = parse(text, { layout: true });
    assert.equal(stringify(laid), text.replace(/(#end|###)[^]*/, ""));
    assert.equal(parse(stringify([{ ...laid[0], contig: "new" }]))[0].contig, "new");

    await write(path, read(chunks()).batches());
    assert.equal(await Deno.readTextFile(path), stringify(records));
    await read(chunks()).readable.pipeTo(region[`create${name}Writable`](path));
    assert.deepEqual(parse(await Deno.readFile(path)), records);
    const parts = ReadableStream.from(records).pipeThrough(new region[`${name}StringifyStream`]());
    assert.equal((await Array.fromAsync(parts)).join(""), stringify(records));
  });
}

Deno.test("stringifyGff() escapes any text, and writers refuse what they cannot keep", async () => {
  const word = fc.string({ unit: fc.constantFrom(..."a%2C;=,&\t\n\r #>µ"), minLength: 1 });
  await check(fc.property(word, word, word, (contig, key, value) => {
    const record = {
      contig,
      type: value,
      start: 0,
      end: 1,
      strand: ".",
      attributes: { [key]: [value, ""] },
    };
    assert.deepEqual(parseGff(stringifyGff([record])), [record]);
  }));
  const good = { contig: "a", type: "x", start: 1, end: 2 };
  for (
    const bad of [{ start: 3 }, { end: 2.5 }, { contig: "#a" }, { contig: "a\nb" }, {
      strand: "x",
      type: "",
      name: "a\tb",
    }]
  ) {
    assert.throws(() => stringifyBed([{ ...good, ...bad }]), TypeError);
    assert.throws(() => stringifyGtf([{ ...good, ...bad }]), TypeError);
  }
  assert.throws(() => stringifyGff([], { header: ["oops"] }), TypeError);
  assert.equal(stringifyGff([], { header: ["#x"] }), "##gff-version 3\n#x\n");
});

Deno.test("openGffFasta() gives the sequences that end a file", async () => {
  for (const text of [TEXTS.Gff, TEXTS.Gff.replace("##FASTA\n", "")]) {
    const parts = await Array.fromAsync(region.openGffFasta(chunked(encode(text), [2])), decode);
    assert.equal(parts.join(""), ">a\nAC\n");
  }
});

Deno.test("annotation validators find each fault, on its line", async () => {
  const V = "##gff-version 3\n";
  for (
    const [name, text, ...expected] of [
      ["Bed", BED12 + BED12],
      [
        "Bed",
        "track x\na\t1\t2\nbad\na\t1\t2\tx\n",
        "warning header 1",
        "error columns 3",
        "error columns 4",
      ],
      [
        "Bed",
        "a\t1\t2\tx\t0\t+\na\t1\t2\tx\t2000\t*\n",
        "error columns 2",
        "warning invalid-score 2",
      ],
      ["Bed", BED12.replace("0,3512", "0,500"), "error invalid-blocks 1"],
      [
        "Bed",
        BED12.replace("+\t1000", "+\t900").replace("\t0\t", "\t1,2,300\t"),
        "error invalid-color 1",
        "error invalid-thick 1",
      ],
      ["Gff", TEXTS.Gff],
      ["Gff", gff("a=5%"), "warning invalid-escape 1", "error version 1"],
      ["Gff", V + gff("Parent=p") + gff("ID=p")],
      ["Gff", `${V}${gff("Parent=p")}###\n${gff("ID=p")}`, "error invalid-parent 2"],
      ["Gff", V + gff("ID=a;Parent=b") + gff("ID=b;Parent=a"), "error invalid-parent 3"],
      [
        "Gff",
        V + gff("ID=a") + gff("ID=a", "CDS\t1\t9\t.\t+\t."),
        "error duplicate-id 3",
        "error invalid-phase 3",
      ],
      [
        "Gff",
        `${V}##sequence-region a 1 8\n${gff("x")}`,
        "error invalid-attributes 3",
        "error invalid-position 3",
      ],
      [
        "Gtf",
        gff('gene_id "g"; transcript_id "t";') + gff('gene_id "g";'),
        "error missing-attribute 2",
      ],
      ["Gtf", gff("ID=a"), "error wrong-format 1"],
    ]
  ) {
    const { findings } = await region[`validate${name}`](new Blob([text]));
    assert.deepEqual(findings.map((f) => `${f.severity} ${f.code} ${f.line}`), expected, text);
  }
});

Deno.test("parseBed() blames a joined line, and with lenient loses no sound one", () => {
  const [joined, sound] = ["1\t0\t102\t0\t5\n", "1\t7\t9\n"];
  assert.throws(() => parseBed(joined + sound), {
    code: "joined-records",
    message: /record before/,
  });
  for (const [text, starts] of [[joined + sound, [0, 7, 7]], [sound + joined, [7, 7]]]) {
    const codes = [];
    const onWarning = ({ code }) => codes.push(code);
    const records = parseBed(text + sound, { lenient: true, onWarning });
    assert.deepEqual(records.map(({ start }) => start), starts);
    assert.deepEqual(codes, ["joined-records"]);
  }
});
