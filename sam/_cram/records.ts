/** One slice's records, from its series straight to BAM bytes (CRAM 3, section 10). */

import { quote } from "../../internal/errors.ts";
import { encodeText } from "../../internal/text.ts";
import { BamBuilder } from "../bam_builder.ts";
import * as bam from "../bam_layout.ts";
import { faultOf } from "../bam_parser.ts";
import type { BamBatch } from "../batch.ts";
import type { SamHeader } from "../header.ts";
import type { CompressionHeader } from "./compression_header.ts";
import { MANY_CONTIGS } from "./container.ts";
import { Damage } from "./cursor.ts";
import type { SliceData } from "./encoding.ts";
import { Alignment } from "./features.ts";
import { joinMates, type Links } from "./mates.ts";
import { addMd, MD, NM } from "./md_tag.ts";
import type { Reference } from "./reference.ts";
import { type AllSeries, openSeries, openTagLists, type TagSeries } from "./series.ts";
import type { Slice } from "./slice.ts";

/** CRAM's own flags. */
export const [HAS_SCORES, DETACHED, MATE_FOLLOWS, NO_BASES] = [1, 2, 4, 8];
const [PAIRED, UNMAPPED, MATE_UNMAPPED, MATE_REVERSE] = [1, 4, 8, 32];
/** samtools notes in a `cF` tag that a record had no MD (1) or no NM (2). */
const [RG, CF, LACKS_MD, LACKS_NM] = [0x4752, 0x4663, 1, 2];

/** What lasts from one slice to the next. */
export interface FileState {
  header: SamHeader;
  reference: Reference;
  builder: BamBuilder;
  /** The ID of each `@RG` line. */
  readGroups: Uint8Array[];
  /** What made-up names start with. */
  namePrefix: string;
  fillMd: boolean;
  omitBases: boolean;
  /** Throws if a slice would take so many bytes. */
  checkSize(size: number): void;
}

export class RecordDecoder {
  #file: FileState;
  #format: CompressionHeader;
  #slice: Slice;
  #series: AllSeries;
  #tagLists: TagSeries[][];
  #links: Links;
  #fillsMd: boolean;
  #alignment = new Alignment();
  /** Tags come before the bases in CRAM and after them in BAM, so they wait here. */
  #tags = new BamBuilder();
  /** Features may take no room in a record, so they count towards the limit by themselves. */
  #features = 0;

  /** The records and the bytes that earlier batches had. */
  #given = 0;
  #givenBytes = 0;
  /** The index of the furthest record that an earlier one has named as its mate. */
  #awaited = -1;

  #position: number;
  #flags = 0;
  #length = 0;
  #readGroup = 0;
  /** Which of MD and NM are not to be added. */
  #leftOut = 0;

  constructor(file: FileState, format: CompressionHeader, slice: Slice, data: SliceData) {
    const count = slice.recordCount;
    file.checkSize(count * (bam.NAME + 2));
    this.#file = file;
    this.#format = format;
    this.#slice = slice;
    this.#series = openSeries(format, data);
    this.#tagLists = openTagLists(format, data);
    this.#links = { next: new Int32Array(count), back: new Int32Array(count) };
    this.#fillsMd = file.fillMd && (format.needsReference || slice.embeddedId >= 0);
    this.#position = slice.start;
  }

  get isDone(): boolean {
    return this.#given === this.#slice.recordCount;
  }

