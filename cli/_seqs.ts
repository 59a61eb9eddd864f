import { type Command, defineCommand } from "./command.ts";

const only = (module: { command: Command }): Command => module.command;

/** Each command is loaded only when it runs, which keeps start-up short. */
export const seqs: Command = defineCommand({
  name: "seqs",
  summary: "Fast, strict tools for sequencing data",
  version: "0.1.0",
  commands: {
    stats: () => import("./commands/stats.ts").then(only),
    convert: () => import("./commands/convert.ts").then(only),
    revcomp: () => import("./commands/revcomp.ts").then(only),
    filter: () => import("./commands/filter.ts").then(only),
    head: () => import("./commands/head.ts").then(only),
    validate: () => import("./commands/validate.ts").then(only),
    trim: () => import("./commands/trim.ts").then(only),
    sample: () => import("./commands/sample.ts").then(only),
    dedupe: () => import("./commands/dedupe.ts").then(only),
    count: () => import("./commands/count.ts").then(only),
    digest: () => import("./commands/digest.ts").then(only),
    list: () => import("./commands/list.ts").then(only),
    pair: () => import("./commands/pair.ts").then(only),
    demux: () => import("./commands/demux.ts").then(only),
    umi: () => import("./commands/umi.ts").then(only),
    translate: () => import("./commands/translate.ts").then(only),
    edit: () => import("./commands/edit.ts").then(only),
    mask: () => import("./commands/mask.ts").then(only),
    split: () => import("./commands/split.ts").then(only),
    index: async () => (await import("./commands/index.ts")).command,
    fetch: async () => (await import("./commands/fetch.ts")).command,
    dict: () => import("./commands/dict.ts").then(only),
    sam: () => import("./commands/sam.ts").then(only),
    vcf: () => import("./commands/vcf.ts").then(only),
    qc: () => import("./commands/qc.ts").then(only),
    "merge-stats": () => import("./commands/merge_stats.ts").then(only),
    compress: () => import("./commands/compress.ts").then((module) => module.compress),
    decompress: () => import("./commands/compress.ts").then((module) => module.decompress),
    completions: () => import("./commands/completions.ts").then(only),
  },
});
