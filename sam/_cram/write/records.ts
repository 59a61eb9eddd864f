/** Takes BAM records apart into CRAM's columns (CRAM 3, section 10). */

import { quote } from "../../../internal/errors.ts";
import { decodeText } from "../../../internal/text.ts";
import * as bam from "../../bam_layout.ts";
import { SAM_FLAGS } from "../../flags.ts";
import { MANY_CONTIGS } from "../container.ts";
import { DETACHED, HAS_SCORES, MATE_FOLLOWS, NO_BASES } from "../records.ts";
import { type Draft, readLength } from "./draft.ts";
import { copyBases, FeatureWriter } from "./features.ts";
import { linkMates } from "./mates.ts";
import { type Columns, type Series, TAG_STOP } from "./series.ts";

/** Readers take a `cF` tag of one byte for a note to them, and drop it. In two bytes it is kept. */
const [NOTE, WIDE_NOTE] = [0x634643, 0x634653];

/** `expected` has the reference base under each aligned base, if a reference is used. */
export function writeRecords(draft: Draft, columns: Columns, expected?: Uint8Array): void {
  const { series } = columns, { offsets, extent } = draft, bytes = draft.records.buffer;
  const features = new FeatureWriter(series, expected);
  const links = linkMates(bytes, offsets);
  let previous = extent.start;
  for (let i = 0; i < offsets.length; i++) {
    const at = offsets[i]!, link = links[i]!, flag = bam.uint16(bytes, at + bam.FLAG);
    const count = bam.int32(bytes, at + bam.BASE_COUNT), scores = bam.scoresAt(bytes, at);
    const hasScores = count > 0 && bytes[scores] !== 255;
    const mate = link < 0 ? DETACHED : link > i ? MATE_FOLLOWS : 0;
    series.BF.itf8(flag);
    series.CF.itf8(mate | (hasScores ? HAS_SCORES : 0) | (count === 0 ? NO_BASES : 0));
    if (extent.referenceId === MANY_CONTIGS) series.RI.itf8(bam.int32(bytes, at + bam.CONTIG));
    series.RL.itf8(readLength(bytes, at));
    const position = bam.int32(bytes, at + bam.START) + 1;
    series.AP.itf8(draft.isSorted ? position - previous : position);
    previous = position;
    // With its closing zero, which is the series' stop byte.
    series.RN.copy(bytes, at + bam.NAME, at + bam.NAME + bytes[at + bam.NAME_SIZE]!);
    if (link < 0) writeMate(series, bytes, at);
    else if (link > i) series.NF.itf8(link - i - 1);
    writeTags(columns, bytes, at);
    if (flag & SAM_FLAGS.unmapped) copyBases(series.BA, bytes, at, 0, count);
    else {
      features.write(bytes, at);
      series.MQ.itf8(bytes[at + bam.MAPPING_QUALITY]!);
    }
    if (hasScores) series.QS.copy(bytes, scores, scores + count);
  }
}

function writeMate(series: Series, bytes: Uint8Array, at: number): void {
  // `BF` has these two flags as well. htslib takes them here as a sign that the read is paired.
  const flag = bytes[at + bam.FLAG]! & SAM_FLAGS.paired ? bytes[at + bam.FLAG]! : 0;
  series.MF.itf8((flag & SAM_FLAGS.mateReverse ? 1 : 0) | (flag & SAM_FLAGS.mateUnmapped ? 2 : 0));
  series.NS.itf8(bam.int32(bytes, at + bam.MATE_CONTIG));
  series.NP.itf8(bam.int32(bytes, at + bam.MATE_START) + 1);
  series.TS.itf8(bam.int32(bytes, at + bam.TEMPLATE_LENGTH));
}

/** Every tag is stored as it is and in its place, `MD`, `NM` and `RG` too. */
function writeTags(columns: Columns, bytes: Uint8Array, at: number): void {
  const keys: number[] = [];
  const last = at + bam.sizeOf(bytes, at), longCigar = bam.longCigarTag(bytes, at);
  for (let tag = bam.tagsAt(bytes, at), end; tag < last; tag = end) {
    end = bam.tagEnd(bytes, tag);
    if (tag === longCigar) continue;
    const type = bytes[tag + 2]!, key = bytes[tag]! << 16 | bytes[tag + 1]! << 8 | type;
    if (key === NOTE) {
      columns.tag(WIDE_NOTE).byte(bytes[tag + 3]!).byte(0);
      keys.push(WIDE_NOTE);
      continue;
    }
    const values = columns.tag(key);
    const isText = type !== 0x42 && bam.VALUE_SIZES[type] === 0;
    let isSound = bytes[tag] !== 0 && bytes[tag + 1] !== 0;
    if (isText) { for (let i = tag + 3; i < end; i++) if (bytes[i] === TAG_STOP) isSound = false; }
    if (!isSound) {
      const name = quote(decodeText(bytes.subarray(tag, tag + 2)));
      throw new TypeError(
        `Cannot write ${quote(bam.idOf(bytes, at))} as CRAM: its tag ${name} has a tab in its ` +
          "value or a zero byte in its name",
      );
    }
    if (type === 0x42) values.itf8(end - tag - 3);
    values.copy(bytes, tag + 3, end);
    if (isText) values.byte(TAG_STOP);
    keys.push(key);
  }
  columns.series.TL.itf8(columns.line(keys));
}
