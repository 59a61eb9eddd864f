/** The few things that BAM holds and CRAM cannot. None is dropped without a word. */

import { ParseError, quote } from "../../../internal/errors.ts";
import * as bam from "../../bam_layout.ts";
import { SAM_FLAGS } from "../../flags.ts";

const LOSSES = {
  "cram-match-operations": "its = and X operations, which become M",
  "cram-cigar-form": "its CIGAR as written: empty operations go, and neighbours of one kind join",
  "cram-unmapped-fields": "the CIGAR or mapping quality of an unmapped read, which become * and 0",
  "cram-no-alignment": "a mapped read without a position or a CIGAR, which becomes unmapped",
  "cram-unpaired-mate": "the mate's contig of a read that is not paired, which becomes *",
  "cram-reserved-flags": "its flags above 0x800, which are cleared",
};

export class Losses {
  #onWarning: ((warning: ParseError) => void) | undefined;
  #told = new Set<string>();

  constructor(onWarning: ((warning: ParseError) => void) | undefined) {
    this.#onWarning = onWarning;
  }

  /** Tells of what a record will lose, and changes its flag and mate in place to what is kept. */
  settle(bytes: Uint8Array, at: number): void {
    let flag = bam.uint16(bytes, at + bam.FLAG);
    const operations = bam.cigarCount(bytes, at);
    if (flag > 0xfff) this.#tell("cram-reserved-flags", bytes, at);
    if (!(flag & SAM_FLAGS.paired) && bam.int32(bytes, at + bam.MATE_CONTIG) >= 0) {
      this.#tell("cram-unpaired-mate", bytes, at);
      bam.setInt32(bytes, at + bam.MATE_CONTIG, -1);
    }
    if (!(flag & SAM_FLAGS.unmapped)) {
      const hasPlace = (bam.int32(bytes, at + bam.CONTIG) | bam.int32(bytes, at + bam.START)) >= 0;
      if (hasPlace && (operations > 0 || bam.int32(bytes, at + bam.BASE_COUNT) === 0)) {
        this.#checkCigar(bytes, at, operations);
      } else {
        this.#tell("cram-no-alignment", bytes, at);
        flag |= SAM_FLAGS.unmapped;
      }
    }
    if (flag & SAM_FLAGS.unmapped && (operations > 0 || bytes[at + bam.MAPPING_QUALITY])) {
      this.#tell("cram-unmapped-fields", bytes, at);
    }
    bam.setUint16(bytes, at + bam.FLAG, flag & 0xfff);
  }

  #checkCigar(bytes: Uint8Array, at: number, operations: number): void {
    for (let next = bam.cigarAt(bytes, at), last = -1; operations > 0; operations--, next += 4) {
      const code = bytes[next]! & 15;
      if (code > 6) this.#tell("cram-match-operations", bytes, at);
      if (code === last || bam.int32(bytes, next) === code) {
        this.#tell("cram-cigar-form", bytes, at);
      }
      last = code;
    }
  }

  /** Warns once of each kind. With nobody to warn, it refuses. */
  #tell(code: keyof typeof LOSSES, bytes: Uint8Array, at: number): void {
    if (this.#told.has(code)) return;
    this.#told.add(code);
    const recordId = bam.idOf(bytes, at);
    const reason = `Cannot keep all of the record ${quote(recordId)} in CRAM: ${LOSSES[code]}`;
    if (!this.#onWarning) {
      const advice = "Write BAM, or accept the change by giving `onWarning`";
      throw new ParseError(code, `${reason}. ${advice}`, { recordId });
    }
    this.#onWarning(new ParseError(code, `${reason}. Later records may change too`, { recordId }));
  }
}
