// The one table of what every runtime must do alike. A case names a job of `_jobs.ts`, its input
// and options, and the part of the result that is known without running the package. The whole
// result must then be the same as Deno's. `needs` is an ability that some runtimes lack.

import { A, B, PACKED, tar, XZ_SHA256, zip } from "../../compress/_containers.ts";
import { blocks, EOF, flipped, join, member, noise } from "../../compress/_fixtures.ts";
import { decode, ROOT } from "../../_support.ts";

const BASES = decode(noise(200_000, "ACGT"));

/** Over one slab and several BGZF blocks of text. A quarter of the scores are below 20. */
export const READS = Array.from({ length: 2000 }, (_, i) => ({
  id: `r${i}`,
  description: i % 2 ? "µ 1:N:0" : "",
  sequence: BASES.slice(i * 100, i * 100 + 100),
  quality: "II5#".repeat(25),
}));
export const fastqOf = (reads) =>
  reads.map((r) => `@${`${r.id} ${r.description}`.trim()}\n${r.sequence}\n+\n${r.quality}\n`).join(
    "",
  );

const FASTQ = join(fastqOf(READS));
const FASTA = join(`>chr1 one\n${BASES.replace(/.{60}/g, "$&\n")}\n>chr2\nACGTNNac\n`);
const CONTIGS = [
  { id: "chr1", description: "one", sequence: BASES },
  { id: "chr2", description: "", sequence: "ACGTNNac" },
];
const AB = [{ id: "a1" }, { id: "a2" }, { id: "b1", sequence: "TTGA", quality: "#5I5" }];

const bgzf = (data) => join(...blocks(data), EOF);
const members = (data) =>
  join(member(data.subarray(0, 1001), { name: "a" }), member(""), member(data.subarray(1001)));
const gc = BASES.replace(/[AT]/g, "").length / BASES.length;
const revcomp = (bases) =>
  [...bases].reverse().map((base) => "TGCA"["ACGT".indexOf(base)]).join("");

export const CASES = [];
const add = (name, job, input, expect, rest) =>
  CASES.push({ name, job, input: join(input), expect, ...rest });
const call = (name, options) => ({ options: { name, ...options } });
const fails = (code, position) => ({ error: { name: "ParseError", code, ...position } });

for (
  const [kind, pack] of Object.entries({ plain: join, "multi-member gzip": members, BGZF: bgzf })
) {
  const [fastq, fasta] = [pack(FASTQ), pack(FASTA)];
  const figures = { records: 2000, bases: 200_000, gc, q20: 0.75, q30: 0.5 };
  add(`${kind} FASTQ`, "read", fastq, { records: READS });
  add(`${kind} FASTA`, "read", fasta, { records: CONTIGS });
  add(`${kind} FASTQ statistics`, "call", fastq, { value: figures }, call("summarize"));
  add(`${kind} FASTA statistics`, "call", fasta, { value: { n50: 200_000 } }, call("summarize"));
  add(`${kind} FASTQ findings`, "call", fastq, { value: { valid: true } }, call("validateFastq"));
  add(`${kind} through streams`, "pipe", fastq, { records: READS }, {
    options: { parser: "FastqParseStream" },
  });
  add(`${kind} past maxBytes`, "read", fastq, fails("limit"), { options: { maxBytes: 1000 } });
  const broken = pack(join(FASTQ, "@bad\nACGT\n+\nIII\n", B));
  const position = { line: 8004, recordId: "bad" };
  add(`${kind} short quality`, "read", broken, {
    records: READS,
    ...fails("quality-length", position),
  });
  add(`${kind} findings of a short quality`, "call", broken, {
    value: { valid: false, findings: [position, { code: "too-short" }] },
  }, call("validateFastq"));
}

for (const form of ["bytes", "response", "request", "trickle"]) {
  add(`gzip as ${form}`, "read", join(member(A), member(B)), { records: AB }, { form });
}

// Text
add("no bytes", "read", "", { records: [] });
add("empty gzip", "call", member(""), { value: { records: 0 } }, call("summarize"));
add("a mark and CRLF", "read", `\ufeff${A}${B}`.replaceAll("\n", "\r\n"), { records: AB });
add("UTF-16", "read", join([0xff, 0xfe], [...A + B].flatMap((c) => [c.charCodeAt(0), 0])), {
  records: AB,
});
add("Latin-1", "read", join(">a ", [0xb5, 0x80], "\nAC\n"), {
  records: [{ description: "\udcb5\udc80" }],
});
add("a mark inside a header", "read", ">a \ufeffb\nAC\n", {
  records: [{ description: "\ufeffb" }],
});
add("HTML", "read", "<!DOCTYPE html>\n<html>", fails("wrong-format"));
add("FASTQ cut short", "read", `${B}@x\nAC`, fails("truncated"));
add(
  "repeated FASTA IDs",
  "call",
  ">a\nAC\n>a\nGT\n",
  { value: { counts: { "duplicate-id": 1 } } },
  call("validateFasta"),
);

