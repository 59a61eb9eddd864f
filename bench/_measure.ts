import { shell } from "./_shell.ts";
import { DATA, input } from "./inputs.ts";
import { type Row, SEQS } from "./row.ts";

/** Times are in seconds, and memory is our peak in MB. */
export interface Figures {
  time: number;
  peerTime: number;
  /** With one thread and with two, or for slow work just as it runs by default. */
  megabytes: number[];
}

export interface Measured extends Figures {
  /** The fastest peer's command. */
  peer: string;
  runs: number;
  large?: Figures;
}

/** `seqs` runs as `deno task install` sets it up, and a script with no flag for speed. */
function deno(args: string): string {
  const flags = args.startsWith(SEQS) ? "-A --unstable-lazy-dynamic-imports" : "-A";
  return `${Deno.execPath()} run ${flags} ${args}`;
}

/** Rounds go on until they have taken this long. */
const SECONDS = 6;
const MOST_ROUNDS = 15;

/** Returns the commands' median times. They take turns, so that drift hits all alike. */
async function medians(commands: string[]): Promise<{ times: number[]; runs: number }> {
  const all: number[][] = commands.map(() => []);
  const quoted = commands.map((command) => `'${command.replaceAll("'", "'\\''")}'`).join(" ");
  let [runs, spent] = [0, 0];
  // An odd number, so that a median is one of the runs; and three unless one is very slow.
  while (runs % 2 === 0 || (runs < MOST_ROUNDS && spent < (runs === 1 ? 2 : 1) * SECONDS)) {
    await shell(`hyperfine -N -r 1 --export-json ${DATA}/times.json ${quoted}`);
    const { results } = JSON.parse(await Deno.readTextFile(`${DATA}/times.json`));
    all.forEach((times, i) => spent += times[runs] = results[i].median);
    runs++;
  }
  return { times: all.map((times) => times.sort((a, b) => a - b)[runs >> 1]!), runs };
}

const WATCH = `/usr/bin/time -f '%e %M' -o ${DATA}/watched.txt`;

async function watched(): Promise<{ time: number; megabytes: number }> {
  const [time, kibibytes] = (await Deno.readTextFile(`${DATA}/watched.txt`)).split(" ").map(Number);
  return { time: time!, megabytes: Math.round(kibibytes! * 1.024 / 1000) };
}

async function runOnce(command: string): ReturnType<typeof watched> {
  await shell(`${WATCH} ${command} > /dev/null`);
  return await watched();
}

/** Fails unless both sides give the same. It also warms the caches, and returns our peak memory. */
async function checkSameWork(row: Row, ours: string, peers: string[]): Promise<number> {
  if (row.same === null) return (await runOnce(ours)).megabytes;
  const [forOurs, forPeer] = typeof row.same === "string" ? [row.same, row.same] : row.same;
  const expected = await shell(`${WATCH} ${ours} | ${forOurs}`);
  for (const peer of peers) {
    const found = await shell(`${peer} | ${forPeer}`);
    if (!found || found !== expected) {
      throw new Error(`${row.work}: we gave ${expected}, but ${peer} gave ${found}`);
    }
  }
  return (await watched()).megabytes;
}

export async function measure(row: Row): Promise<Measured> {
  const path = await input(row.input);
  const ours = deno(row.ours).replaceAll("{}", path);
  const peers = row.peers.map((peer) => peer.replaceAll("{}", path));
  let megabytes = [await checkSameWork(row, ours, peers)];
  const { times: [time, ...peerTimes], runs } = await medians([ours, ...peers]);
  if (row.ours.startsWith(SEQS) && time! < 2) {
    megabytes = [];
    for (const threads of [1, 2]) {
      megabytes.push((await runOnce(`${ours} -j ${threads}`)).megabytes);
    }
  }
  const peerTime = Math.min(...peerTimes);
  return { time: time!, peerTime, peer: row.peers[peerTimes.indexOf(peerTime)]!, runs, megabytes };
}

/** One run of each side on an input ten times the size. */
export async function measureLarge(row: Row, peer: string): Promise<Figures> {
  const path = await input(row.input, 10);
  await shell(`cat ${path} > /dev/null`);
  const { time, megabytes } = await runOnce(deno(row.ours).replaceAll("{}", path));
  const { time: peerTime } = await runOnce(peer.replaceAll("{}", path));
  return { time, peerTime, megabytes: [megabytes] };
}

/** Times an empty script and `seqs --version`. */
export async function startUp(): Promise<number[]> {
  await Deno.writeTextFile(`${DATA}/empty.ts`, "");
  return (await medians([deno(`${DATA}/empty.ts`), deno(`${SEQS} --version`)])).times;
}
