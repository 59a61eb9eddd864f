/** Turns the options of {@linkcode trim} into its steps, in their order. */

import { encodingOf, phredOf } from "../fastq/encoding.ts";
import type { Slabs } from "../internal/slabs.ts";
import { QUALITY, SEQUENCE, STRIDE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import { AdapterFinder } from "./_adapters.ts";
import * as rules from "./_trim_rules.ts";
import { isGiven, type TrimCount, type TrimOptions, type TrimStep } from "./trim_options.ts";

export interface Step {
  name: TrimStep;
  /** The field that the rule looks at. */
  field: number;
  /** Called for each batch before its records are cut. */
  prepare?(batch: Batch): void;
  cut(bytes: Uint8Array, span: rules.Span, index: number): void;
}

export function stepsOf(options: TrimOptions, slabs: Slabs, mates: number): Step[] {
  const steps: Step[] = [];
  const add = (name: TrimStep, cut: Step["cut"], more?: Partial<Step>): number =>
    steps.push({ name, field: SEQUENCE, cut, ...more });
  const given = (...names: (keyof TrimOptions)[]): boolean =>
    names.some((name) => isGiven(options[name]));
  const isSecond = (index: number): boolean => index % mates === 1;
  // Solexa scores are rounded to whole Phred scores, as when they are converted.
  const encoding = encodingOf(options);
  const scores = new Uint8Array(256).map((_, byte) => Math.round(phredOf(byte, encoding)));

  if (options.range) {
    const { start = 0, end = Infinity } = options.range;
    add("range", (_, span) => rules.keepRange(span, start, end));
  }
  if (given("cutStart", "cutEnd", "cutStart2", "cutEnd2")) {
    const { cutStart = 0, cutEnd = 0, cutStart2 = cutStart, cutEnd2 = cutEnd } = options;
    add("cut", (_, span, i) => {
      span.from = Math.min(span.from + (isSecond(i) ? cutStart2 : cutStart), span.to);
      span.to = Math.max(span.to - (isSecond(i) ? cutEnd2 : cutEnd), span.from);
    });
  }
  if (given("quality", "startQuality")) {
    const { startQuality: start = 0, quality: end = 0 } = options;
    const cut: Step["cut"] = (bytes, span) => rules.cutPoorEnds(bytes, span, scores, start, end);
    add("quality", cut, { field: QUALITY });
  }
  if (options.windowQuality !== undefined) {
    const { windowSize: size = 4, windowQuality: mean } = options;
    const cut: Step["cut"] = (bytes, span) =>
      rules.cutAtPoorWindow(bytes, span, scores, size, mean);
    add("window", cut, { field: QUALITY });
  }
  const { minTail, length } = options;
  if (options.polyG) add("polyG", (bytes, span) => rules.cutPolyG(bytes, span, minTail ?? 10));
  if (given("adapter", "adapter2")) {
    const finder = new AdapterFinder(options, slabs, mates);
    const prepare = (batch: Batch): void => finder.search(batch);
    add("adapter", (_, span, i) => span.to -= finder.tail(i), { prepare });
  }
  if (options.polyA) {
    add("polyA", (bytes, span, i) => rules.cutPolyA(bytes, span, minTail ?? 3, isSecond(i)));
  }
  if (length !== undefined) add("length", (_, span) => rules.keepRange(span, 0, length));
  if (options.ns) add("ns", rules.cutNs);
  return steps;
}

/** Moves the ends of each record's bases and qualities alike, and adds what went to `count`. */
export function applyStep(step: Step, batch: Batch, count: TrimCount): void {
  step.prepare?.(batch);
  const { bytes, offsets, length } = batch;
  const { field, cut } = step;
  const hasQualities = batch.format === "fastq";
  const span = { from: 0, to: 0 };
  for (let i = 0, at = 0; i < length; i++, at += STRIDE) {
    const from = span.from = offsets[at + field]!;
    const to = span.to = offsets[at + field + 1]!;
    cut(bytes, span, i);
    const head = span.from - from;
    const tail = to - span.to;
    count.records += +(head + tail > 0);
    count.bases += head + tail;
    offsets[at + SEQUENCE]! += head;
    offsets[at + SEQUENCE + 1]! -= tail;
    if (!hasQualities) continue;
    offsets[at + QUALITY]! += head;
    offsets[at + QUALITY + 1]! -= tail;
  }
}
