/** Quality control for a terminal: figures, plots of one line each, and findings. */

import type { QcResult } from "../stats/qc_result.ts";
import { type Axis, type Point, rangeOf } from "../stats/report_chart.ts";
import { figuresFor, kindOf } from "../stats/report_figures.ts";
import { groupFindings, type ReportFile, reportFiles, SIGNS } from "../stats/report_files.ts";
import { metric, whole } from "../stats/report_numbers.ts";
import { outline, QUALITY, type Topic, TOPICS } from "../stats/report_topics.ts";
import { aligned } from "../table/text.ts";

const WIDTH = 80;
const BLOCKS = "▁▂▃▄▅▆▇█";
const CASES_SHOWN = 5;

/** Up to four files get a block each, and more a row each. */
export function qcText(results: QcResult[], paired?: boolean): string[] {
  const files = reportFiles(results, paired);
  const body = files.length > 4 ? [...table(files), ""] : files.flatMap(block);
  return [...body, ...findings(files)];
}

function block({ name, result }: ReportFile): string[] {
  const figures = figuresFor([result]).map(({ label, of }) => `${label} ${of(result)}`);
  const plots = TOPICS.flatMap((topic) => {
    const plot = plotOf(topic, result, 24);
    return plot
      ? [`  ${(topic.brief?.title ?? topic.title).padEnd(26)}${plot.blocks}  ${plot.scale}`]
      : [];
  });
  const lines = [`${name}: ${kindOf(result)}`, ...wrapped(figures, "  ", "   "), ""];
  return plots.length > 0 ? [...lines, ...plots, ""] : lines;
}

function table(files: ReportFile[]): string[] {
  const figures = figuresFor(files.map(({ result }) => result));
  const plots = files.map(({ result }) => plotOf(QUALITY, result, 12)?.blocks ?? "");
  return aligned(
    ["File", "Status", ...figures.map(({ label }) => label), plots.some(Boolean) ? "Quality" : ""],
    files.map(({ name, result, findings: [worst] }, i) => [
      name,
      worst && worst.severity !== "note" ? `${SIGNS[worst.severity]} ${worst.severity}` : "✓ fine",
      ...figures.map(({ of }) => ({ figure: of(result) || "-" })),
      plots[i]!,
    ]),
  );
}

function findings(files: ReportFile[]): string[] {
  const lines = groupFindings(files).flatMap(({ severity, title, code, advice, cases }) => {
    const said = cases.slice(0, CASES_SHOWN).map(({ file, message }) =>
      files.length > 1 ? `${file.name}: ${message}` : message
    );
    if (cases.length > said.length) said.push(`And ${cases.length - said.length} more.`);
    return [
      `${SIGNS[severity]} ${severity}: ${title} [${code}]`,
      ...[...said, advice].flatMap((text) => wrapped(text.match(/`[^`]*`\S*|\S+/g)!, "    ", " ")),
    ];
  });
  return lines.length > 0 ? lines : ["✓ Nothing stands out."];
}

function plotOf(
  topic: Topic,
  result: QcResult,
  width: number,
): { blocks: string; scale: string } | undefined {
  const chart = result.summary.bases > 0 && topic.chart(result, [result]);
  if (!chart) return;
  const points = outline(topic, chart, result);
  const { minLength, maxLength } = result.summary;
  const isLengths = chart.x.label.startsWith("Length");
  const [from, to] = isLengths ? [minLength, maxLength] : rangeOf(points.map(([x]) => x));
  const [low, high] = rangeOf(points.map(([, y]) => y));
  // One length, or next to no adapters or Ns, would be a line that says nothing.
  if (from === to || high < 1) return;
  const columns = resampled(isLengths ? withoutMargins(points) : points, chart.x, width);
  const top = Math.max(...columns, ...chart.y.covers ?? []);
  const blocks = columns.map((y) =>
    chart.bars && y === 0 ? " " : BLOCKS[Math.min(7, Math.floor(8 * y / top))]
  ).join("");
  const word = (value: number): string => value < 1e4 ? whole(Math.floor(value)) : metric(value);
  const across = chart.x.names
    ? `${chart.x.names[0]} to ${chart.x.names.at(-1)} copies`
    : `${word(from)}-${word(to)}${chart.x.unit ?? ""}${chart.x.log ? " (log)" : ""}`;
  const heights = topic === QUALITY
    ? `Q${whole(low)}-${whole(high)}`
    : `max ${high < 100 ? Number(high.toPrecision(2)) : word(high)}${chart.y.unit ?? ""}`;
  return { blocks, scale: `${across}, ${heights}` };
}

function withoutMargins(points: readonly Point[]): readonly Point[] {
  return points.slice(
    points.findIndex(([, y]) => y > 0),
    points.findLastIndex(([, y]) => y > 0) + 1,
  );
}

/** The mean height in each of some equal stretches. One without a point takes the nearest. */
function resampled(points: readonly Point[], axis: Axis, width: number): number[] {
  const xs = points.map(([x]) => axis.log ? Math.log(x) : x);
  const [from, to] = rangeOf(xs);
  const columns = xs.map((x) => (width - 1) * (x - from) / (to - from || 1));
  return Array.from({ length: width }, (_, column) => {
    const distances = columns.map((at) => Math.abs(at - column));
    const reach = Math.max(0.5, rangeOf(distances)[0]);
    const near = points.filter((_, i) => distances[i]! <= reach);
    return near.reduce((total, [, y]) => total + y, 0) / near.length;
  });
}

function wrapped(words: string[], indent: string, gap: string): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = `${lines.at(-1)}${gap}${word}`;
    if (lines.length > 0 && longer.length <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indent + word);
  }
  return lines;
}
