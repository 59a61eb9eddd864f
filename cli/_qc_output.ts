/** The forms that results of quality control are written in. */

import { extensionOf } from "../compress/codec.ts";
import type { QcResult } from "../stats/qc_result.ts";
import type { OptionValues } from "./_declaration.ts";
import { isStandardOutput } from "./_places.ts";
import { labelled } from "./_shard_option.ts";
import { UsageError } from "./_usage_error.ts";

export const QC_OUTPUT = {
  output: {
    type: "path",
    short: "o",
    value: "FILE",
    description: "Write the HTML report here; JSON if the name ends in .json, the summary if .txt",
  },
  json: { type: "boolean", description: "Write an array with the whole result of each file" },
  html: { type: "boolean", description: "Write the HTML report, even to standard output" },
  title: { type: "string", value: "TEXT", description: "The heading of the HTML report" },
} as const;

const FORMS = ["html", "json", "txt"] as const;

type Options = OptionValues<typeof QC_OUTPUT>;

/** Refuses flags that disagree, so call it before the work. */
export function qcForm({ output, json, html, title }: Options): typeof FORMS[number] {
  if (json && html) throw new UsageError("Cannot write both --json and --html");
  const extension = extensionOf(output);
  const named = FORMS.find((form) => form === extension);
  const form = json ? "json" : html ? "html" : named ?? (isStandardOutput(output) ? "txt" : "html");
  if (form === "html" && ["pdf", "png", "svg", "csv", "tsv"].includes(extension)) {
    throw new UsageError(`Cannot write the report as .${extension}: it is HTML, so name it .html`);
  }
  if (named !== form && (named === "html" || named === "json")) {
    throw new UsageError(`Cannot write --${form} to a .${named} file: choose another name`);
  }
  if (title !== undefined && form !== "html") {
    throw new UsageError("--title is for the HTML report: add -o report.html");
  }
  return form;
}

export async function qcLines(
  results: (QcResult & { file?: string })[],
  options: Options & { paired?: boolean },
): Promise<string[]> {
  const form = qcForm(options);
  if (form === "json") return [JSON.stringify(results)];
  if (results.some(({ summary }) => summary.shard)) {
    results = results.map((result) => ({
      ...result,
      file: labelled(result.file ?? "", result.summary.shard),
    }));
    // The same byte range of two files holds different reads.
    options = { ...options, paired: false };
  }
  if (form === "html") {
    const { qcReport } = await import("../stats/qc_report.ts");
    return [await qcReport(results, options)];
  }
  const { qcText } = await import("./_qc_text.ts");
  return qcText(results, options.paired);
}
