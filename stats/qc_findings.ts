import { RULES } from "./_rules.ts";
import type { QcResult } from "./qc_result.ts";

/** Something in a {@linkcode QcResult} that deserves a look, in plain words. */
export interface QcFinding {
  /** A problem usually spoils an analysis, a warning may, and a note is often expected. */
  severity: "problem" | "warning" | "note";
  /** The kind of finding, such as `"adapter"`. Codes are stable; words and thresholds are not. */
  code: string;
  /** A few words for the kind. */
  title: string;
  /** What was seen, with its figures. Positions in it count from 1. */
  message: string;
  /** What it usually means, and what to do. */
  advice: string;
}

/**
 * Returns what stands out in a result, the gravest first. The thresholds suit a random library of
 * genomic DNA; the advice says where other libraries differ.
 *
 * @example Usage
 * ```ts
 * import { qcFindings, qualityControl } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const [finding] = qcFindings(await qualityControl(new Response("@r1\nACGT\n+\nI+++\n")));
 * assert.equal(finding?.code, "low-quality");
 * assert.equal(finding?.message, "Only 25.0% of bases reach Q30.");
 * ```
 */
export function qcFindings(result: QcResult): QcFinding[] {
  checkResult(result);
  return RULES.flatMap(({ code, title, advice, judge }): QcFinding[] => {
    const verdict = judge(result);
    return verdict ? [{ severity: verdict[0], code, title, message: verdict[1], advice }] : [];
  }).sort(gravestFirst);
}

export function gravestFirst(a: Pick<QcFinding, "severity">, b: typeof a): number {
  const order = ["problem", "warning", "note"];
  return order.indexOf(a.severity) - order.indexOf(b.severity);
}

function checkResult(result: QcResult): void {
  if (result?.kind === "seqs-qc" && result.version === 1) return;
  const actual = result?.kind ? `${result.kind} version ${result.version}` : typeof result;
  throw new TypeError(`Cannot report on ${actual}: expected a result of qualityControl, version 1`);
}
