import { errorOf, phredOf, type QualityEncoding } from "../fastq/encoding.ts";
import { binOf } from "../internal/bin_of.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { BASE_ROW, MARKER_ROW, QUALITY_ROW } from "../internal/position_bins.ts";
import { SLAB_SIZE, Slabs } from "../internal/slabs.ts";
import { QUALITY, SEQUENCE, SEQUENCE_END, STRIDE } from "../internal/slots.ts";
import {
  countBasesByPosition,
  countGc,
  countMarkers,
  countMeanQualities,
  countQualitiesByPosition,
} from "../internal/twins/positions.ts";
import type { Batch } from "../io/batch.ts";
import { ByteWeights } from "../io/byte_weights.ts";
import { ADAPTERS } from "./_adapters.ts";
import { PositionTable } from "./_position_table.ts";
import { ROWS, Sketch, type SketchCounts } from "./_sketch.ts";
import { type RecordPart, Tally } from "./_tally.ts";
import type { SummaryCounts } from "./summary.ts";

const kernels = /* @__PURE__ */ kernelsOf({
  countBasesByPosition,
  countGc,
  countMarkers,
  countMeanQualities,
  countQualitiesByPosition,
});

/** The counts that a QC result is worked out from. They are all that merging needs. */
export interface QcCounts {
  summary: SummaryCounts;
  gc: number[];
  meanQualities: number[];
  /** These three have a row for each bin of positions. */
  qualities: Float64Array;
  bases: Float64Array;
  adapters: Float64Array;
  sketch: SketchCounts;
}

/** What lies in the kernels' memory from one batch to the next. */
interface Workspace {
  slabs: Slabs;
  bins: number;
  /** Counted so far. A 32-bit counter must be drained before it could overflow. */
  bytes: number;
  errors: ByteWeights;
  markers: Uint8Array;
  bounds: Float64Array;
}

const SCORES = 94;

/** Where each mean quality starts. Rounding errors must not put a read that is all Q30 at 29. */
const BOUNDS = Array.from(
  { length: SCORES + 1 },
  (_, score) => score && 10 ** ((score - 1e-7) / 10),
);

const MARKERS = new TextEncoder().encode(ADAPTERS.map(([, bases]) => bases.padEnd(16)).join(""));

/** The counts behind a QC result. It holds slabs from `add` until `settle` or `counts`. */
export class QcTally extends Tally {
  #encoding: QualityEncoding;
  #gc = new Float64Array(101);
  /** G and C in the pieces so far of a long FASTA record. */
  #gcBefore = 0;
  /** G and C in the first and the last record that ended in the latest batch. */
  #outerGc: [number, number] = [0, 0];
  #meanQualities = new PositionTable(SCORES);
  #qualities = new PositionTable(QUALITY_ROW);
  #bases = new PositionTable(BASE_ROW);
  #adapters = new PositionTable(MARKER_ROW);
  #sketch = new Sketch();
  #workspace: Workspace | undefined;

  constructor(encoding: QualityEncoding) {
    super(encoding);
    this.#encoding = encoding;
  }

