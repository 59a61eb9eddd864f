/** How each column of a table is worked out from a batch. */

import { casavaFlag } from "../fastq/casava_flag.ts";
import { encodingOf, errorOf, phredOf, type QualityEncoding } from "../fastq/encoding.ts";
import { mateNumber } from "../fastq/mates.ts";
import { QualityCheck } from "../fastq/quality_check.ts";
import { meanQualityOf, statsOfBytes } from "../fastq/quality_stats.ts";
import { type CasavaName, parseCluster, splitFields } from "../fastq/read_name.ts";
import { splitTile } from "../fastq/tile.ts";
import { trimEnd } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import { Slabs } from "../internal/slabs.ts";
import { HEADER, HEADER_END, ID_END, QUALITY, SEQUENCE } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { ByteWeights, oneFor } from "../io/byte_weights.ts";
import { PieceJoiner } from "../io/whole_records.ts";
import { GAPS } from "../sequence/sequence.ts";
import type { Column } from "./column.ts";
import type { TabulateOptions } from "./tabulate.ts";

/** Text that stands in a batch stays bytes until someone wants a string. */
export type Cell = Uint8Array | string | number | boolean | null;

type Get<T> = (batch: Batch, index: number) => T;

/** The chosen columns over one run of batches. */
export class Columns {
  /** For a record that ends in the batch that {@linkcode prepare} yielded last. */
  readonly cells: Get<Cell | undefined>[];
  readonly encoding: QualityEncoding;
  #slabs = new Slabs();
  #options: TabulateOptions;
  #check: QualityCheck | undefined;
  #joiner: PieceJoiner<unknown> | undefined;
  #sums = new Map<string, Get<number>>();
  #steps: ((batch: Batch) => void)[] = [];

  readonly header = this.#remembered((batch, i) => decodeText(batch.header(i)));
  readonly name = this.#remembered((batch, i): Partial<Omit<CasavaName, "format">> =>
    parseCluster(this.header(batch, i)) ?? {}
  );
  readonly fields = this.#remembered((batch, i) => splitFields(this.header(batch, i))[1]);
  #stats = this.#remembered((batch, i) =>
    statsOfBytes(batch.bytes, batch.at(i, QUALITY), batch.at(i, QUALITY + 1), this.encoding)
  );

  constructor(names: readonly Column[], options: TabulateOptions) {
    this.#options = options;
    this.encoding = encodingOf(options);
    this.cells = names.map((name) => makerOf(name)(this));
    if (names.includes("sequence")) this.#joiner = new PieceJoiner();
  }

  /** Yields a batch, or the whole records in it, when its cells can be asked for. */
  *prepare(lent: Batch): Generator<Batch> {
    for (const batch of this.#joiner?.add(lent) ?? [lent]) {
      this.#check?.check(batch);
      for (const step of this.#steps) step(batch);
      yield batch;
    }
  }

  /** Call after the last batch, to warn. */
  finish(): void {
    this.#check?.finish();
  }

  release(): void {
    this.#slabs.release();
  }

  /** Several columns share what is worked out for one record. */
  #remembered<T>(get: Get<T>): Get<T> {
    let [known, value] = [-1, undefined as T];
    this.#steps.push(() => known = -1);
    return (batch, i) => i === known ? value : value = get(batch, known = i);
  }

  /** The sum of a weight per byte over a field, carried across the pieces of a long record. */
  sum(key: string, field: number, weigh: (byte: number) => number, only?: "fasta"): Get<number> {
    if (field === QUALITY) this.#guardQualities();
    if (this.#sums.has(key)) return this.#sums.get(key)!;
    const weights = new ByteWeights(this.#slabs, weigh);
    let [sums, carried]: [Float64Array, number] = [new Float64Array(), 0];
    this.#steps.push((batch) => {
      if (only && batch.format !== only) return;
      sums = weights.sum(batch, field);
      if (batch.start > 0) sums[0]! += carried;
      if (batch.unfinished) carried = sums[batch.length - 1]!;
    });
    return this.#sums.set(key, (_, i) => sums[i]!).get(key)!;
  }

  stats(figure: "min" | "max" | "mean" | "median" | "variance"): Get<number> {
    this.#guardQualities();
    return (batch, i) => this.#stats(batch, i)[figure];
  }

  #guardQualities(): void {
    this.#check ??= new QualityCheck(this.#slabs, this.encoding, this.#options.onWarning);
  }
}

type Maker = (columns: Columns) => Get<Cell | undefined>;

const count = (letters: string) => (columns: Columns): Get<number> =>
  columns.sum(`count:${letters}`, SEQUENCE, oneFor(letters));

const share = (letters: string): Maker => (columns) => {
  const get = count(letters)(columns);
  return (batch, i) => get(batch, i) / (batch.recordLength(i) || 1);
};

