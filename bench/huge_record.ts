// Takes one record of 3 Gb through stats, index and fetch, checks each answer, and prints the peak
// memory. It needs 3 GB of temporary space, and fails if a command takes 160 MB.
//
//   deno run -A bench/huge_record.ts

import { shell } from "./_shell.ts";
import { SEQS } from "./row.ts";

const BASES = 3e9;
const LIMIT_MB = 160;
const LINE = "GATTACAGGC".repeat(6);

const folder = await Deno.makeTempDir({ prefix: "seqs-huge-" });
const path = `${folder}/huge.fa`;

/** Each layout has its line width, and a command that writes its bases. */
const LINES = `head -n ${BASES / 60} < <(yes ${LINE})`;
const LAYOUTS: [string, number, string][] = [
  ["wrapped", 60, LINES],
  ["one line", BASES, `${LINES} | tr -d '\\n'; echo`],
];

/** Each run's name, its arguments, a filter for its output, and what that should give. */
function runs(width: number): [string, string, string, string][] {
  const fai = ["huge", BASES, 6, width, width + 1].join("\t");
  return [
    ["stats", `stats --tsv ${path}`, "tail -n 1 | cut -f 5", `${BASES}`],
    ["index", `index ${path}`, `cat - && cat ${path}.fai`, fai],
    ["fetch the end", `fetch ${path} huge:${BASES - 59}`, "tail -n 1", LINE],
    ["fetch all", `fetch ${path} huge`, "tail -n +2 | uniq -c | xargs", `${BASES / 60} ${LINE}`],
  ];
}

try {
  console.log("| Record | Work | Seconds | MB |\n| --- | --- | --- | --- |");
  for (const [layout, width, bases] of LAYOUTS) {
    await shell(`(echo '>huge'; ${bases}) > ${path}`);
    for (const [work, args, filter, expected] of runs(width)) {
      const timed = `/usr/bin/time -f '%e %M' -o ${folder}/time ${Deno.execPath()} run -A`;
      const found = await shell(`${timed} ${SEQS} ${args} | ${filter}`);
      if (found !== expected) throw new Error(`${work}: got ${found}, expected ${expected}`);
      const [seconds, kibibytes] = (await Deno.readTextFile(`${folder}/time`)).split(" ");
      const megabytes = Math.round(Number(kibibytes) * 1.024 / 1000);
      const verdict = megabytes < LIMIT_MB ? "" : ", over the limit";
      if (verdict) Deno.exitCode = 1;
      console.log(`| ${layout} | ${work} | ${seconds} | ${megabytes}${verdict} |`);
    }
  }
} finally {
  await Deno.remove(folder, { recursive: true });
}
