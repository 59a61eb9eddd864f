// Seeded, sorted alignments, and what a query of them must give.

import { END_MARKER } from "../../compress/blocks.ts";
import { copy } from "../../io/mod.ts";
import { openOutput } from "../../io/output.ts";
import { readSam, writeSam } from "../../sam/mod.ts";
import { captured, encode } from "../_support.ts";

/** Returns a function that gives whole numbers below a bound. */
export function dice(seed) {
  return (bound) => Math.floor((seed = (seed * 48271 + 11) % 2147483647) / 2147483647 * bound);
}

/** Short reads, some spliced far, unmapped or without length. The contig `empty` has none. */
export function sortedReads({ count = 3000, length = 2_000_000, unplaced = 5, seed = 1 } = {}) {
  const roll = dice(seed * 7919);
  const reads = Array.from({ length: count }, (_, i) => {
    const kind = roll(20);
    const gap = kind === 0 ? 1 + roll(200_000) : 0;
    const start = roll(length);
    const cigar = kind === 1 ? "*" : kind === 2 ? "60S" : gap ? `30M${gap}N30M` : "60M";
    const end = start + (kind === 1 || kind === 2 ? 1 : 60 + gap);
    const bases = Array.from({ length: 60 }, () => "ACGT"[roll(4)]).join("");
    const flag = kind === 1 ? 4 : 0;
    return { id: `r${i}`, flag, contig: roll(3) ? "a" : "b:1", start, end, cigar, bases };
  }).sort((x, y) => x.contig.localeCompare(y.contig) || x.start - y.start);
  for (let i = 0; i < unplaced; i++) {
    reads.push({ id: `u${i}`, flag: 4, contig: "*", start: -1, cigar: "*", bases: "AC" });
  }
  return reads;
}

export function samOf(reads, length = 2_000_000) {
  return ["a", "empty", "b:1"].map((name) => `@SQ\tSN:${name}\tLN:${length}\n`).join("") +
    reads.map(({ id, flag, contig, start, cigar, bases }) =>
      `${id}\t${flag}\t${contig}\t${start + 1}\t0\t${cigar}\t*\t0\t0\t${bases}\t*\n`
    ).join("");
}

async function written(write) {
  const blob = await captured(write);
  return await blob.bytes();
}

export function bamOf(text, options) {
  return written((sink) => writeSam(sink, readSam(encode(text)), { format: "bam", ...options }));
}

export function bgzfOf(data, options) {
  return written(async (sink) => {
    const output = await openOutput(sink, { compression: "bgzf", threads: 1, ...options }, false);
    await output.write(data);
    await output.close();
  });
}

/** Cuts BAM into blocks of the given sizes in turn, with an empty block after each if asked. */
export async function reblocked(bam, sizes, withEmpty = false) {
  const data = await written((sink) => copy(bam, sink));
  const blocks = [];
  for (let at = 0, turn = 0; at < data.length;) {
    const part = data.subarray(at, at += sizes[turn++ % sizes.length]);
    const block = await bgzfOf(part);
    blocks.push(withEmpty ? block : block.subarray(0, -END_MARKER.length));
  }
  return await new Blob([...blocks, END_MARKER]).bytes();
}

export function overlapping(reads, regions) {
  return reads.filter((read) =>
    regions.some(({ contig, start = 0, end = Infinity }) =>
      read.contig === contig && read.start < end && read.end > start && start < end
    )
  ).map(({ id }) => id);
}

export function someRegion(roll, length = 2_000_000) {
  const start = roll(length);
  return { contig: ["a", "a", "b:1", "empty"][roll(4)], start, end: start + roll(10 ** roll(7)) };
}

export const idsOf = (reader) => Array.fromAsync(reader, ({ id }) => id);
