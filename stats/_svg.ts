/**
 * Draws a chart as static SVG. Shapes stretch with the page while text is placed by percentages,
 * so labels keep their size from a phone to a wide screen.
 */

// @ts-types="npm:@types/d3-scale@4.0.9"
import { scaleLinear, scaleLog } from "d3-scale";
// @ts-types="npm:@types/d3-shape@3.1.7"
import { line } from "d3-shape";
import { plural } from "../internal/errors.ts";
import {
  type Axis,
  type Box,
  type Chart,
  type Line,
  type Point,
  rangeOf,
  valuesOf,
} from "./report_chart.ts";
import { type Html, markup } from "./_html.ts";
import { metric, whole } from "./report_numbers.ts";

/** The side of the square that shapes are drawn in. Whole units of it are fine enough. */
const SIDE = 1000;

interface Scale {
  at(value: number): number;
  ticks: { text: string; at: string }[];
}

export function drawChart(chart: Chart, title: string): Html {
  const x = scaleOf(chart.x, valuesOf(chart, "x"), [0, SIDE]);
  const y = scaleOf(chart.y, valuesOf(chart, "y"), [SIDE, 0]);
  const { lines = [], bars, band, mark } = chart;
  const rectangles = (boxes: readonly Box[], least: number): string =>
    boxes.filter((box) => box.high > box.low).map((box) => {
      const top = Math.min(y.at(box.high), y.at(box.low) - least);
      return `M${x.at(box.from)},${y.at(box.low)}V${top}H${x.at(box.to)}V${y.at(box.low)}z`;
    }).join("");
  const path = line<Point>(([value]) => x.at(value), ([, value]) => y.at(value));
  const strokes = inOrder(lines).map(({ name, pen = 0, points }) => {
    const kind = pen === "crowd" ? pen : `pen${pen}`;
    return markup`<path class="line ${kind}${points.length === 1 && " dot"}" d="${
      path(points) ?? ""
    }">${name && markup`<title>${name}</title>`}</path>`;
  });
  const level = mark && `${100 * y.at(mark.y) / SIDE}%`;
  return markup`${legend(chart)}<div class="plot">
    <svg role="img" aria-label="${title}: ${chart.y.label} against ${chart.x.label}">
    ${
    y.ticks.map(({ text, at }) =>
      markup`<line class="grid" x2="100%" y1="${at}" y2="${at}"/><text class="y" x="-7" y="${at}" dy="4">${text}</text>`
    )
  }
    ${
    x.ticks.map(({ text, at }) =>
      markup`<line class="tick" x1="${at}" x2="${at}" y1="100%" y2="102.5%"/><text x="${at}" y="100%" dy="18">${text}</text>`
    )
  }
    <svg viewBox="0 0 ${SIDE} ${SIDE}" preserveAspectRatio="none">
    ${band && markup`<path class="band" d="${rectangles(band, 0)}"/>`}
    ${bars && markup`<path class="bars" d="${rectangles(bars, SIDE / 200)}"/>`}
    ${strokes}</svg>
    ${mark && markup`<line class="mark" x2="100%" y1="${level}" y2="${level}"/>`}
    <line class="tick" x2="100%" y1="100%" y2="100%"/>
    <text class="label" x="50%" y="100%" dy="37">${chart.x.label}</text>
    <svg y="50%"><text class="label" transform="rotate(-90)" y="-46">${chart.y.label}</text></svg>
    </svg></div>`;
}

function inOrder(lines: readonly Line[]): Line[] {
  const rank = ({ pen = 0 }: Line): number => pen === "crowd" ? -1 : pen;
  return lines.toSorted((a, b) => rank(a) - rank(b));
}

function scaleOf(axis: Axis, values: number[], range: [number, number]): Scale {
  const [least, most] = rangeOf(values);
  const domain = least < most ? [least, most] : [least, least + 1];
  const scale = axis.log ? scaleLog(domain, range).clamp(true) : scaleLinear(domain, range);
  const upright = range[0] > range[1];
  // Q41 is no reason for an axis to reach 50.
  if (upright && scale.ticks(4).at(-1)! < 0.92 * most) scale.nice(4);
  const ticks = axis.names?.map((_, i) => i) ??
    (axis.log ? logTicks(least, most) : scale.ticks(upright ? 4 : 5));
  const isLarge = most >= 5000 &&
    new Set(ticks.map((tick) => metric(tick))).size === ticks.length &&
    ticks.every((tick) => Number(tick.toPrecision(3)) === tick);
  const word = (tick: number): string =>
    isLarge ? metric(tick) : Number.isInteger(tick) ? whole(tick) : String(tick);
  return {
    at: (value) => Math.round(scale(value)),
    ticks: ticks.filter((tick) => !axis.whole || Number.isInteger(tick)).map((tick) => ({
      text: axis.names?.[tick] ?? word(tick) + (axis.unit ?? ""),
      at: `${(100 * scale(tick) / SIDE).toFixed(1)}%`,
    })),
  };
}

/** The most ticks of 1, 2 and 5 times a power of ten that fit on a phone. */
function logTicks(least: number, most: number): number[] {
  const within = (steps: number[], base = 10): number[] =>
    Array.from({ length: 16 }, (_, power) => steps.map((step) => step * base ** power)).flat()
      .filter((tick) => tick >= least && tick <= most);
  return [within([1, 2, 5]), within([1, 3]), within([1])].find(({ length }) => length <= 7) ??
    within([1], 100);
}

/** A sample of a line's colour and dashes. */
function swatch(kind: string): Html {
  return markup`<svg class="swatch" aria-hidden="true"><path class="${kind}" d="${
    kind === "band" ? "M0,0H28V10H0z" : "M0,5H28"
  }"/></svg>`;
}

function legend({ lines = [], band, mark }: Chart): Html {
  const named = inOrder(lines).filter(({ pen }) => pen !== "crowd");
  const crowd = lines.length - named.length;
  const entries = [
    ...named.map(({ name, pen }) => [`line pen${pen ?? 0}`, name]),
    ["line crowd", crowd > 0 && plural(crowd, named.length > 0 ? "other file" : "file")],
    ["band", band && "Middle half"],
    ["mark", mark?.name],
  ].filter((entry): entry is [string, string] => Boolean(entry[1]));
  return markup`<ul class="legend">${
    entries.map(([kind, name]) => markup`<li>${swatch(kind)}${name}</li>`)
  }</ul>`;
}
