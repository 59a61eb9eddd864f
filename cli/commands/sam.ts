import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "sam",
  summary: "Work with alignments",
  commands: {
    view: async () => (await import("./sam_view.ts")).command,
    flagstat: async () => (await import("./sam_flagstat.ts")).command,
    idxstats: async () => (await import("./sam_idxstats.ts")).command,
    stats: async () => (await import("./sam_stats.ts")).command,
    depth: async () => (await import("./sam_depth.ts")).command,
    coverage: async () => (await import("./sam_coverage.ts")).command,
    pileup: async () => (await import("./sam_pileup.ts")).command,
    sort: async () => (await import("./sam_sort.ts")).command,
    merge: async () => (await import("./sam_merge.ts")).command,
    fastq: async () => (await import("./sam_fastq.ts")).command,
    clip: async () => (await import("./sam_clip.ts")).command,
    fixmate: async () => (await import("./sam_fixmate.ts")).command,
  },
});
