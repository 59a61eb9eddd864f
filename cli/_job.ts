import { type ParseError, plural } from "../internal/errors.ts";
import { hostProcess } from "../internal/host.ts";
import type { Destination } from "../io/destination.ts";
import type { ReadOptions } from "../io/input.ts";
import { nameOf, type Source } from "../io/source.ts";
import { report } from "./_command_report.ts";
import type { OptionValues } from "./_declaration.ts";
import type { COMMON } from "./_options.ts";
import * as places from "./_places.ts";
import { ProgressBar } from "./_progress_bar.ts";
import { UsageError } from "./_usage_error.ts";
import { forShell } from "./_wording.ts";

type Common = OptionValues<typeof COMMON>;

/** The names on a command line. */
export interface Names {
  /** The inputs whose reading is the work. None means standard input. */
  inputs: readonly string[];
  /** Inputs such as a list of IDs. */
  sideInputs?: readonly (string | undefined)[];
  /** Outputs besides `-o`. */
  outputs?: readonly (string | undefined)[];
}

const WARNINGS_SHOWN = 10;

/** The exit code that stands for SIGHUP. */
const HANG_UP = 129;

/** What every command does around its library call: names, progress, warnings and Ctrl-C. */
export class Job<Options extends Common = Common> {
  readonly inputs: readonly string[];
  /** The command's options, with `signal` and `onWarning`: ready to pass to the library. */
  readonly options: Options & Required<Pick<ReadOptions, "signal" | "onWarning">>;
  readonly output: Destination;
  #outputs: string[];
  #bar: ProgressBar | undefined;
  #total: number | undefined;
  #read = 0;
  #warnings = new Map<string, number>();

  constructor(options: Options, names: Names) {
    const host = hostProcess();
    if (names.inputs.length === 0 && host.stdin.isTerminal()) {
      throw new UsageError("No input: name a file, or pipe data in");
    }
    this.inputs = names.inputs.length > 0 ? names.inputs : ["-"];
    const given = (list: Names["outputs"] = []): string[] =>
      list.filter((name) => name !== undefined);
    const outputs = [options.output, ...given(names.outputs)];
    places.checkPlaces([...this.inputs, ...given(names.sideInputs)], outputs);
    this.#outputs = given(outputs);
    this.output = places.toDestination(options.output);

    const stopper = new AbortController();
    this.options = {
      ...options,
      ...referenceUrl(options),
      signal: stopper.signal,
      onWarning: (warning) => this.#warn(warning),
    };
    if (!options.quiet && host.stderr.isTerminal()) {
      this.#bar = new ProgressBar();
      const sizes = this.inputs.map((name) => places.regularFile(name)?.size ?? NaN);
      this.#total = sizes.reduce((sum, size) => sum + size) || undefined;
    }
    if (!outputs.every(places.isStandardOutput)) {
      // Listening for a hang-up undoes `nohup`, whose sign is that no stream is a terminal.
      const detached = ![host.stdin, host.stdout, host.stderr].some((end) => end.isTerminal());
      host.onInterrupt((code) => {
        if (code === HANG_UP && detached) return;
        // Aborting removes the temporary files before it returns.
        stopper.abort();
        this.#bar?.clear();
        host.exit(code);
      });
    }
  }

  /** Returns the arguments for a library call that reads one of the inputs. */
  open(name: string): [Source, Job<Options>["options"] & ReadOptions] {
    let counted = 0;
    const onProgress: ReadOptions["onProgress"] = this.#bar && (({ bytes, totalBytes }) => {
      this.#read += bytes - counted;
      counted = bytes;
      this.#bar?.update(
        this.#read,
        this.#total ?? (this.inputs.length === 1 ? totalBytes : undefined),
      );
    });
    const [source, options] = this.openSide(name);
    return [source, { ...options, onProgress }];
  }

  /** Like {@linkcode open}, for one of inputs that are all open at once. */
  openAmongAll(name: string): ReturnType<Job<Options>["open"]> {
    const [source, options] = this.open(name);
    // Many inputs that each read ahead on threads would take much memory, and gain nothing.
    return [source, this.inputs.length > 4 ? { ...options, threads: 1 } : options];
  }

  /** What messages call each input. */
  get names(): string[] {
    return this.inputs.map((input) => {
      const [source, { name }] = this.openSide(input);
      return name ?? nameOf(source)!;
    });
  }

  /** Like {@linkcode open}, for a side input, which does not move the bar. */
  openSide(name: string): [Source, Job<Options>["options"] & ReadOptions] {
    const label = places.isStandardInput(name) ? "stdin" : undefined;
    return [places.toSource(name), { ...this.options, name: label }];
  }

  /** Call before writing data, which must not share a terminal with the bar. */
  yieldTerminal(): void {
    if (!places.isStandardOutput(this.options.output) || !hostProcess().stdout.isTerminal()) return;
    this.#bar?.clear();
    this.#bar = undefined;
  }

  /** Warns of each output whose name promises another kind of data. */
  willWrite(kind: places.Kind): void {
    for (const name of this.#outputs) {
      const named = places.kindOfName(name);
      if (named === undefined || named === kind) continue;
      const wantsReads = kind === "alignments" && named === "sequences";
      this.note(forShell(
        `warning: ${name} is named as ${named}, but ${kind} are written to it` +
          (wantsReads ? ". `seqs sam fastq` writes the reads" : ""),
      ));
    }
  }

  /** Tells the user something, unless `--quiet`. */
  note(message: string): void {
    this.#bar?.clear();
    if (!this.options.quiet) report(`seqs: ${message}`);
  }

  #warn({ code, message }: ParseError): void {
    const count = (this.#warnings.get(code) ?? 0) + 1;
    this.#warnings.set(code, count);
    if (count <= WARNINGS_SHOWN) this.note(`warning: ${forShell(message)}`);
  }

  noteSkipped(count: number): void {
    if (count > 0) this.note(`warning: skipped ${plural(count, "damaged record")}`);
  }

  /** Runs the work, and leaves the terminal clean however it ends. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    try {
      await places.checkInputs(this.inputs);
      return await work();
    } finally {
      this.#bar?.clear();
      for (const [code, count] of this.#warnings) {
        if (count > WARNINGS_SHOWN) {
          this.note(`warning: ${count - WARNINGS_SHOWN} more of the kind [${code}]`);
        }
      }
    }
  }
}

/** The library opens `--reference` itself, and takes a string for a path. */
function referenceUrl(options: object): { reference: URL } | undefined {
  const name = "reference" in options ? options.reference : undefined;
  const reference = typeof name === "string" && places.toSource(name);
  return reference instanceof URL ? { reference } : undefined;
}
