/** Lays out the plots of a report. */

import { type Html, markup } from "./_html.ts";
import { oddLines } from "./_odd_lines.ts";
import { drawChart } from "./_svg.ts";
import { gravestFirst } from "./qc_findings.ts";
import { type Chart, type Line, onSameAxes, PENS, sharePens } from "./report_chart.ts";
import type { ReportFile } from "./report_files.ts";
import { greatest, percent, whole } from "./report_numbers.ts";
import { outline, type Topic, TOPICS } from "./report_topics.ts";

const SEQUENCES_SHOWN = 8;

/** A plot of each topic for each file, on the same axes. */
export function sideBySide(files: readonly ReportFile[]): Html {
  const isAlone = files.length === 1;
  const cards = TOPICS.map((topic) => {
    const drawn = chartsOf(topic, files);
    const figures = onSameAxes(drawn.map(({ chart }) => chart)).map((chart, i) => {
      const { name } = drawn[i]!.file;
      return markup`<figure>${!isAlone && markup`<figcaption class="file">${name}</figcaption>`}${
        drawChart(chart, `${topic.title} of ${name}`)
      }</figure>`;
    });
    const body = isAlone ? figures : markup`<div class="columns">${figures}</div>`;
    return drawn.length > 0 && card(topic, markup`${body}`, drawn.length > 1);
  });
  const tables = files.map((file) => overrepresented(file, isAlone));
  return markup`<div class="columns">${cards}${tables}</div>`;
}

/** One plot of each topic, with a line for each file. */
export function overlaid(files: readonly ReportFile[]): Html {
  // The files in the order that they were first named, so that each keeps its pen where it can.
  const everNamed = new Set<ReportFile>();
  const cards = TOPICS.map((topic) => {
    const drawn = chartsOf(topic, files);
    if (drawn.length === 0) return false;
    const { x, y, mark } = onSameAxes(drawn.map(({ chart }) => chart))[0]!;
    const outlines = drawn.map(({ file, chart }) => outline(topic, chart, file.result));
    const odd = oddLines(outlines, greatest(y.covers!)).map((i) => drawn[i]!.file);
    const named = files.length <= PENS
      ? files
      : standingOut(drawn.map(({ file }) => file), topic, odd);
    const pens = sharePens(named.map((file) => [...everNamed.add(file)].indexOf(file) % PENS));
    const lines = drawn.map(({ file }, i): Line => ({
      name: file.name,
      pen: pens[named.indexOf(file)] ?? "crowd",
      points: outlines[i]!,
    }));
    const chart = { x, y: { ...y, label: topic.brief?.label ?? y.label }, mark, lines };
    const figure = markup`<figure>${drawChart(chart, topic.title)}</figure>`;
    return card({ ...topic, ...topic.brief }, figure, false);
  });
  return markup`${
    files.length > PENS &&
    markup`<p class="soft lead">Each line is a file. A plot names up to ${PENS} that stand out in it; point at a grey line for its name.</p>`
  }<div class="columns">${cards}</div>`;
}

function chartsOf(
  topic: Topic,
  files: readonly ReportFile[],
): { file: ReportFile; chart: Chart }[] {
  const shown = files.filter(({ result }) => result.summary.bases > 0);
  const all = shown.map(({ result }) => result);
  return shown.flatMap((file) => {
    const chart = topic.chart(file.result, all);
    return chart ? [{ file, chart }] : [];
  });
}

/** The files with the gravest findings of a topic, then those whose lines are `odd`. */
function standingOut(files: ReportFile[], { codes }: Topic, odd: ReportFile[]): ReportFile[] {
  const cases = [...new Set([...odd, ...files])].flatMap((file) => {
    const finding = file.findings.find(({ code }) => codes.includes(code));
    return finding ? [{ file, severity: finding.severity }] : [];
  });
  // A finding that most files share sets none of them apart.
  const found = cases.length > files.length / 2 ? [] : cases.sort(gravestFirst);
  return [...new Set([...found.map(({ file }) => file), ...odd])].slice(0, PENS);
}

function card({ title, note }: Pick<Topic, "title" | "note">, body: Html, isWide: boolean): Html {
  return markup`<section class="card chart${isWide && " wide"}">
    <h3>${title}</h3><p class="soft">${note}</p>${body}</section>`;
}

function overrepresented({ name, result }: ReportFile, isAlone: boolean): Html | false {
  const found = result.estimates?.overrepresented ?? [];
  const rows = found.slice(0, SEQUENCES_SHOWN).map(({ sequence, reads, share, adapter }) =>
    markup`<tr><td><code>${sequence}</code>${
      adapter !== null && markup` <span class="soft">${adapter}</span>`
    }</td><td>${whole(reads)}</td><td>${percent(share)}</td></tr>`
  );
  const which = found.length > rows.length ? `The ${rows.length} commonest sequences` : "Sequences";
  return found.length > 0 && card(
    {
      title: "Over-represented sequences (estimated)",
      note: `${which} that start at least 0.1% of the reads${isAlone ? "" : ` of ${name}`}.`,
    },
    markup`<table><thead><tr><th>First bases</th><th>Reads</th><th>Share</th></tr></thead>
      <tbody>${rows}</tbody></table>`,
    true,
  );
}
