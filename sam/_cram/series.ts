/** The series that make up records, under the specification's names (CRAM 3, section 8.4). */

import type { CompressionHeader } from "./compression_header.ts";
import { Series, type SliceData } from "./encoding.ts";

const NAMES = [
  "BF", // BAM flags
  "CF", // CRAM flags
  "RI", // reference ID
  "RL", // read length
  "AP", // alignment position
  "RG", // read group
  "RN", // read name
  "MF", // mate flags
  "NS", // next segment's reference ID
  "NP", // next segment's position
  "TS", // template size
  "NF", // records before the next fragment
  "TL", // tag list
  "FN", // number of features
  "FC", // feature code
  "FP", // feature position
  "DL", // deletion length
  "BB", // stretch of bases
  "QQ", // stretch of scores
  "BS", // base substitution
  "IN", // insertion
  "RS", // reference skip
  "PD", // padding
  "HC", // hard clip
  "SC", // soft clip
  "MQ", // mapping quality
  "BA", // base
  "QS", // quality score
] as const;

export type AllSeries = Record<typeof NAMES[number], Series>;

export function openSeries({ series }: CompressionHeader, data: SliceData): AllSeries {
  const entries = NAMES.map((name) => [name, new Series(name, series.get(name), data)]);
  return Object.fromEntries(entries);
}

/** A tag's letters, the first one low as in BAM, its type and its values. */
export interface TagSeries {
  name: number;
  type: number;
  values: Series;
}

export function openTagLists(
  { tagLists, tags }: CompressionHeader,
  data: SliceData,
): TagSeries[][] {
  const opened = new Map<number, TagSeries>();
  const open = (key: number): TagSeries => {
    const name = key >> 16 | key & 0xff00;
    const tag = { name, type: key & 255, values: new Series("of a tag", tags.get(key), data) };
    opened.set(key, tag);
    return tag;
  };
  return tagLists.map((list) => list.map((key) => opened.get(key) ?? open(key)));
}
