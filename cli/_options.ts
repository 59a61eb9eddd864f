/** The flags that mean the same in every command that has them. */

import { ENCODINGS } from "../fastq/encoding.ts";

export const FILES = {
  name: "FILE",
  description: "Files or http(s) URLs, compressed or not. With none, or -, standard input",
} as const;

export const COMMON = {
  output: {
    type: "path",
    short: "o",
    value: "FILE",
    description: "Write here, compressed if the name ends in .gz or .zst",
  },
  threads: {
    type: "integer",
    short: "j",
    value: "N",
    min: 1,
    max: 256,
    description: "Threads to use (default: the cores, up to 4)",
  },
  quiet: { type: "boolean", description: "Show no progress and no warnings" },
  lenient: {
    type: "boolean",
    description: "Skip damaged FASTQ records, and allow BGZF without its end marker",
  },
  maxBytes: {
    type: "integer",
    value: "N",
    min: 0,
    description: "Fail if an input has more bytes than this, decompressed",
  },
} as const;

export const LEVEL = {
  level: {
    type: "integer",
    value: "N",
    min: 0,
    max: 9,
    description: "Compression level (default: 6)",
  },
} as const;

/** For commands that parse FASTA or FASTQ. */
export const READING = {
  ...COMMON,
  format: {
    type: "string",
    choices: ["fasta", "fastq"],
    description: "The format of an input whose bytes cannot tell, such as an empty one",
  },
  digits: {
    type: "string",
    choices: ["refuse", "drop", "keep"],
    description: "What to do with digits in a FASTA sequence (default: refuse)",
  },
  pedantic: {
    type: "boolean",
    description: "Refuse comments, blank lines and non-letters in FASTA",
  },
  maxHeaderBytes: {
    type: "integer",
    value: "N",
    min: 1,
    max: 2 ** 30,
    description: "The longest header (default: 64 MiB)",
  },
  maxRecordBytes: {
    type: "integer",
    value: "N",
    min: 1,
    max: 2 ** 30,
    description: "The largest record to hold in memory (default: 1 GiB)",
  },
} as const;

export const PAIRED_INPUT = {
  in1: { type: "path", short: "1", value: "FILE", description: "Read first mates from here" },
  in2: { type: "path", short: "2", value: "FILE", description: "Read second mates from here" },
  interleaved: {
    type: "boolean",
    description: "The input holds mates in turn. With -1 and -2, the output does",
  },
  ignoreNames: { type: "boolean", description: "Pair reads by their place, whatever their names" },
} as const;

/** For commands that parse records and write records. */
export const REWRITING = {
  ...PAIRED_INPUT,
  output2: { type: "path", short: "O", value: "FILE", description: "Write second mates here" },
  ...READING,
  ...LEVEL,
  lineWidth: {
    type: "integer",
    short: "w",
    value: "N",
    min: 0,
    max: 2 ** 31 - 1,
    description: "Wrap FASTA at N bases, or with 0 unwrap it (default: as it came)",
  },
  keepComments: { type: "boolean", description: "Keep FASTA comment lines" },
} as const;

export const ENCODING = {
  encoding: {
    type: "string",
    choices: ENCODINGS,
    description: "How qualities are encoded (default: phred33)",
  },
} as const;
