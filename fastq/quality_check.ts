import { ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { countQualities } from "../internal/twins/count.ts";
import type { Batch } from "../io/batch.ts";
import {
  encodingDoubt,
  likelyEncoding,
  LOWEST_BYTE,
  outsideEncoding,
  type QualityEncoding,
} from "./encoding.ts";

const kernels = /* @__PURE__ */ kernelsOf({ countQualities });

/** Bases enough to judge an encoding by. */
const SAMPLE = 200_000;

/**
 * Guards work that reads qualities as numbers. It refuses FASTA and bytes below the encoding, and
 * warns once for each source in which what is read as Phred+33 looks like something else.
 */
export class QualityCheck {
  #encoding: QualityEncoding;
  #onWarning: ((warning: ParseError) => void) | undefined;
  #counts: Float64Array;
  #source: string | undefined;
  #judged = new Set<string | undefined>();
  #option: string | undefined;

  /** `option` is the one that the warning recommends, if that is not `encoding`. */
  constructor(
    slabs: Slabs,
    encoding: QualityEncoding,
    onWarning?: (warning: ParseError) => void,
    option?: string,
  ) {
    this.#option = option;
    this.#encoding = encoding;
    this.#onWarning = onWarning;
    this.#counts = slabs.floats(128).fill(0);
  }

  check(batch: Batch): void {
    if (batch.format !== "fastq") {
      const reason = "Cannot use qualities: the input is FASTA, which has none";
      throw new ParseError("wrong-format", reason, { source: batch.origin.source });
    }
    if (batch.origin.source !== this.#source) this.finish();
    this.#source = batch.origin.source;
    if (this.#judged.has(this.#source)) return;
    const counts = this.#counts;
    kernels.countQualities(batch.bytes, batch.offsets, batch.length, counts);
    if (this.#encoding !== "phred33") checkRange(batch, counts, this.#encoding);
    else if (counts.reduce((sum, count) => sum + count) >= SAMPLE) this.finish();
  }

  /** Judges an input that was too short to be judged on the way. */
  finish(): void {
    if (this.#encoding !== "phred33" || !this.#counts.some(Boolean)) return;
    const doubt = encodingDoubt(likelyEncoding(this.#counts), this.#option);
    this.#counts.fill(0);
    this.#judged.add(this.#source);
    if (doubt) this.#onWarning?.(new ParseError("encoding", doubt, { source: this.#source }));
  }
}

/** Throws at the first quality below an encoding, if the counts by byte show that there is one. */
export function checkRange(batch: Batch, counts: Float64Array, encoding: QualityEncoding): void {
  const lowest = LOWEST_BYTE[encoding];
  if (!counts.subarray(33, lowest).some(Boolean)) return;
  for (let i = 0; i < batch.length; i++) {
    const byte = batch.quality(i).find((byte) => byte < lowest);
    if (byte === undefined) continue;
    const reason = `Cannot read record ${quote(batch.id(i))}: ${outsideEncoding(byte, encoding)}`;
    throw batch.error(i, "encoding", reason);
  }
}
