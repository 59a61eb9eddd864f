/** What counts as a finding. docs/qc-report.md lists the thresholds. */

import { plural } from "../internal/errors.ts";
import { peaksOf } from "./_peaks.ts";
import { adaptersOf, depthOf, isLong, medianReadQuality, nounOf, wellCovered } from "./_reading.ts";
import type { QcFinding } from "./qc_findings.ts";
import type { QcPosition, QcResult } from "./qc_result.ts";
import { percent, sum, whole } from "./report_numbers.ts";

type Severity = QcFinding["severity"];
type Verdict = [severity: Severity, message: string] | false | undefined;

interface Rule extends Pick<QcFinding, "code" | "title" | "advice"> {
  judge(result: QcResult): Verdict;
}

export const RULES: readonly Rule[] = [{
  code: "empty",
  title: "No data",
  advice: "Check that the step or the transfer that made the file finished.",
  judge: ({ summary: { bases, records } }) =>
    bases === 0 && ["problem", records ? "Every record is empty." : "There are no records."],
}, {
  code: "skipped",
  title: "Damaged records",
  advice: "The figures leave them out. `seqs validate` says where they are.",
  judge: ({ summary: { skipped } }) =>
    skipped > 0 && ["warning", `${plural(skipped, "record")} could not be read.`],
}, {
  code: "encoding",
  title: "Old quality encoding",
  advice: "If so, every quality here is about 31 too high. Run again with `--encoding`.",
  judge: ({ summary: { encoding, likelyEncoding: likely } }) =>
    encoding === "phred33" && (likely === "phred64" || likely === "solexa") &&
    ["problem", `Qualities were read as phred33, but look like ${likely}.`],
}, {
  code: "low-quality",
  title: "Low quality",
  advice: "Expect more wrong bases than usual. `seqs filter --min-quality` drops the worst reads.",
  judge(result) {
    const { q30, format, bases } = result.summary;
    if (format !== "fastq" || bases === 0 || hasOneQuality(result)) return;
    if (!isLong(result)) {
      return q30 < 0.75 && [grade(q30 < 0.5), `Only ${percent(q30)} of bases reach Q30.`];
    }
    const median = medianReadQuality(result);
    return median < 10 && [grade(median < 7), `Half the reads or more are below Q${median + 1}.`];
  },
}, {
  code: "quality-drop",
  title: "Quality falls along the reads",
  advice: "Some fall is usual late in a run. `seqs trim -q 20` cuts the poor ends.",
  judge(result) {
    const positions = wellCovered(result);
    const from = positions.findLastIndex(({ quartiles }) => quartiles[0] >= 20) + 1;
    if (isLong(result) || from === 0 || positions.length - from < 3) return;
    const where = `From position ${positions[from]!.start + 1} on`;
    return ["warning", `${where}, a quarter of the bases or more are below Q20.`];
  },
}, {
  code: "constant-quality",
  title: "Qualities are placeholders",
  advice: "Simulators, converters and some archives write these. They say nothing about errors.",
  judge: (result) => hasOneQuality(result) && ["note", "Every base has the same quality."],
}, {
  code: "adapter",
  title: "Adapters",
  advice: "Adapter bases hinder alignment and assembly. `seqs trim` cuts them.",
  judge(result) {
    // Any 12 bases turn up by chance once in 4^12, which long reads soon add up to.
    const least = Math.max(3, 10 * result.summary.bases / 4 ** 12);
    const found = adaptersOf(result).filter(({ reads, share }) => share >= 0.01 && reads >= least);
    const words = found.map(({ name, share }) =>
      `${percent(share)} of reads hold the ${name} adapter.`
    );
    // Raw long reads start with their adapter as a matter of course.
    const isGrave = !isLong(result) && found.some(({ share }) => share >= 0.2);
    return found.length > 0 && [grade(isGrave), words.join(" ")];
  },
}, {
  code: "poly-g",
  title: "Runs of G",
  advice:
    "Two-colour instruments call G when the signal is lost. `seqs trim --poly-g` cuts such tails.",
  judge: (result) => !isLong(result) && tail(result, "Poly-G", 0.01, "warning"),
}, {
  code: "poly-a",
  title: "Runs of A",
  advice: "Expected in libraries made from mRNA, and in long reads of many genomes.",
  judge: (result) => tail(result, "Poly-A", 0.05, "note"),
}, {
  code: "unknown-bases",
  title: "Unknown bases",
  advice: "In reads, N at one position points to a failed cycle. In an assembly, N marks gaps.",
  judge(result) {
    const { unknown, bases, format, type } = result.summary;
    if (format === "fasta") {
      return type !== "protein" && type !== "other" && unknown > 0.01 * bases &&
        ["note", `${percent(unknown / bases)} of bases are N.`];
    }
    const shareOf = (position: QcPosition): number => position.baseCounts.N / position.bases;
    const [worst] = wellCovered(result).sort((a, b) => shareOf(b) - shareOf(a));
    return worst && worst.baseCounts.N >= 3 && shareOf(worst) >= 0.05 && [
      grade(shareOf(worst) >= 0.2),
      `${percent(shareOf(worst))} of bases at position ${whole(worst.start + 1)} are N.`,
    ];
  },
}, {
  code: "base-bias",
  title: "Uneven bases",
  advice: "Usual at the start of reads (primers, barcodes, tagmentation), and all along them in " +
    "amplicon, small RNA and bisulfite libraries.",
  judge(result) {
    const uneven = wellCovered(result).filter(isUneven);
    const count = sum(uneven.map(({ start, end }) => end - start));
    if (count === 0) return;
    const [first, last] = [whole(uneven[0]!.start + 1), whole(uneven.at(-1)!.end)];
    const where = count === 1
      ? `position ${first}`
      : `${whole(count)} positions from ${first} to ${last}`;
    return ["note", `A and T, or G and C, differ by over 10 percentage points at ${where}.`];
  },
}, {
  code: "gc-peaks",
  title: "More than one GC peak",
  advice: "This can mean another organism, rRNA or adapter dimers. It is usual in mixed samples.",
  judge({ gcCurve, gcCounts }) {
    const peaks = sum(gcCounts) >= 1000 ? peaksOf(gcCurve) : [];
    return peaks.length > 1 && ["warning", `GC content peaks near ${peaks.join("% and ")}%.`];
  },
}, {
  code: "duplication",
  title: "Duplicates",
  advice: "Usual in RNA, amplicon and very deep libraries. Otherwise it points to too little " +
    "input or too much PCR.",
  judge: ({ estimates }) =>
    estimates !== null && estimates.duplication >= 0.2 && [
      estimates.duplication >= 0.5 ? "warning" : "note",
      `An estimated ${percent(estimates.duplication)} of reads repeat another.`,
    ],
}, {
  code: "overrepresented",
  title: "Over-represented sequences",
  advice: "Search a database for them: they are often adapter dimers, rRNA or a spike-in.",
  judge({ estimates }) {
    const top = estimates?.overrepresented[0];
    return top && [
      top.share >= 0.01 ? "warning" : "note",
      `An estimated ${
        percent(top.share)
      } of reads start with the same ${top.sequence.length} bases${
        top.adapter === null ? "" : ` (${top.adapter})`
      }.`,
    ];
  },
}, {
  code: "empty-records",
  title: "Empty records",
  advice:
    "Trimming leaves these, and some tools refuse them. `seqs filter --min-length 1` drops them.",
  judge(result) {
    const { minLength, bases, lengthCounts } = result.summary;
    return bases > 0 && minLength === 0 &&
      ["warning", `There are no bases in ${plural(lengthCounts[0]![1], nounOf(result))}.`];
  },
}, {
  code: "short-contigs",
  title: "Many short sequences",
  advice:
    "In an assembly they inflate the count and add little. `seqs filter --min-length` drops them.",
  judge({ summary: { format, n50, records, bases, lengthCounts } }) {
    const short = lengthCounts.filter(([length]) => length < 500);
    const count = sum(short.map(([, count]) => count));
    const held = percent(sum(short.map(([length, count]) => length * count)) / bases);
    return format === "fasta" && n50 >= 5000 && count >= Math.max(10, records / 4) &&
      [
        "note",
        `${whole(count)} of ${whole(records)} are under 500 bp, and hold ${held} of the bases.`,
      ];
  },
}];

function grade(isGrave: boolean): Severity {
  return isGrave ? "problem" : "warning";
}

function hasOneQuality({ summary }: QcResult): boolean {
  return summary.bases >= 1000 && Object.keys(summary.qualityCounts).length === 1;
}

function tail({ adapters }: QcResult, name: string, least: number, severity: Severity): Verdict {
  const { share = 0, sequence = "" } = adapters.find((adapter) => adapter.name === name) ?? {};
  const run = `${sequence.length} or more ${sequence[0]} in a row`;
  return share >= least && [severity, `${percent(share)} of reads hold ${run}.`];
}

/** Allows three standard errors on top of the 10 points, so that chance alone finds nothing. */
function isUneven(position: QcPosition): boolean {
  const { baseCounts: { A, C, G, T }, bases } = position;
  const gap = Math.max(Math.abs(A - T), Math.abs(G - C)) / bases;
  return gap > 0.1 + 3 * Math.sqrt(0.5 / depthOf(position));
}
