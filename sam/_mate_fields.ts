/** What a record says of its mate: flags, `RNEXT`, `PNEXT`, `TLEN`, and `MQ`, `MC` and `ms`. */

import { checkInteger } from "../internal/errors.ts";
import { stepsOf } from "./_cigar_steps.ts";
import * as bam from "./bam_layout.ts";
import { sumBaseQualities } from "./quality_sum.ts";
import type { SamRecord } from "./record.ts";

/** What is decided for a pair as a whole. */
export interface PairFields {
  isProperPair: boolean;
  templateLength: number;
  mateScore: boolean | undefined;
}

/** Returns a record that tells of `mate`. */
export function withMate(record: SamRecord, mate: SamRecord, pair: PairFields): SamRecord {
  checkInteger("the insert size", pair.templateLength, -bam.MAX_INT32, bam.MAX_INT32);
  const cigar = stepsOf(mate).map(({ length, operation }) => length + operation).join("");
  return record.with({
    isPaired: true,
    isProperPair: pair.isProperPair,
    isMateUnmapped: mate.isUnmapped,
    isMateReverse: mate.isReverse,
    mateContig: mate.contig,
    mateStart: mate.start,
    templateLength: pair.templateLength,
    tags: {
      MQ: mate.isUnmapped ? undefined : mate.mappingQuality,
      MC: mate.isUnmapped ? undefined : cigar || "*",
      ms: pair.mateScore || record.tagType("ms") ? sumBaseQualities(mate) : undefined,
    },
  });
}

/** An unmapped read lies where its mapped mate does, so that they sort together (section 2.4). */
export function placedBy(record: SamRecord, mate: SamRecord): SamRecord {
  if (!record.isUnmapped || mate.isUnmapped) return record;
  return record.with({ contig: mate.contig, start: mate.start });
}