// Damaged gzip
const GZIP = member(FASTQ);
add("gzip cut short", "read", GZIP.subarray(0, 30_000), fails("truncated"));
add("gzip with a wrong CRC", "read", flipped(GZIP, -6), fails("corrupt"));
add("gzip with a changed byte", "read", flipped(GZIP, 30_000), fails("corrupt"));
add("gzip with a reserved block type", "read", GZIP.with(10, 7), fails("corrupt"));
add("gzip with a bad second member", "read", join(GZIP, member(A).with(10, 7)), {
  records: READS,
  ...fails("corrupt"),
});
add(
  "gzip with bad code lengths",
  "read",
  join(GZIP.subarray(0, 10), [5], Array(99).fill(255)),
  fails("corrupt"),
);
add("gzip with padding", "read", join(member(A), [0, 0, 0], member(B), [0]), { records: AB });
add("gzip with trailing bytes", "read", join(member(A + B), "junk"), {
  records: AB,
  warnings: [{}],
});
add("BGZF cut short", "read", bgzf(FASTQ).subarray(0, 40_000), fails("truncated"));
add("BGZF with a changed byte", "read", flipped(bgzf(FASTQ), 40_000), fails("corrupt"));
add("BGZF with no end marker", "read", join(...blocks(FASTA)), fails("missing-end-marker"));

// Other containers
for (const [kind, [a, b]] of Object.entries(PACKED)) {
  const rest = { needs: kind === "xz" ? "xz" : undefined };
  add(kind, "read", join(a, b), { records: AB }, rest);
  add(`${kind} cut short`, "read", a.subarray(0, -5), fails("truncated"), rest);
  add(
    `${kind} with a changed byte`,
    "read",
    flipped(a, kind === "bzip2" ? 11 : 40),
    fails("corrupt"),
    rest,
  );
}
add("xz with SHA-256", "read", XZ_SHA256, { records: [AB[2]] }, { needs: "xz" });
const FILES = { "a.fq": A, "README": "Reads", "b.fq.gz": member(B) };
add("zip", "read", zip(FILES), { records: AB });
add("streamed zip", "read", zip(FILES, { descriptor: "signed" }), { records: AB });
add("zip with a changed byte", "read", zip(FILES).with(34, 7), fails("corrupt"));
add("tar.gz", "read", member(tar(FILES)), { records: AB });
add("tar cut short", "read", tar(FILES).subarray(0, 550), fails("truncated"));
add(
  "detecting",
  "call",
  member(tar(FILES)),
  { value: { format: "fastq", archive: "tar" } },
  call("detectFormat"),
);

// Writing. Compressors may choose other bytes, so a file is judged by what `unpack` makes of it.
const LATIN = join(">a ", [0xb5], "\nAC\n");
add("writing FASTA", "write", join(FASTA, LATIN), { file: join(FASTA, LATIN) });
add("writing FASTQ", "write", FASTQ, { file: FASTQ });
for (const [compression, unpack] of [["gzip", "gzip"], ["bgzf", "bgzip"], ["zstd", "zstd"]]) {
  const rest = { options: { compression }, unpack, needs: unpack === "zstd" ? "zstd" : undefined };
  add(`writing ${compression}`, "write", FASTQ, { file: FASTQ }, rest);
  add(`${compression} by CompressStream`, "compress", FASTA, { file: FASTA }, rest);
}

// Operations, for their kernels and hashes
const operate = (name, argument) => ({ options: { name, argument } });
add("filter", "operate", FASTQ, {
  records: READS.filter(({ sequence }) => sequence.replace(/[AT]/g, "").length >= 55),
}, operate("filter", { minGc: 0.55 }));
add("revcomp", "operate", FASTQ, {
  records: READS.map(({ sequence }) => ({ sequence: revcomp(sequence) })),
}, operate("revcomp"));
add("dedupe", "operate", A + B + A, { records: AB }, operate("dedupe"));
add(
  "toProtein",
  "operate",
  ">a\nATGGCCTGG\n",
  { records: [{ sequence: "MAW" }] },
  operate("toProtein"),
);
add("a timer's abort", "abort", FASTQ, { error: { message: "Stopped" } }, { form: "bytes" });

// Random access
for (const [kind, file] of Object.entries({ plain: FASTA, BGZF: bgzf(FASTA) })) {
  const regions = ["chr1:58,001-130,000", "chr2", "chr1:1-1"];
  const bases = [BASES.slice(58_000, 130_000), "ACGTNNac", BASES[0]];
  add(`regions of ${kind} FASTA`, "fetch", file, {
    value: { names: ["chr1", "chr2"], bases, streamed: bases[0] },
  }, { options: { regions } });
  add(
    `the minus strand of ${kind} FASTA`,
    "fetch",
    file,
    { value: { bases: [revcomp(bases[0])] } },
    {
      options: { regions: [regions[0]], strand: "-" },
    },
  );
}
add("a stale index", "fetch", FASTA, fails("stale-index"), {
  options: { regions: ["chr1"], fai: "chr1\t200000\t10\t70\t71\n" },
});
add("an unknown contig", "fetch", FASTA, { error: { name: "RangeError" } }, {
  options: { regions: ["1"] },
});

