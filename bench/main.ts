// Times our commands beside their peers, and prints the tables of docs/benchmarks.md.
//
//   deno task bench [--ten] [WORD...]
//
// Words choose the rows whose name holds one. --ten also measures on inputs ten times the size.

import { shell } from "./_shell.ts";
import { DATA, input } from "./inputs.ts";
import type { Row } from "./row.ts";

const PACKAGES =
  "seqkit seqtk samtools tabix isal python3-dnaio hyperfine time seqkit-examples ragout-examples";

/** Each file in rows/ is one area of work. */
const ROWS: Row[] = [];
const areas = Array.from(Deno.readDirSync("bench/rows"), ({ name }) => name).sort();
for (const name of areas) ROWS.push(...(await import(`./rows/${name}`)).ROWS);

const DENO = `${Deno.execPath()} run -A`;
const ten = Deno.args.includes("--ten");
const words = Deno.args.filter((arg) => arg !== "--ten");

/** Returns each command's median time in seconds. Turns are taken, so that drift hits all alike. */
async function medians(commands: string[], rounds = 3, runs = 5): Promise<number[]> {
  const times: number[][] = commands.map(() => []);
  const quoted = commands.map((command) => `'${command}'`).join(" ");
  for (let round = 0; round < rounds; round++) {
    await shell(`hyperfine -N -w 1 -r ${runs} --export-json ${DATA}/times.json ${quoted}`);
    const { results } = JSON.parse(await Deno.readTextFile(`${DATA}/times.json`));
    times.forEach((all, i) => all.push(...results[i].times));
  }
  return times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]!);
}

async function peakMegabytes(command: string): Promise<number> {
  const report = await shell(`/usr/bin/time -f %M ${command} 2>&1 >/dev/null | tail -n 1`);
  return Math.round(Number(report) * 1.024 / 1000);
}

async function checkSameWork(row: Row, ours: string, peers: string[]): Promise<void> {
  if (row.same === null) return;
  const [forOurs, forPeer] = typeof row.same === "string" ? [row.same, row.same] : row.same;
  const expected = await shell(`${ours} | ${forOurs}`);
  for (const peer of peers) {
    const found = await shell(`${peer} | ${forPeer}`);
    if (!found || found !== expected) {
      throw new Error(`${row.work}: we gave ${expected}, but ${peer} gave ${found}`);
    }
  }
}

async function measure(row: Row): Promise<(string | number)[]> {
  const on = async (command: string, times = 1): Promise<string> =>
    command.replaceAll("{}", await input(row.input, times));
  const ours = await on(`${DENO} ${row.ours}`);
  const peers: string[] = [];
  for (const peer of row.peers) peers.push(await on(peer));
  await checkSameWork(row, ours, peers);

  const [time, ...peerTimes] = await medians([ours, ...peers]);
  const peerTime = Math.min(...peerTimes);
  const fastest = peerTimes.indexOf(peerTime);
  const ratio = peerTime / time!;
  const memory = async (command: string): Promise<string> =>
    row.ours.startsWith("cli/")
      ? `${await peakMegabytes(`${command} -j 1`)} / ${await peakMegabytes(`${command} -j 2`)}`
      : `${await peakMegabytes(command)}`;
  const cells = [
    row.work,
    `\`${row.peers[fastest]!.replace(/ \{\}\S*|\/usr\/bin\/|bench\//g, "")}\``,
    time!.toFixed(3),
    peerTime.toFixed(3),
    `${ratio.toFixed(2)}x`,
    `${Number(row.target.toFixed(2))}x${ratio < row.target ? ", missed" : ""}`,
    await memory(ours),
  ];
  if (!ten) return cells;
  const large = await on(`${DENO} ${row.ours}`, 10);
  const [largeTime, largePeerTime] = await medians(
    [large, await on(row.peers[fastest]!, 10)],
    1,
    1,
  );
  return [...cells, `${(largePeerTime! / largeTime!).toFixed(2)}x`, await memory(large)];
}

const versions = await shell(`dpkg-query -W -f '\${Package} \${Version}, ' ${PACKAGES}`).catch(
  () => {
    throw new Error(`The benchmarks need these Debian packages: ${PACKAGES}`);
  },
);
const processor = await shell("sed -n 's/^model name.*: //p;T;q' /proc/cpuinfo");
console.log(
  `${processor}, ${navigator.hardwareConcurrency} cores. Deno ${Deno.version.deno}, ${versions}\n`,
);

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);
const columns = ["Work", "Peer", "Ours, s", "Peer, s", "Speed", "Target", "MB"];
if (ten) columns.push("Speed at 10x", "MB at 10x");
printRow(columns);
printRow(columns.map(() => "---"));
for (const row of ROWS) {
  if (words.length === 0 || words.some((word) => row.work.includes(word))) {
    printRow(await measure(row));
  }
}

await Deno.writeTextFile(`${DATA}/empty.ts`, "");
const [empty, version] = await medians([
  `${DENO} ${DATA}/empty.ts`,
  `${DENO} cli/main.ts --version`,
]);
console.log(
  `\nAn empty script takes ${empty!.toFixed(3)} s, and \`seqs --version\` ${
    version!.toFixed(3)
  } s: ` +
    `${(version! / empty!).toFixed(2)} times as long.`,
);
