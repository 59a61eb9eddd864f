/** The HTML report: headline figures, then findings, then plots. */

import { plural } from "../internal/errors.ts";
import { type Html, markup } from "./_html.ts";
import { overlaid, sideBySide } from "./_plots.ts";
import { STYLE } from "./_style.ts";
import type { QcFinding } from "./qc_findings.ts";
import type { QcReportOptions } from "./qc_report.ts";
import type { QcResult } from "./qc_result.ts";
import { figuresFor, kindOf, totalsOf } from "./report_figures.ts";
import {
  type FindingGroup,
  groupFindings,
  type ReportFile,
  reportFiles,
  SIGNS,
} from "./report_files.ts";
import { metric, sum } from "./report_numbers.ts";

/** The files of a finding that are shown before the rest is folded away. */
const CASES_SHOWN = 4;

/** A longer table would push the findings off the first screen, so it follows the plots. */
const ROWS_ON_TOP = 12;

const SMALL_PRINT =
  "Duplicates and over-represented sequences are estimates; all else counts every " +
  "read. Plots of qualities and bases by position end where few reads are left.";

export function page(results: readonly QcResult[], options: QcReportOptions): string {
  const { title = "Quality report", paired } = options;
  const files = reportFiles(results, paired);
  const isCohort = files.length > 2;
  const isLarge = files.length > ROWS_ON_TOP;
  const subject = isCohort
    ? plural(files.length, "file")
    : files.map(({ name }) => name).join(", ");
  const bases = sum(results.map(({ summary }) => summary.bases));
  const plots = isCohort ? overlaid(files) : sideBySide(files);
  const groups = groupFindings(files);
  const lead = [
    plural(paired ? files.length / 2 : files.length, paired ? "pair" : "file") +
    (paired ? " of files" : ""),
    ...files.length > 1 ? [`${metric(bases, "b")} in all`] : [],
  ];
  return markup`<!DOCTYPE html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}: ${subject}</title>
    <style>${STYLE}</style>
    </head>
    <body>
    <header><h1>${title}</h1><p>${lead.join(", ")} · ${tally(groups)}</p></header>
    <main>
    ${
    isLarge
      ? totals(files)
      : isCohort
      ? table(files)
      : markup`<div class="columns">${files.map(headline)}</div>`
  }
    <h2>Findings</h2>
    ${findings(groups, files.length)}
    ${bases > 0 && markup`<h2>Plots</h2>${plots}`}
    ${isLarge && markup`<h2>Figures</h2>${table(files)}`}
    ${
    isCohort && markup`<section class="each"><h2>Each file</h2>
      <div class="stack files">${files.map(foldedFile)}</div></section>`
  }
    </main>
    <footer>Made with @seqs/bio. ${
    results.some(({ estimates }) => estimates) && SMALL_PRINT
  }</footer>
    </body>
    </html>`.markup;
}

function badge(severity: QcFinding["severity"] | undefined, text?: string): Html {
  const word = text ?? (severity ? severity[0]!.toUpperCase() + severity.slice(1) : "Fine");
  return markup`<span class="${severity ?? "good"}">${
    severity ? SIGNS[severity] : "✓"
  } ${word}</span>`;
}

function tally(findings: readonly Pick<QcFinding, "severity">[]): Html {
  const counts = (["problem", "warning", "note"] as const).map((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 && markup`${badge(severity, plural(length, severity))}&ensp;`;
  });
  return findings.length > 0 ? markup`${counts}` : badge(undefined, "No findings");
}

function headline({ name, result }: ReportFile, _: number, files: ReportFile[]): Html {
  const figures = figuresFor(files.map((file) => file.result)).filter(({ of }) => of(result));
  return markup`<section class="card"><h3>${name}</h3><p class="soft">${kindOf(result)}</p>
    ${tiles(figures.map(({ label, of }) => [label, of(result)]))}</section>`;
}

function totals(files: ReportFile[]): Html {
  const fine = files.filter(({ findings }) =>
    findings.every(({ severity }) => severity === "note")
  );
  return markup`<section class="card totals">${
    tiles([
      ["Files that are fine", `${fine.length} of ${files.length}`],
      ...totalsOf(files.map(({ result }) => result)),
    ])
  }</section>`;
}

function tiles(figures: [label: string, value: string | false][]): Html {
  return markup`<dl class="figures">${
    figures.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)
  }</dl>`;
}

function table(files: ReportFile[]): Html {
  const figures = figuresFor(files.map(({ result }) => result));
  const rows = files.map(({ name, result, findings }, i) => {
    const grave = findings.filter(({ severity }) => severity !== "note");
    const cells = figures.map(({ of, codes }) => {
      const finding = grave.find(({ code }) => codes?.includes(code));
      return finding
        ? markup`<td class="flagged" title="${finding.message}">${badge(finding.severity, "")}${
          of(result) || "–"
        }</td>`
        : markup`<td>${of(result) || "–"}</td>`;
    });
    return markup`<tr><th scope="row"><a href="#file-${i + 1}">${name}</a></th>
      <td class="left">${badge(grave[0]?.severity)}</td>${cells}</tr>`;
  });
  return markup`<div class="card"><div class="scroll" tabindex="0"><table class="cohort">
    <thead><tr><th>File</th><th class="left">Status</th>${
    figures.map(({ label }) => markup`<th>${label}</th>`)
  }</tr></thead>
    <tbody>${rows}</tbody></table></div></div>`;
}

function findings(groups: FindingGroup[], fileCount: number): Html {
  const items = groups.map(({ severity, title, advice, cases }) => {
    const lines = cases.map(({ file, message, severity: own }) =>
      markup`<li>${fileCount > 1 && markup`<span class="file">${file.name}</span> `}${message}${
        own !== severity && markup` <span class="soft">(${own})</span>`
      }</li>`
    );
    const rest = lines.length > CASES_SHOWN + 1 ? lines.splice(CASES_SHOWN) : [];
    const words = advice.split("`").map((text, i) => i % 2 ? markup`<code>${text}</code>` : text);
    return markup`<li>${badge(severity)}<div><b>${title}</b>
      ${fileCount > 2 && markup`<span class="soft">in ${cases.length} of ${fileCount} files</span>`}
      <ul>${lines}</ul>
      ${
      rest.length > 0 &&
      markup`<details><summary>${rest.length} more files</summary><ul>${rest}</ul></details>`
    }
      <p class="soft">${words}</p></div></li>`;
  });
  const nothing = markup`<li>${badge(undefined)}<div>Nothing stands out.</div></li>`;
  return markup`<ul class="card findings">${items.length > 0 ? items : nothing}</ul>`;
}

/** A link to something inside a closed `details` opens it. */
function foldedFile(file: ReportFile, i: number): Html {
  return markup`<details class="card"><summary>${file.name}&ensp;${tally(file.findings)}</summary>
    <div class="stack" id="file-${i + 1}">${headline(file, 0, [file])}
    ${findings(groupFindings([file]), 1)}${sideBySide([file])}</div></details>`;
}
