// Reads to write as CRAM, and what the format keeps of them.

import { readSam, writeSam } from "../../sam/mod.ts";
import { captured, encode } from "../_support.ts";
import { dice } from "./_sorted.ts";

/** Writes SAM text or records as the bytes of CRAM. */
export async function cramOf(records, options) {
  const given = typeof records === "string" ? readSam(encode(records)) : records;
  const blob = await captured((sink) => writeSam(sink, given, { format: "cram", ...options }));
  return await blob.bytes();
}

/** Applies to lines of SAM the changes that docs/writing-cram.md lists. */
export function asKept(text) {
  return text.replace(/^[^@\n][^\n]*/gm, (line) => {
    const fields = line.split("\t");
    let flag = fields[1] & 0xfff;
    if (fields[2] === "*" || fields[3] === "0" || fields[5] === "*" && fields[9] !== "*") flag |= 4;
    const kept = [];
    for (const [, length, letter] of fields[5].replace(/[=X]/g, "M").matchAll(/(\d+)(\D)/g)) {
      if (kept.at(-1)?.[1] === letter) kept.at(-1)[0] += +length;
      else if (length > 0) kept.push([+length, letter]);
    }
    fields[1] = flag;
    fields[5] = kept.flat().join("") || "*";
    if (flag & 4) fields.splice(4, 2, 0, "*");
    if (!(flag & 1)) fields[6] = "*";
    return fields.join("\t");
  });
}

export const CONTIGS = { big: 300_000, empty: 500, "s:1": 900, s2: 900, s3: 900, last: 60_000 };

/** Pairs from a made-up genome, with every operation that CRAM keeps and mates of every kind. */
export function simulate({ pairs = 300, order = "coordinate", seed = 5 } = {}) {
  const roll = dice(seed * 7919);
  const some = (letters, length) =>
    Array.from({ length }, () => letters[roll(letters.length)]).join("");
  const names = Object.keys(CONTIGS);
  const genome = names.map((name) => some(`${"ACGT".repeat(20)}acgtNY`, CONTIGS[name]));
  const read = (contig, start) => {
    const cigar = ["40M", "40M", "40M", "5S20M2I13M", "3H20M4D1P20M", "9M200N31M"][roll(6)];
    let [bases, end] = ["", start];
    for (const [, count, letter] of cigar.matchAll(/(\d+)(\D)/g)) {
      if (letter === "M") bases += genome[contig].slice(end, end + +count).toUpperCase();
      if ("SI".includes(letter)) bases += some("ACGT", +count);
      if ("MDN".includes(letter)) end += +count;
    }
    const at = roll(80);
    if (at < 40) bases = bases.slice(0, at) + some("ACGTNK=", 1) + bases.slice(at + 1);
    return { contig, start, end, cigar, bases, flag: roll(2) * 16 };
  };
  const lost = (contig, start) => ({ contig, start, cigar: "*", bases: some("ACGT", 40), flag: 4 });
  const records = [];
  for (let i = 0; i < pairs; i++) {
    const [kind, place] = [roll(20), roll(100)];
    const contig = place < 75 ? 0 : place < 99 ? 5 : 2 + roll(3);
    const start = roll(genome[contig].length - 600);
    const one = kind === 0 ? lost(-1, -1) : read(contig, start);
    const two = kind < 2
      ? lost(one.contig, one.start)
      : kind === 2
      ? read(5 - (contig && 5), roll(50_000))
      : read(contig, kind === 3 ? start : start + roll(300));
    const size = kind < 3 ? 0 : Math.max(one.end, two.end) - start + +(kind === 4);
    for (const [own, mate, bit, length] of [[one, two, 65, size], [two, one, 129, -size]]) {
      const hasBases = roll(30) > 0;
      const fields = [
        ...[`p${i}`, own.flag | mate.flag << 1 | bit, names[own.contig] ?? "*", own.start + 1],
        ...[own.flag & 4 ? 0 : roll(61), own.cigar],
        own.contig === mate.contig && own.contig >= 0 ? "=" : names[mate.contig] ?? "*",
        ...[mate.start + 1, length, hasBases ? own.bases : "*"],
        hasBases && roll(30) ? some("FFFFF:,#", 40) : "*",
        ...["RG:Z:g", `AS:i:${roll(70_000) - 200}`, "XB:B:s,1,-2", "XE:Z:"].slice(roll(5)),
      ];
      records.push({ ...own, line: `${fields.join("\t")}\n` });
    }
  }
  if (order === "coordinate") {
    records.sort((a, b) => (a.contig >>> 0) - (b.contig >>> 0) || a.start - b.start);
  }
  return {
    fasta: names.map((name, i) => `>${name}\n${genome[i]}\n`).join(""),
    header: names.map((name) => `@SQ\tSN:${name}\tLN:${CONTIGS[name]}\n`).join("") + "@RG\tID:g\n",
    body: records.map(({ line }) => line).join(""),
  };
}

/** A 0-based, half-open region of the made-up genome. */
export function someRegion(roll) {
  const contig = ["big", "big", "last", ...Object.keys(CONTIGS)][roll(9)];
  const start = roll(CONTIGS[contig]);
  return { contig, start, end: start + 1 + roll(10 ** roll(5)) };
}
