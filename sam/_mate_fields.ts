/** What a record says of its mate: flags, `RNEXT`, `PNEXT`, `TLEN`, and `MQ`, `MC` and `ms`. */

import { checkInteger } from "../internal/errors.ts";
import { stepsOf } from "./_cigar_steps.ts";
import { editedBytes } from "./_edited_bytes.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import { sumBaseQualities } from "./quality_sum.ts";
import { recordOf, type SamRecord } from "./record.ts";

/** What is decided for a pair as a whole. */
export interface PairFields {
  isProperPair: boolean;
  templateLength: number;
  mateScore: boolean | undefined;
}

const MATE_TAGS = ["MQ", "MC", "ms"];
const { paired, properPair, mateUnmapped, mateReverse } = SAM_FLAGS;

/** Returns a record that tells of `mate`, which must be under the same header. */
export function withMate(record: SamRecord, mate: SamRecord, pair: PairFields): SamRecord {
  checkInteger("the insert size", pair.templateLength, -bam.MAX_INT32, bam.MAX_INT32);
  const addTags: [string, string | number][] = [];
  if (!mate.isUnmapped) {
    const cigar = stepsOf(mate).map(({ length, operation }) => length + operation).join("");
    addTags.push(["MQ", mate.mappingQuality], ["MC", cigar || "*"]);
  }
  if (pair.mateScore || record.tagType("ms")) addTags.push(["ms", sumBaseQualities(mate)]);
  const bytes = editedBytes(record.bytes, { dropTags: MATE_TAGS, addTags });
  const flag = record.flag & ~(properPair | mateUnmapped | mateReverse) | paired |
    (pair.isProperPair ? properPair : 0) | (mate.isUnmapped ? mateUnmapped : 0) |
    (mate.isReverse ? mateReverse : 0);
  bam.setUint16(bytes, bam.FLAG, flag);
  bam.setInt32(bytes, bam.MATE_CONTIG, bam.int32(mate.bytes, bam.CONTIG));
  bam.setInt32(bytes, bam.MATE_START, mate.start);
  bam.setInt32(bytes, bam.TEMPLATE_LENGTH, pair.templateLength);
  return recordOf(bytes, record.header);
}

/** An unmapped read lies where its mapped mate does, so that they sort together (section 2.4). */
export function placedBy(record: SamRecord, mate: SamRecord): SamRecord {
  if (!record.isUnmapped || mate.isUnmapped) return record;
  return record.with({ contig: mate.contig, start: mate.start });
}
