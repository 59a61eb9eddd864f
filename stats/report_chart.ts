/** What a chart shows, apart from how a page or a terminal draws it. */

export interface Axis {
  label: string;
  /** The range that is shown even if the data fills less of it. */
  covers?: readonly number[];
  /** Follows the number of each tick. */
  unit?: "%";
  log?: boolean;
  /** Ticks fall on whole numbers only. */
  whole?: boolean;
  /** What to write at 0, 1, 2 and so on, in place of numbers. */
  names?: readonly string[];
}

export type Point = readonly [x: number, y: number];

/** A stretch of the x axis, filled from `low` to `high`. */
export interface Box {
  from: number;
  to: number;
  low: number;
  high: number;
}

export interface Line {
  /** For the legend. A line that the axis already names needs none. */
  name?: string;
  /** Picks a colour and dashes together, from 0 to 5. The crowd is grey, and behind the rest. */
  pen?: number | "crowd";
  points: readonly Point[];
}

export interface Chart {
  x: Axis;
  y: Axis;
  lines?: readonly Line[];
  /** A histogram. */
  bars?: readonly Box[];
  /** The middle half of the values, behind the lines. */
  band?: readonly Box[];
  /** A level to judge by, drawn across the chart. */
  mark?: { name: string; y: number };
}

/** The number of lines that can be told apart. */
export const PENS = 6;

/** Gives each of up to {@linkcode PENS} lines the pen that it wishes for, or else a free one. */
export function sharePens(wishes: readonly (number | undefined)[]): number[] {
  const free = Array.from({ length: PENS }, (_, pen) => pen).filter((pen) => !wishes.includes(pen));
  return wishes.map((pen, i) =>
    pen !== undefined && wishes.indexOf(pen) === i ? pen : free.shift()!
  );
}

/** Every value that an axis of a chart has to hold. */
export function valuesOf(chart: Chart, axis: "x" | "y"): number[] {
  const boxes = [...chart.bars ?? [], ...chart.band ?? []];
  return [
    ...chart[axis].covers ?? [],
    ...(chart.lines ?? []).flatMap(({ points }) => points.map(([x, y]) => axis === "x" ? x : y)),
    ...boxes.flatMap((box) => axis === "x" ? [box.from, box.to] : [box.low, box.high]),
  ];
}

export function rangeOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** Widens the axes that measure the same thing to the same range, so that charts compare by eye. */
export function onSameAxes(charts: readonly Chart[]): Chart[] {
  const keyOf = (chart: Chart, axis: "x" | "y"): string => axis + chart[axis].label;
  const ranges = new Map<string, number[]>();
  for (const chart of charts) {
    for (const axis of ["x", "y"] as const) {
      const key = keyOf(chart, axis);
      ranges.set(key, rangeOf([...ranges.get(key) ?? [], ...valuesOf(chart, axis)]));
    }
  }
  return charts.map((chart) => ({
    ...chart,
    x: { ...chart.x, covers: ranges.get(keyOf(chart, "x")) },
    y: { ...chart.y, covers: ranges.get(keyOf(chart, "y")) },
  }));
}
