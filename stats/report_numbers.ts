/** Numbers as a report words them. `Intl` is slow to load, and its output varies by runtime. */

import { grouped } from "../internal/errors.ts";

export function whole(value: number): string {
  return grouped(Math.round(value));
}

/** Never rounds some down to none, or most up to all. */
export function percent(share: number): string {
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share < 1 && share >= 0.9995) return ">99.9%";
  return `${(100 * share).toFixed(share === 0 || share === 1 ? 0 : 1)}%`;
}

/** Three figures and a metric prefix: `1.25k`, or with a unit `1.25 kb`. */
export function metric(value: number, unit = ""): string {
  const rounded = Number(value.toPrecision(3));
  const power = Math.min(4, Math.max(0, Math.floor(Math.log10(rounded) / 3)));
  const prefix = power === 0 && unit === "b" ? "bp" : `${["", "k", "M", "G", "T"][power]}${unit}`;
  return `${Number((rounded / 1000 ** power).toPrecision(3))}${unit && " "}${prefix}`;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function greatest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
