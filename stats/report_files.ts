/** The files of a report: their names, their findings, and what shows only by comparing them. */

import { plural } from "../internal/errors.ts";
import { nameOf } from "../io/source.ts";
import { escapeCell } from "../table/text.ts";
import { isNucleotide } from "./_reading.ts";
import { gravestFirst, type QcFinding, qcFindings } from "./qc_findings.ts";
import type { QcResult } from "./qc_result.ts";
import { median, metric, percent } from "./report_numbers.ts";

export interface ReportFile {
  /** Fit to show: without control characters, and no longer than it has to be. */
  name: string;
  result: QcResult;
  findings: QcFinding[];
}

/** One kind of finding, and the files that have it, the gravest first. */
export interface FindingGroup extends Omit<QcFinding, "message"> {
  cases: { file: ReportFile; severity: QcFinding["severity"]; message: string }[];
}

/** A shape for each severity, so that colour is never the only cue. */
export const SIGNS = { problem: "✖", warning: "▲", note: "●" } as const;

/** The fewest files of which one can be called unusual. */
const COHORT = 5;

export function reportFiles(
  results: readonly (QcResult & { file?: string })[],
  paired = false,
): ReportFile[] {
  if (results.length === 0) throw new RangeError("Cannot report on 0 results: expected 1 or more");
  if (paired && results.length % 2 === 1) {
    throw new RangeError(
      `Cannot pair ${plural(results.length, "result")}: expected an even number`,
    );
  }
  const own = results.map(qcFindings);
  const names = shortened(results.map(({ file }, i) => file ? labelOf(file) : `Input ${i + 1}`));
  return results.map((result, i) => ({
    name: names[i]!.replace(/\p{Cc}/gu, escapeCell).toWellFormed(),
    result,
    findings: [
      ...own[i]!,
      ...paired && i % 2 === 1 ? unevenMates(results[i - 1]!, result) : [],
      ...outliers(result, results),
    ].sort(gravestFirst),
  }));
}

export function groupFindings(files: readonly ReportFile[]): FindingGroup[] {
  const all = files.flatMap((file) => file.findings.map((finding) => ({ ...finding, file })));
  const groups = new Map<string, FindingGroup>();
  for (const { file, message, ...kind } of all.sort(gravestFirst)) {
    if (!groups.has(kind.code)) groups.set(kind.code, { ...kind, cases: [] });
    groups.get(kind.code)!.cases.push({ file, severity: kind.severity, message });
  }
  return [...groups.values()];
}

/** A report gets passed on, so a URL loses its password and its query. */
function labelOf(file: string): string {
  if (file === "-") return "stdin";
  return /^https?:/i.test(file) && URL.canParse(file) ? nameOf(new URL(file))! : file;
}

/** Folders stay only where they tell the files apart. */
function shortened(names: string[]): string[] {
  const bare = names.map((name) => /[^/\\]+$/.exec(name)?.[0] ?? name);
  return new Set(bare).size === names.length ? bare : withoutSharedFolder(names);
}

function withoutSharedFolder(names: string[]): string[] {
  const folder = /^[/\\]*[^/\\]+[/\\]+(?=[^/\\])/.exec(names[0]!)?.[0];
  const isShared = folder && names.every((name) => name.startsWith(folder) && name !== folder);
  return isShared ? withoutSharedFolder(names.map((name) => name.slice(folder.length))) : names;
}

function unevenMates(first: QcResult, second: QcResult): QcFinding[] {
  const [expected, actual] = [first.summary.records, second.summary.records];
  return actual === expected ? [] : [{
    severity: "problem",
    code: "uneven-mates",
    title: "Mates out of step",
    message: `It has ${plural(actual, "read")}, and its mate file ${plural(expected, "read")}.`,
    advice: "One file is cut short, or was filtered alone. `seqs pair repair` matches them again.",
  }];
}

function outliers(result: QcResult, all: readonly QcResult[]): QcFinding[] {
  const { format, bases, gc } = result.summary;
  const peers = all.filter((peer) => peer.summary.format === format && isNucleotide(peer));
  if (peers.length < COHORT || !peers.includes(result)) return [];
  const usualBases = median(peers.map(({ summary }) => summary.bases));
  const usualGc = median(peers.map(({ summary }) => summary.gc));
  const findings: (QcFinding | false)[] = [
    bases < usualBases / 4 && {
      severity: "warning",
      code: "low-yield",
      title: "Far less data than the others",
      message: `It has ${metric(bases, "b")}, against a median of ${metric(usualBases, "b")}.`,
      advice: "Unless it is a blank, the library may have failed or been pooled too thinly.",
    },
    Math.abs(gc - usualGc) > 0.05 && {
      severity: "warning",
      code: "gc-outlier",
      title: "GC unlike the others",
      message: `GC is ${percent(gc)}, against a median of ${percent(usualGc)}.`,
      advice: "If the samples are of one kind, look for contamination or a swap.",
    },
  ];
  return findings.filter((finding) => finding !== false);
}
