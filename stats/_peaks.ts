import { greatest, sum } from "./report_numbers.ts";

/** Peaks of a tenth of the highest or more, which a dip to 60% parts from any higher ground. */
export function peaksOf(curve: readonly number[]): number[] {
  const smooth = curve.map((_, at) =>
    sum(curve.map((share, i) => share * Math.max(0, 4 - Math.abs(i - at))))
  );
  const isParted = (
    height: number,
    onward: number[],
    isHigher: (y: number) => boolean,
  ): boolean => {
    const higher = onward.findIndex(isHigher);
    return higher < 0 || onward.slice(0, higher).some((y) => y < 0.6 * height);
  };
  return smooth.flatMap((height, at) =>
    height >= greatest(smooth) / 10 &&
      isParted(height, smooth.slice(0, at).reverse(), (y) => y >= height) &&
      isParted(height, smooth.slice(at + 1), (y) => y > height)
      ? [at]
      : []
  );
}
