// Every way to read FASTA or FASTQ, held to one expected result.

import assert from "node:assert/strict";
import { FastaParseStream, parseFasta, readFasta } from "../../fasta/mod.ts";
import { FastqParseStream, parseFastq, readFastq } from "../../fastq/mod.ts";
import { summarize } from "../../stats/mod.ts";
import { captured, chunked, encode, outcome } from "../_support.ts";

const bytesOf = (input) => typeof input === "string" ? encode(input) : input;
export const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

export function utf16(text, order) {
  const pair = (unit) => order === "le" ? [unit & 255, unit >> 8] : [unit >> 8, unit & 255];
  return Uint8Array.from(text.split("").flatMap((unit) => pair(unit.charCodeAt(0))));
}

/** Letters in no short cycle, so that a stretch out of place shows. */
export function letters(length, alphabet = "ACGT", seed = 1) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    bytes[i] = alphabet.charCodeAt((seed >>> 16) % alphabet.length);
  }
  return new TextDecoder().decode(bytes);
}

export function wrap(text, width) {
  const lines = [];
  for (let at = 0; at < text.length; at += width) lines.push(text.slice(at, at + width));
  return lines.join("\n");
}

/** Returns the bytes that `write` sends to the stream it is given. */
export async function written(write) {
  const blob = await captured(write);
  return await blob.bytes();
}

function countLetters(texts) {
  const counts = new Uint32Array(128);
  for (const text of texts) for (let i = 0; i < text.length; i++) counts[text.charCodeAt(i)]++;
  return Object.fromEntries([...counts].flatMap((n, i) => n ? [[String.fromCharCode(i), n]] : []));
}

function waysOf(parse, ParseStream, read) {
  const ways = (input, options) => {
    const bytes = bytesOf(input);
    const sizes = bytes.length < 2000 ? [1] : [4093, 70_001];
    return [
      () => parse(input, options),
      () => Array.fromAsync(chunked(bytes, sizes).pipeThrough(new ParseStream(options))),
      () => Array.fromAsync(read(bytes, options)),
    ];
  };
  return {
    async reads(input, records, options = {}) {
      for (const way of ways(input, options)) assert.deepEqual(await way(), records);
      const summary = await summarize(bytesOf(input), options);
      assert.equal(summary.records, records.length);
      assert.equal(summary.maxLength, Math.max(0, ...records.map((r) => r.sequence.length)));
      assert.deepEqual(
        summary.baseCounts,
        countLetters(records.map((r) => r.sequence.toUpperCase())),
      );
      assert.deepEqual(summary.qualityCounts, countLetters(records.map((r) => r.quality ?? "")));
    },

    async refuses(input, error, options = {}, { summary = true } = {}) {
      const all = ways(input, options);
      if (summary) all.push(() => summarize(bytesOf(input), options));
      for (const way of all) {
        await assert.rejects(async () => await way(), { name: "ParseError", ...error });
      }
    },

    /** All that a caller can see of reading in chunks of these sizes. */
    async observe(bytes, sizes, options = {}) {
      const warnings = [];
      const onWarning = ({ message, byteOffset }) => warnings.push([message, byteOffset]);
      const reader = read(chunked(bytes, sizes), { ...options, onWarning });
      return { ...await outcome(reader), skipped: reader.skipped, warnings };
    },
  };
}

export const fasta = waysOf(parseFasta, FastaParseStream, readFasta);
export const fastq = waysOf(parseFastq, FastqParseStream, readFastq);

export const contig = (id, sequence, description = "") => ({ id, description, sequence });
export const read = (id, sequence, quality, description = "") => ({
  id,
  description,
  sequence,
  quality,
});

/** Files given by mistake, and what the error must call each. */
export const WRONG_THINGS = [
  ["<!DOCTYPE html>\n<html><body>404</body></html>\n", /HTML/],
  ["{\\rtf1\\ansi >a\\par ACGT}", /RTF/],
  [latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0"), /Word/],
  [
    latin1(
      "PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0" + "\0".repeat(12) + "\x13\0\0\0[Content_Types].xml",
    ),
    /Word/,
  ],
  ["LOCUS       AB000001   4 bp    DNA\nORIGIN\n        1 acgt\n//\n", /GenBank/],
  ["BAM\x01\0\0\0\0\0\0\0\0", /BAM/],
  ["@HD\tVN:1.6\n@SQ\tSN:a\tLN:4\n", /SAM/],
];
