import { concat } from "../fastx/concat.ts";
import { readFastx } from "../fastx/read.ts";
import type { FastxRecord } from "../fastx/record.ts";
import { writeFastx } from "../fastx/write.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { OptionValues } from "./_declaration.ts";
import { Job, type Names } from "./_job.ts";
import type { PAIRED_INPUT, READING, REWRITING } from "./_options.ts";
import { watchFormat } from "./_output_format.ts";
import { toDestination } from "./_places.ts";
import { UsageError } from "./_usage_error.ts";
import { asUsage } from "./_wording.ts";

type Reader = SequenceReader<FastxRecord>;
type Reading = OptionValues<typeof READING & typeof PAIRED_INPUT> & { output2?: string };

/** Starts a job whose inputs are files, `-1` and `-2`, or interleaved. */
export function recordJob<Options extends Reading>(
  options: Options,
  args: readonly string[],
  names: Omit<Names, "inputs"> = {},
): Job<Options> {
  const { in1, in2, interleaved, output2 } = options;
  if ((in1 === undefined) !== (in2 === undefined)) throw new UsageError("-1 and -2 go together");
  if (in1 !== undefined && args.length > 0) {
    throw new UsageError(`Cannot read ${args[0]} beside -1 and -2`);
  }
  if (output2 !== undefined && in1 === undefined && !interleaved) {
    throw new UsageError("-O is for second mates: give -1 and -2, or --interleaved");
  }
  const inputs = in1 === undefined ? args : [in1, in2!];
  return new Job(options, { ...names, inputs, outputs: [output2, ...names.outputs ?? []] });
}

export const TWO_FILES = {
  name: "FILE",
  description: "Two files stand for -1 and -2",
  max: 2,
} as const;

/** Takes two plain arguments as `-1` and `-2`, and one or none as interleaved. */
export function asMates<Options extends { in1?: string; in2?: string }>(
  options: Options,
  args: string[],
): [Options & { interleaved: boolean }, string[]] {
  const isFlagged = options.in1 !== undefined || options.in2 !== undefined;
  if (isFlagged || args.length < 2) return [{ ...options, interleaved: true }, args];
  return [{ ...options, in1: args[0], in2: args[1], interleaved: true }, []];
}

/** Reads a job's inputs as one. Mates come in turn, and operations keep them together. */
export async function readInputs(job: Job<Reading>): Promise<Reader> {
  const readers = job.inputs.map((name) => readFastx(...job.open(name)));
  const { in1, interleaved } = job.options;
  if (in1 === undefined && !interleaved) return concat(readers);
  const { asPairs, interleave } = await import("../fastx/interleave.ts");
  if (in1 !== undefined) return interleave(readers, job.options);
  return concat(readers.map((reader) => asPairs(reader, job.options)));
}

/** Whoever names one output file for two inputs has more likely forgotten the other. */
export function checkSecondOutput({ in1, interleaved, output, output2 }: Reading): void {
  if (in1 === undefined || output === undefined || output2 !== undefined || interleaved) return;
  throw new UsageError("Pairs need -O beside -o, or --interleaved to write both mates to one file");
}

/** Reads a job's inputs, changes the records and writes them. */
export async function rewrite(
  job: Job<OptionValues<typeof REWRITING>>,
  change: (records: Reader) => Reader,
): Promise<void> {
  const { output2 } = job.options;
  checkSecondOutput(job.options);
  const records = await readInputs(job);
  const changed = watchFormat(asUsage(() => change(records)), job, [job.options.output, output2]);
  job.yieldTerminal();
  await job.run(async () => {
    if (output2 === undefined) return await writeFastx(job.output, changed, job.options);
    const { deinterleave } = await import("../fastx/deinterleave.ts");
    return await deinterleave([job.output, toDestination(output2)], changed, job.options);
  });
  job.noteSkipped(records.skipped);
}
