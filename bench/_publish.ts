// Writes the table and the chart of docs/benchmarks.md.

import type { Figures, Measured } from "./_measure.ts";
import { shell } from "./_shell.ts";
import type { Row } from "./row.ts";

export interface Results {
  machine: string;
  startUp: number[];
  rows: Record<string, Measured | undefined>;
}

const COLUMNS = ["Work", "Peer", "Runs", "Ours, s", "Peer, s", "Speed", "Target", "MB"];
const LARGE_COLUMNS = ["Ours at 10x, s", "Speed at 10x", "MB at 10x"];

const speedOf = ({ time, peerTime }: Figures): number => peerTime / time;
const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;

export function tableOf(rows: Row[], results: Results): string {
  const titles = [...COLUMNS, ...LARGE_COLUMNS];
  const lines = rows.map(({ work, target }) => {
    const found = results.rows[work];
    if (!found) throw new Error(`Cannot publish "${work}": it has not been measured`);
    const { large } = found;
    const isMissed = speedOf(found) < target;
    return [
      work,
      `\`${
        found.peer.replace(
          /^\S*deno run -A |-\w \/dev\/null |\/usr\/bin\/| \{\}\S*| -T bench\S+|bench\//g,
          "",
        )
      }\``,
      found.runs,
      found.time.toFixed(2),
      found.peerTime.toFixed(2),
      times(speedOf(found)),
      target ? `${Number(target.toFixed(2))}x${isMissed ? ", **missed**" : ""}` : "",
      found.megabytes.join(" / "),
      ...large ? [large.time.toFixed(1), times(speedOf(large)), large.megabytes] : ["", "", ""],
    ];
  });
  return [titles, titles.map(() => "---"), ...lines]
    .map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Bars from the peer's speed to ours on a scale of doublings, with a mark at each target. */
function chartOf(rows: Row[], results: Results): string {
  const [left, top, step, doubling] = [330, 46, 18, 70];
  const ticks = [0.25, 0.5, 1, 2, 4, 8, 16];
  const x = (speed: number): number => Math.round(left + doubling * Math.log2(speed / ticks[0]!));
  const bottom = top + step * rows.length;
  const text = (x: number, y: number, anchor: string, words: string): string =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
  const axis = ticks.flatMap((tick) => [
    `<path d="M${x(tick)} ${top}V${bottom}" stroke="${tick === 1 ? "#222" : "#ddd"}"/>`,
    text(x(tick), top - 6, "middle", `${tick}x`),
  ]);
  const bars = rows.flatMap(({ work, target }, i) => {
    const speed = speedOf(results.rows[work]!);
    const y = top + step * (i + 0.5);
    const colour = speed < target ? "#e69f00" : "#0072b2";
    return [
      text(left - 8, y + 4, "end", work),
      `<path d="M${x(1)} ${y}H${x(speed)}" stroke="${colour}" stroke-width="11"/>`,
      ...target ? [`<path d="M${x(target)} ${y - 8}v16" stroke="#000" stroke-width="2"/>`] : [],
      text(x(16) + 50, y + 4, "end", times(speed)),
    ];
  });
  const title = "Our speed over the peer's. A mark is a target; orange bars fall short of theirs";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${x(16) + 60}" height="${bottom + 10}" ` +
    `font-family="sans-serif" font-size="12" role="img" aria-label="${title}">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(x(16) + 50, 18, "end", title),
    ...axis,
    ...bars,
    "</svg>\n",
  ].join("\n");
}

export async function publish(rows: Row[], results: Results): Promise<void> {
  const [empty, version] = results.startUp.map((seconds) => Math.round(seconds * 1000));
  const figures = [
    "## Figures",
    results.machine,
    "![Our speed over the peer's, for each row of the table](benchmarks.svg)",
    tableOf(rows, results),
    `An empty Deno script takes ${empty} ms, and \`seqs --version\` ${version} ms.`,
  ];
  const page = await Deno.readTextFile("docs/benchmarks.md");
  const replaced = page.replace(/^## Figures[^]*?(?=^## )/m, () => `${figures.join("\n\n")}\n\n`);
  await Deno.writeTextFile("docs/benchmarks.md", replaced);
  await Deno.writeTextFile("docs/benchmarks.svg", chartOf(rows, results));
  await shell(`${Deno.execPath()} fmt docs/benchmarks.md docs/benchmarks.svg`);
}
