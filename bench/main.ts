// Times our commands beside their peers.
//
//   deno task bench [--ten] [--publish] [WORD...]
//
// Words choose the rows whose name holds one. --ten measures on inputs ten times the size instead.
// Results gather in bench/data/results.json, and --publish only puts those in docs/benchmarks.md.

import { measure, measureLarge, startUp } from "./_measure.ts";
import { publish, type Results, tableOf } from "./_publish.ts";
import { shell } from "./_shell.ts";
import { DATA } from "./inputs.ts";
import type { Row } from "./row.ts";

const PEERS = "seqkit seqtk fastp samtools bcftools tabix isal python3-dnaio";
const PACKAGES = `${PEERS} hyperfine time seqkit-examples ragout-examples`;
const RESULTS = `${DATA}/results.json`;

/** The files in rows/, in the order of the table. */
const AREAS = [
  ["streaming", "reads", "qc", "random_access", "translate", "split"],
  ["sam_view", "sam_analysis", "sam_index", "sam_sort", "cram", "vcf", "tabix"],
].flat();

const rows: Row[] = [];
for (const area of AREAS) rows.push(...(await import(`./rows/${area}.ts`)).ROWS);
const words = Deno.args.filter((arg) => !arg.startsWith("--"));
const chosen = rows.filter(({ work }) => !words[0] || words.some((word) => work.includes(word)));

await Deno.mkdir(DATA, { recursive: true });
const results: Results = JSON.parse(await Deno.readTextFile(RESULTS).catch(() => '{"rows":{}}'));

if (Deno.args.includes("--publish")) await publish(rows, results);
else {
  await shell(`dpkg-query -W ${PACKAGES}`).catch(() => {
    throw new Error(`The benchmarks need these Debian packages: ${PACKAGES}`);
  });
  const processor = await shell("sed -n 's/^model name.*: //p;T;q' /proc/cpuinfo");
  const versions = await shell(
    `dpkg-query -W -f '\${Package} \${source:Upstream-Version}\\n' ${PEERS}`,
  );
  results.machine = `${processor}, ${navigator.hardwareConcurrency} cores. ` +
    `Deno ${Deno.version.deno}, ${versions.replaceAll("\n", ", ")}.`;
  results.startUp = await startUp();
  console.log(`${results.machine}\n\n${tableOf([], results)}`);
  for (const row of chosen) {
    const known = results.rows[row.work];
    if (!Deno.args.includes("--ten")) results.rows[row.work] = await measure(row);
    else {
      const usual = known ?? await measure(row);
      results.rows[row.work] = { ...usual, large: await measureLarge(row, usual.peer) };
    }
    await Deno.writeTextFile(RESULTS, JSON.stringify(results));
    console.log(tableOf([row], results).split("\n").at(-1));
  }
}