  /**
   * Returns more records, in a batch that lasts until the file's next. It ends with the slice, or
   * once it has `enough` bytes and every mate that its records link to.
   */
  async decode(enough = Infinity): Promise<BamBatch> {
    const { builder, reference, header } = this.#file, { next, back } = this.#links;
    builder.take(header);
    while (this.#decodeSome(enough)) {
      await reference.load(builder.contig, builder.start, builder.start + this.#alignment.span);
      this.#finish();
    }
    this.#givenBytes += builder.size;
    const batch = builder.take(header);
    joinMates(batch, { next: next.subarray(this.#given), back: back.subarray(this.#given) });
    this.#given += batch.length;
    return batch;
  }

  /** Stops half-way through a record that needs more of the reference, and then returns true. */
  #decodeSome(enough: number): boolean {
    const { builder, reference } = this.#file, alignment = this.#alignment;
    for (let index; (index = this.#given + builder.length) < this.#slice.recordCount;) {
      if (builder.size >= enough && index > this.#awaited) break;
      this.#begin(index);
      const { flag, contig, start } = builder;
      if (
        !(flag & UNMAPPED || this.#flags & NO_BASES || this.#file.omitBases) &&
        (alignment.hasGaps || this.#leftOut !== (LACKS_MD | LACKS_NM)) &&
        !reference.covers(contig, start, start + alignment.span)
      ) return true;
      this.#finish();
    }
    return false;
  }

  #begin(index: number): void {
    const series = this.#series, { builder, checkSize } = this.#file, format = this.#format;
    const { referenceId } = this.#slice;
    builder.flag = series.BF.integer();
    this.#flags = series.CF.integer();
    builder.contig = referenceId === MANY_CONTIGS ? series.RI.integer() : referenceId;
    const length = this.#length = series.RL.integer();
    if (length < 0) throw new Damage(`a record has ${length} bases`);
    if (this.#flags & HAS_SCORES) series.QS.expect(length);
    this.#position = series.AP.integer() + (format.hasDeltas ? this.#position : 0) | 0;
    builder.start = this.#position - 1;
    this.#readGroup = series.RG.integer();
    this.#readNameAndMate(index);
    this.#readTags();
    const isMapped = !(builder.flag & UNMAPPED);
    const count = isMapped ? series.FN.integer() : 0;
    checkSize(
      this.#givenBytes + builder.size + 2 * length + 32 * Math.abs(count) +
        (this.#features += count),
    );
    if (isMapped) this.#alignment.read(series, count, length);
    builder.mappingQuality = isMapped ? series.MQ.integer() : 0;
  }

  #readNameAndMate(index: number): void {
    const { RN, MF, NS, NP, TS, NF } = this.#series, { builder } = this.#file;
    const { hasNames } = this.#format, { next, back } = this.#links;
    let size = hasNames ? RN.array() : 0;
    builder.mateContig = builder.mateStart = -1;
    builder.templateLength = 0;
    if (this.#flags & DETACHED) {
      const mateFlags = MF.integer();
      if (mateFlags & 1) builder.flag |= MATE_REVERSE;
      if (mateFlags & 2) builder.flag |= MATE_UNMAPPED;
      if (!hasNames) size = RN.array();
      builder.mateContig = NS.integer();
      builder.mateStart = NP.integer() - 1;
      builder.templateLength = TS.integer();
      if (!(builder.flag & PAIRED)) builder.mateContig = -1;
    } else if (this.#flags & MATE_FOLLOWS) {
      const mate = index + 1 + NF.integer();
      if (mate <= index || back[mate] !== 0) {
        throw new Damage("a record's mate is not in its slice");
      }
      // A batch never ends between the two, so this is the mate's index in its batch.
      next[index] = mate - this.#given;
      this.#awaited = Math.max(this.#awaited, mate);
      back[mate] = mate - index + back[index]!;
    }
    if (size > 254) throw new Damage(`a record has a name of ${size} bytes`);
    if (size > 0) return builder.begin(RN.bytes, RN.from, RN.from + size);
    const number = this.#slice.recordsBefore + index - back[index]! + 1;
    builder.begin(encodeText(`${this.#file.namePrefix}:${number}`));
  }

  #readTags(): void {
    const list = this.#tagLists[this.#series.TL.integer()], tags = this.#tags;
    if (!list) throw new Damage("a record's tags are not in the dictionary");
    let leftOut = this.#fillsMd ? 0 : LACKS_MD | LACKS_NM;
    tags.size = 0;
    for (let i = 0; i < list.length; i++) {
      const { name, type, values } = list[i]!;
      const size = values.array(), { bytes, from } = values;
      if (name === CF && type === 0x43 && size === 1) {
        leftOut |= bytes[from]! & 3;
        continue;
      }
      if (name === MD || name === NM) leftOut |= name === MD ? LACKS_MD : LACKS_NM;
      else if (name === RG) this.#readGroup = -1;
      if (size > 1024) this.#file.checkSize(tags.size + size);
      tags.tag(name, type);
      tags.raw(bytes, from, from + size);
    }
    this.#leftOut = leftOut;
  }

  #finish(): void {
    const { builder, reference, readGroups, header } = this.#file, { BA, QS } = this.#series;
    const alignment = this.#alignment, isMapped = !(builder.flag & UNMAPPED);
    const stored = this.#flags & NO_BASES ? 0 : this.#length;
    const length = this.#file.omitBases ? 0 : stored;
    if (isMapped) {
      const { cigar, cigarCount } = alignment;
      const at = builder.reserve(4 * cigarCount), { bytes } = builder;
      for (let i = 0; i < cigarCount; i++) bam.setInt32(bytes, at + 4 * i, cigar[i]!);
      if (length > 0) alignment.fill(reference, builder.start, this.#format.substitutions);
      builder.bases(alignment.letters, 0, length);
    } else {
      BA.run(stored);
      builder.bases(BA.bytes, BA.from, BA.from + length);
    }
    if (this.#flags & HAS_SCORES) {
      QS.run(this.#length);
      builder.bytes.set(QS.bytes.subarray(QS.from, QS.from + length), builder.size - length);
    } else if (isMapped && alignment.hasScores) builder.scores(alignment.scores);

    builder.raw(this.#tags.bytes, 0, this.#tags.size);
    if (isMapped && length > 0 && this.#leftOut !== (LACKS_MD | LACKS_NM)) {
      const { size } = builder;
      const edits = addMd(builder, alignment, reference, builder.start);
      if (this.#leftOut & LACKS_MD) builder.size = size;
      if (!(this.#leftOut & LACKS_NM)) builder.integerTag(NM, edits);
    }
    if (this.#readGroup !== -1) {
      const id = readGroups[this.#readGroup];
      if (!id) throw new Damage("a record's read group is not in the header");
      builder.textTag(RG, id);
    }
    const at = builder.end();
    const fault = faultOf(builder.bytes, at, header.dictionary.size)?.reason;
    if (fault) throw new Damage(`in the record ${quote(bam.idOf(builder.bytes, at))}, ${fault}`);
  }
}