// Alignments
const SAM = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:c\tLN:99\n" +
  "a\t0\tc\t7\t60\t2M\t*\t0\t0\tAC\tII\tNM:i:0\nb\t0\tc\t5\t60\t2M\t*\t0\t0\tAC\tII\tNM:i:0\n";
const example = (name) => Deno.readFileSync(`${ROOT}examples/${name}`);
const BAM = example("aligned.bam");
const validSam = call("validateSam");
add(
  "SAM findings",
  "call",
  SAM,
  { value: { findings: [{ code: "unsorted", line: 4 }] } },
  validSam,
);
add("BAM findings", "call", BAM, { value: { format: "bam", valid: true } }, validSam);
add("BAM cut short", "call", BAM.subarray(0, -99), { value: { complete: false } }, validSam);
const CRAM = Deno.readFileSync(`${ROOT}tests/sam/fixtures/few-embedded.cram`);
add("CRAM findings", "call", CRAM, { value: { format: "cram", complete: true } }, validSam);
add("CRAM cut short", "call", CRAM.subarray(0, -99), { value: { complete: false } }, validSam);

// Variants. The sites span several BGZF blocks and many bins of an index.
const VCF_HEADER = "##fileformat=VCFv4.3\n##contig=<ID=c,length=999999>\n" +
  '##INFO=<ID=AF,Number=A,Type=Float,Description="µ">\n' +
  '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n' +
  "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n";
const SITES = Array.from({ length: 2000 }, (_, i) => ({
  line: `c\t${i * 100 + 1}\tv${i}\tAC\tA,GC\t0.1\tPASS\tAF=0.25,.\tGT\t${i % 3}|1\t./2`,
  end: i * 100 + 2,
  info: { AF: [0.25, null] },
  alleles: [i % 3, 1, -1, 2],
}));
const VCF = join(VCF_HEADER, SITES.map(({ line }) => `${line}\n`).join(""));
const UNSORTED = join(VCF, `${SITES[0].line}\n`);
add("VCF", "variants", VCF, { records: SITES });
add("BGZF VCF", "variants", bgzf(VCF), { records: SITES });
add("VCF cut short", "variants", join(VCF, "c\t999"), {
  records: SITES,
  error: { name: "ParseError", line: 2006 },
});
add("writing VCF", "write", VCF, { file: VCF }, {
  options: { reader: "readVcf", writer: "writeVcf" },
});
add("unsorted VCF", "call", UNSORTED, {
  value: { valid: false, counts: { unsorted: 1 } },
}, call("validateVcf"));
for (const format of ["vcf", "bcf"]) {
  const through = { format, compression: "bgzf" };
  add(`variants through ${format}`, "variants", VCF, { records: SITES }, { options: { through } });
  add(`a region of ${format}`, "variants", VCF, { records: SITES.slice(100, 1901) }, {
    options: { through, region: "c:10,002-190,001" },
  });
}

// Annotations and tabix
const FEATURES = Array.from({ length: 5000 }, (_, i) => `c\t${i * 50}\t${i * 50 + 60}\tf${i}`);
const BED = join(`${FEATURES.join("\n")}\n`);
const tabix = { options: { preset: "bed", region: "c:60-240,000" } };
add("a region of BED", "tabix", bgzf(BED), { records: FEATURES.slice(0, 4800) }, tabix);
add("unsorted BED", "tabix", bgzf(join(BED, "c\t0\t1\tx\n")), fails("unsorted"), tabix);
add("GFF3", "read", "##gff-version 3\nc\t.\tgene\t1\t9\t.\t-\t.\tNote=%C2%B5%2C,b\n", {
  records: [{ start: 0, end: 9, strand: "-", attributes: { Note: ["µ,", "b"] } }],
}, { options: { reader: "readGff" } });

// Tables
const SHEET = '\ufeffname;note\r\nµ;"a;""b""\r\nc"\r\n;\r\n';
const table = { options: { reader: "readTable" } };
const ROWS = [{ name: "µ", note: 'a;"b"\nc' }];
add("a spreadsheet's CSV", "read", SHEET, { records: ROWS }, { ...table, form: "trickle" });
add("a short row", "read", "a\tb\n1\t2\n3\n", {
  records: [{ a: "1", b: "2" }],
  error: { name: "ParseError", line: 3 },
}, table);
add("writing a table", "write", SHEET, { file: join('name\tnote\nµ\t"a;""b""\nc"\n') }, {
  options: { reader: "readTable", writer: "writeTable" },
});