/** In a protein G and C are amino acids. It is told from bases by the rule of `guessType`. */
const shareOfBases = (letters: string): Maker => (columns) => {
  const get = share(letters)(columns);
  const [isPlain, isCode, isGap] = [oneFor("ACGTUNX"), oneFor("ACGTUNRYSWKMBDHV"), oneFor(GAPS)];
  const sum = (key: string, weigh: (byte: number) => number): Get<number> =>
    columns.sum(key, SEQUENCE, (byte) => isGap(byte) ? 0 : weigh(byte), "fasta");
  const foreign = sum("foreign", (byte) => 1 - isCode(byte));
  const balance = sum("nine in ten", (byte) => isPlain(byte) ? 1 : -9);
  return (batch, i) =>
    batch.format === "fasta" && foreign(batch, i) > 0 && balance(batch, i) < 0
      ? null
      : get(batch, i);
};

const atLeast = (score: number): Maker => (columns) => {
  const weigh = (byte: number): number => Number(phredOf(byte, columns.encoding) >= score);
  const get = columns.sum(`q${score}`, QUALITY, weigh);
  return (batch, i) => get(batch, i) / (batch.size(i, QUALITY) || 1);
};

const errors = (columns: Columns): Get<number> =>
  columns.sum("errors", QUALITY, (byte) => errorOf(phredOf(byte, columns.encoding)));

const named =
  (part: Exclude<keyof CasavaName, "format" | "layout">): Maker => ({ name }) => (batch, i) =>
    name(batch, i)[part];

const ofTile = (part: "surface" | "swath" | "number"): Maker => ({ name }) => (batch, i) =>
  splitTile(name(batch, i).tile ?? 0)?.[part];

const MAKERS: Record<Exclude<Column, `${string}:${string}`>, Maker> = {
  id: () => (batch, i) => batch.field(i, HEADER, ID_END),
  description: () => (batch, i) => {
    const rest = batch.field(i, ID_END, HEADER_END);
    return rest.subarray(1, batch.format === "fasta" ? trimEnd(rest, 0, rest.length) : undefined);
  },
  header: () => (batch, i) => batch.header(i),
  sequence: () => (batch, i) => batch.sequence(i),
  quality: () => (batch, i) => batch.format === "fastq" ? batch.quality(i) : null,
  file: () => (batch, i) => batch.sourceOf(i),
  length: () => (batch, i) => batch.recordLength(i),
  gc: shareOfBases("GC"),
  at: shareOfBases("ATU"),
  meanQuality: (columns) => {
    const get = errors(columns);
    return (batch, i) => meanQualityOf(get(batch, i), batch.size(i, QUALITY));
  },
  expectedErrors: errors,
  q20: atLeast(20),
  q30: atLeast(30),
  minScore: (columns) => columns.stats("min"),
  maxScore: (columns) => columns.stats("max"),
  meanScore: (columns) => columns.stats("mean"),
  medianScore: (columns) => columns.stats("median"),
  scoreVariance: (columns) => columns.stats("variance"),
  instrument: named("instrument"),
  run: named("run"),
  flowCell: named("flowCell"),
  lane: named("lane"),
  tile: named("tile"),
  surface: ofTile("surface"),
  swath: ofTile("swath"),
  tileNumber: ofTile("number"),
  x: named("x"),
  y: named("y"),
  umi: named("umi"),
  mate: () => (batch, i) => {
    const [start, idEnd, end] = [batch.at(i, HEADER), batch.at(i, ID_END), batch.at(i, HEADER_END)];
    return mateNumber({ bytes: batch.bytes, start, idEnd, end }) || null;
  },
  filtered: () => (batch, i) =>
    casavaFlag(batch.bytes, batch.at(i, ID_END), batch.at(i, HEADER_END)),
  control: named("control"),
  index: named("index"),
};

function makerOf(name: string): Maker {
  if (Object.hasOwn(MAKERS, name)) return MAKERS[name as keyof typeof MAKERS];
  const [, kind, argument = ""] = /^(count|share|field):([!-~]+)$/.exec(name) ?? [];
  if (kind === "count" || kind === "share") {
    return (kind === "count" ? count : share)(argument.toUpperCase());
  }
  if (kind === "field") {
    return ({ fields }) => (batch, i) => fields(batch, i).find(([key]) => key === argument)?.[1];
  }
  const near = nearest(String(name), Object.keys(MAKERS));
  const hint = near ? `Did you mean ${quote(near)}?` : "Some are id, length, gc and count:N";
  throw new TypeError(`Cannot use columns: there is no column ${quote(String(name))}. ${hint}`);
}

export function checkColumns(names: readonly Column[]): void {
  if (!Array.isArray(names) || names.length === 0) {
    throw new TypeError("Cannot use columns: expected a list of one or more names");
  }
  names.forEach((name, i) => {
    makerOf(name);
    if (names.indexOf(name) < i) throw new TypeError(`Cannot use columns: ${name} comes twice`);
  });
}
