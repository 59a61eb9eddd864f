import type { Point } from "./report_chart.ts";
import { greatest, median, sum } from "./report_numbers.ts";

/**
 * Returns the indexes of the lines that stray from the crowd, the furthest first. A line strays if
 * on average it is four times as far from the median line as most, and somewhere far enough to
 * see: a tenth of `height`.
 */
export function oddLines(lines: readonly (readonly Point[])[], height: number): number[] {
  const heights = new Map<number, number[]>();
  for (const [x, y] of lines.flat()) heights.get(x)?.push(y) ?? heights.set(x, [y]);
  const middle = new Map(Array.from(heights, ([x, ys]) => [x, median(ys)]));
  const gaps = lines.map((points) => points.map(([x, y]) => Math.abs(y - middle.get(x)!)));
  const distances = gaps.map((gap) => sum(gap) / gap.length);
  const usual = median(distances);
  return [...lines.keys()]
    .filter((i) => distances[i]! > 4 * usual && greatest(gaps[i]!) > height / 10)
    .sort((a, b) => distances[b]! - distances[a]!);
}
