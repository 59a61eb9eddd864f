import { ENCODINGS, LOWEST_BYTE } from "../fastq/encoding.ts";
import { ParseError } from "../internal/errors.ts";
import type { Summary, SummaryCounts } from "./summary.ts";

/** Returns the counts in a saved summary, having checked that they are whole and add up. */
export function checkSummary(json: unknown, mayBeShard = false): SummaryCounts {
  const saved = openSaved<Summary>(json, "seqs-stats");
  const { format, encoding, fileSize, skipped, baseCounts, qualityCounts, lengthCounts } = saved;
  const checks: Record<string, () => boolean> = {
    format: () =>
      format === "fasta" || format === "fastq" || (format === null && saved.records === 0),
    encoding: () => ENCODINGS.includes(encoding),
    fileSize: () => fileSize === null || isCount(fileSize),
    skipped: () => isCount(skipped),
    lengthCounts: () =>
      Array.isArray(lengthCounts) &&
      lengthCounts.every((pair) =>
        Array.isArray(pair) && pair.length === 2 && pair.every(isCount)
      ) &&
      sum(lengthCounts.map(([, count]) => count)) === saved.records &&
      sum(lengthCounts.map(([length, count]) => length * count)) === saved.bases,
    baseCounts: () => totalOf(baseCounts, 33) === saved.bases,
    // A colour-space read may have one quality fewer than it has bases.
    qualityCounts: () => {
      const total = totalOf(qualityCounts, LOWEST_BYTE[encoding]);
      return format === "fastq"
        ? total <= saved.bases && total >= saved.bases - saved.records
        : total === 0;
    },
  };
  refuseDamaged(checks);
  const { shard } = saved;
  if (shard !== undefined && !mayBeShard) {
    throw refusal(
      "missing-shard",
      "they are of one shard. Join the shards with `mergeShards` first",
    );
  }
  return { format, encoding, fileSize, skipped, shard, baseCounts, qualityCounts, lengthCounts };
}

/** Parses saved JSON if it is text, and checks its kind and version. */
export function openSaved<T extends { kind: string; version: number }>(
  json: unknown,
  kind: T["kind"],
): T {
  const saved = (typeof json === "string" ? parseSaved(json) : json) as T | null;
  if (saved?.kind !== kind) throw refusal("wrong-format", `its "kind" is not "${kind}"`);
  if (saved.version !== 1) {
    throw refusal(
      "unknown-version",
      `it has version ${JSON.stringify(saved.version)}, and this release reads version 1`,
    );
  }
  return saved;
}

/** Throws for the first field whose check fails. */
export function refuseDamaged(checks: Record<string, () => boolean>): void {
  const damaged = Object.keys(checks).find((field) => !checks[field]!());
  if (damaged) throw refusal("corrupt", `its "${damaged}" is missing or damaged`);
}

export function parseSaved(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw refusal("wrong-format", `it is not JSON (${(error as Error).message})`);
  }
}

function refusal(code: string, reason: string): ParseError {
  return new ParseError(code, `Cannot load statistics: ${reason}`);
}

export function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && value as number >= 0;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Returns the sum of counts by character, or `NaN` if they are anything else. */
export function totalOf(counts: unknown, lowest: number): number {
  if (typeof counts !== "object" || counts === null) return NaN;
  return sum(
    Object.entries(counts).map(([key, count]) => {
      const sound = key.length === 1 && key.charCodeAt(0) >= lowest && key <= "~" && isCount(count);
      return sound ? count : NaN;
    }),
  );
}
