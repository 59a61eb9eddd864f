import type { ParseError } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import type { Progress } from "../io/input.ts";
import { readRecords } from "../io/read_records.ts";
import type { Reader } from "../io/reader.ts";
import type { Grammar } from "../io/record_format.ts";
import { IdCheck } from "../io/id_check.ts";
import { openSource, type Source } from "../io/source.ts";
import type { TextWindow } from "../io/text_window.ts";
import type { Alphabet } from "./_alphabet_check.ts";
import type { Composition } from "./_composition.ts";
import { LayoutCheck } from "./_layout_check.ts";
import type { PairCheck } from "./_pair_check.ts";
import { ReadCheck } from "./_read_check.ts";
import { fastqGrammar } from "./parser.ts";
import type { FastqRecord } from "./record.ts";
import type { ValidateFastqOptions } from "./validate.ts";

/** What the files of one validation have in common, and which of them this is. */
interface Shared {
  findings: Findings;
  composition: Composition | undefined;
  pairs: PairCheck | undefined;
  side: number;
  progress(side: number, pass: number, progress: Progress): void;
}

/** Takes one file through the parser and the checks, a batch at a time. */
export class FileCheck {
  ended = false;
  records = 0;
  skipped = 0;
  #source: Source;
  #options: ValidateFastqOptions;
  #shared: Shared;
  #slabs = new Slabs();
  #layout: LayoutCheck | undefined;
  #reads: ReadCheck | undefined;
  #ids: IdCheck | undefined;
  #reader: Reader<FastqRecord> | undefined;
  #batches: AsyncIterator<Batch<FastqRecord>> | undefined;
  #window: TextWindow | undefined;
  /** The lines of an archive's earlier files. */
  #linesBefore = 0;
  /** The records of the first pass, if there was one. */
  #sifted: number | undefined;

  constructor(source: Source, options: ValidateFastqOptions, shared: Shared) {
    this.#source = source;
    this.#options = options;
    this.#shared = shared;
    if (options.countOnly) return;
    this.#layout = new LayoutCheck(shared.findings, options);
    this.#reads = new ReadCheck(shared.findings, this.#slabs, this.#layout, options);
    this.#ids = new IdCheck(shared.findings, this.#slabs, options);
  }

  get lines(): number {
    return this.#linesBefore + (this.#window?.line ?? 1) - 1;
  }

  get alphabet(): Alphabet | undefined {
    return this.#reads?.alphabet;
  }

  /** The first of two passes. It reports nothing, because the second meets the same faults. */
  async sift(): Promise<void> {
    this.#sifted = await this.#ids!.sift(this.#open(fastqGrammar({}, { fault() {} }), 0));
  }

  /** Checks one more batch, or finds the end. */
  async step(): Promise<void> {
    const { findings, composition, pairs, side } = this.#shared;
    try {
      const { done, value: batch } = await (this.#batches ??= this.#start()).next();
      if (done) return this.#finish();
      this.records += batch.length;
      this.#ids?.check(batch);
      this.#reads?.check(batch);
      this.#layout?.forget();
      composition?.add(batch);
      pairs?.add(side, batch);
    } catch (error) {
      findings.addFatal(error);
      this.ended = true;
      pairs?.abandon();
    }
  }

  #start(): AsyncIterator<Batch<FastqRecord>> {
    const { findings, pairs, side } = this.#shared;
    const grammar = fastqGrammar({}, {
      fault: (fault) => {
        findings.addFault("error", fault);
        // The one fault that leaves a record whole.
        if (fault.code === "plus-mismatch") return;
        this.skipped++;
        pairs?.skip(side);
      },
      record: (record, bytes) => this.#layout?.addRecord(record, bytes),
      filler: (line) => this.#layout?.addFiller(line),
    });
    const start: typeof grammar.start = (context) => {
      this.#linesBefore = this.lines;
      this.#window = context.window;
      this.#layout?.begin(context.window.source);
      return grammar.start(context);
    };
    const onWarning = (warning: ParseError): void => findings.addFault("warning", warning);
    return this.#open({ ...grammar, start }, 1, onWarning).lend();
  }

  #open(
    grammar: Grammar<FastqRecord>,
    pass: number,
    onWarning?: (warning: ParseError) => void,
  ): Reader<FastqRecord> {
    const { progress, side } = this.#shared;
    const onProgress = (now: Progress): void => progress(side, pass, now);
    const options = { ...this.#options, lenient: false, onWarning, onProgress };
    return this.#reader = readRecords(grammar, openSource(this.#source), options);
  }

  #finish(): void {
    const { findings, pairs, side } = this.#shared;
    const source = this.#options.name;
    if ((this.#sifted ?? this.records) !== this.records) {
      throw new Error(`Cannot validate ${source ?? "the input"}: it changed between two passes`);
    }
    this.ended = true;
    this.#reads?.finish();
    pairs?.end(side);
    if (this.records + this.skipped > 0 || this.#options.countOnly) return;
    findings.add("warning", "no-records", undefined, () => ({
      message: "The input has no reads",
      source,
    }));
  }

  async close(): Promise<void> {
    await this.#reader?.close();
    this.#slabs.release();
  }
}