  protected override countLetters(batch: Batch): void {
    // Only the older encodings have qualities to refuse, and that must come before all counting.
    super.countLetters(
      batch,
      batch.format === "fasta",
      batch.format === "fastq" && this.#encoding !== "phred33",
    );
    const slabs = new Slabs();
    try {
      const longest = this.#addGc(batch, slabs.integers(batch.length));
      if (batch.format !== "fastq") return;
      const { bytes, offsets, length } = batch;
      const bins = binOf(longest - 1) + 1;
      const { errors, markers, bounds } = this.#workspaceFor(bins, bytes.length);
      const hasOthers = kernels.countBasesByPosition(
        bytes,
        offsets,
        length,
        this.#bases.rows(bins),
      );
      if (hasOthers) super.countLetters(batch, true, false);
      const adapters = this.#adapters.rows(bins);
      kernels.countMarkers(bytes, offsets, length, markers, ADAPTERS.length, adapters);
      kernels.countQualitiesByPosition(bytes, offsets, length, this.#qualities.rows(bins));
      const means = this.#meanQualities.rows(1);
      kernels.countMeanQualities(offsets, length, errors.sum(batch, QUALITY), bounds, means);
      this.#sketch.add(batch, slabs);
    } finally {
      slabs.release();
    }
  }

  /** Returns the length of the longest sequence in the batch. */
  #addGc({ bytes, offsets, length, start, finished }: Batch, sums: Int32Array): number {
    kernels.countGc(bytes, offsets, length, sums);
    const first = sums[0]! + (start > 0 ? this.#gcBefore : 0);
    this.#outerGc = [first, finished > 1 ? sums[finished - 1]! : first];
    let longest = 0;
    for (let i = 0; i < length; i++) {
      let size = offsets[i * STRIDE + SEQUENCE_END]! - offsets[i * STRIDE + SEQUENCE]!;
      let gc = sums[i]!;
      if (size > longest) longest = size;
      if (i === 0 && start > 0) [size, gc] = [size + start, gc + this.#gcBefore];
      if (i === finished) this.#gcBefore = gc;
      else if (size > 0) this.#gc[100 * gc / size + 0.5 | 0]!++;
    }
    return longest;
  }

  override outerRecords(batch: Batch): [RecordPart, RecordPart] {
    const [[first], [last]] = super.outerRecords(batch);
    return [[first, this.#outerGc[0]], [last, this.#outerGc[1]]];
  }

  override countRecord([size, gc]: RecordPart, change: 1 | -1): void {
    super.countRecord([size, gc], change);
    if (size > 0) this.#gc[100 * gc / size + 0.5 | 0]! += change;
  }

  #workspaceFor(bins: number, bytes: number): Workspace {
    const held = this.#workspace;
    const fitting = binOf(SLAB_SIZE / 2);
    // Tables for a read longer than a slab lie outside the slabs, where only the twins reach.
    if (held && bins <= fitting && held.bins === fitting && (held.bytes += bytes) < 2 ** 30) {
      return held;
    }
    this.settle();
    const slabs = new Slabs();
    bins = Math.max(bins, fitting);
    for (const table of [this.#qualities, this.#bases, this.#adapters]) table.open(slabs, bins);
    this.#meanQualities.open(slabs, 1);
    this.#sketch.counters.open(slabs, ROWS);
    const bounds = slabs.floats(BOUNDS.length);
    bounds.set(BOUNDS);
    const markers = slabs.bytes(MARKERS.length);
    markers.set(MARKERS);
    const errors = new ByteWeights(slabs, (byte) => errorOf(phredOf(byte, this.#encoding)));
    return this.#workspace = { slabs, bins, bytes, errors, markers, bounds };
  }

  /** Gives back the slabs. Counting may go on afterwards. */
  settle(): void {
    for (const table of [this.#qualities, this.#bases, this.#adapters]) table.drain();
    this.#meanQualities.drain();
    this.#sketch.counters.drain();
    this.#workspace?.slabs.release();
    this.#workspace = undefined;
  }

  /** The tables have the totals of the qualities and common bases, which spares counting twice. */
  override counts(): SummaryCounts {
    this.settle();
    const counts = super.counts();
    if (counts.format !== "fastq") return counts;
    const [A = 0, C = 0, G = 0, T = 0, N = 0] = this.#bases.columnSums();
    const letters = { ...counts.baseCounts, A, C, G, N, T: T - (counts.baseCounts.U ?? 0) };
    const named = (entries: [string, number][]): Record<string, number> =>
      Object.fromEntries(entries.filter(([, count]) => count > 0).sort());
    const qualities = this.#qualities.columnSums();
    return {
      ...counts,
      baseCounts: named(Object.entries(letters)),
      qualityCounts: named(qualities.map((count, i) => [String.fromCharCode(32 + i), count])),
    };
  }

  mergeQc(other: QcCounts): void {
    this.merge(other.summary);
    other.gc.forEach((count, percent) => this.#gc[percent]! += count);
    this.#meanQualities.merge(other.meanQualities);
    this.#qualities.merge(other.qualities);
    this.#bases.merge(other.bases);
    this.#adapters.merge(other.adapters);
    this.#sketch.merge(other.sketch);
  }

  qcCounts(): QcCounts {
    const summary = this.counts();
    const means = this.#meanQualities.counts();
    return {
      summary,
      gc: [...this.#gc],
      meanQualities: [...means.subarray(0, means.findLastIndex(Boolean) + 1)],
      qualities: this.#qualities.counts(),
      bases: this.#bases.counts(),
      adapters: this.#adapters.counts(),
      sketch: this.#sketch.counts(),
    };
  }
}
