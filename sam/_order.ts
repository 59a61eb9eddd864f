/** The orders of alignments (SAM specification, section 1.3.1), each spelt out as labels. */

import { checkChoice, ParseError, quote } from "../internal/errors.ts";
import type { ExternalSort } from "../io/external_sort.ts";
import { compareLabels, LABEL } from "../io/labels.ts";
import { putName } from "./_name_order.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamHeader } from "./header.ts";
import { recordOf } from "./record.ts";
import type { SamOrder, SamOrderOptions } from "./sort.ts";

const ORDERS = ["coordinate", "queryname", "queryname:lexicographical"] as const;
const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

export function checkOrder({ order, tag }: SamOrderOptions): void {
  checkChoice("order", order ?? "coordinate", ORDERS);
  if (tag !== undefined && !/^[A-Za-z][A-Za-z\d]$/.test(tag)) {
    throw new RangeError(`Cannot sort by the tag ${quote(tag)}: expected a name such as CB`);
  }
}

/** The order that a header claims, or else coordinate order. */
export function claimedOrder({ sortOrder, subSort }: SamHeader): SamOrder {
  if (sortOrder !== "queryname") return "coordinate";
  return subSort?.startsWith(ORDERS[2]) ? ORDERS[2] : "queryname";
}

/** Makes labels. Their last byte, the strand or the mate, is no part of what a header claims. */
export class Labeller {
  /** The latest label. It may be replaced by the next. */
  bytes: Uint8Array = new Uint8Array(1024);
  readonly start = 0;
  readonly order: SamOrder;
  readonly tag: string | undefined;

  constructor(order: SamOrder, tag?: string) {
    this.order = order;
    this.tag = tag;
  }

  /** Returns a header that claims this order and no other. */
  claim(header: SamHeader): SamHeader {
    const { order, tag } = this;
    const [sortOrder, detail = "natural"] = order.split(":");
    const subSort = order === "coordinate" ? order : `queryname:${detail}`;
    return header.with({
      sortOrder: tag ? "unsorted" : sortOrder,
      groupOrder: undefined,
      subSort: tag ? `unsorted:${tag}:${subSort}` : order === "coordinate" ? undefined : subSort,
    });
  }

  /** Labels a record, and returns the label's whole size. */
  label(record: Uint8Array, at: number): number {
    let to = this.tag ? this.#tag(record, at) : LABEL;
    const { bytes } = this;
    const flag = record[at + bam.FLAG]!;
    if (this.order === "coordinate") {
      // Read without its sign, the -1 of no contig comes last.
      to = putInt32(bytes, to, bam.int32(record, at + bam.CONTIG));
      to = putInt32(bytes, to, bam.int32(record, at + bam.START) + 1);
      bytes[to++] = flag & SAM_FLAGS.reverse;
    } else {
      to = putName(bytes, to, record, at + bam.NAME, this.order === "queryname");
      bytes[to++] = flag & (SAM_FLAGS.read1 | SAM_FLAGS.read2);
    }
    bam.setInt32(bytes, 0, to - LABEL);
    return to;
  }

  /** Adds a record to a sort, behind its label. */
  addTo(sort: ExternalSort, record: Uint8Array, at: number): void {
    const labelSize = this.label(record, at);
    const size = bam.sizeOf(record, at);
    const to = sort.reserve(0, labelSize + size);
    const [from, into] = [this.bytes, sort.bytes];
    for (let i = 0; i < labelSize; i++) into[to + i] = from[i]!;
    into.set(record.subarray(at, at + size), to + labelSize);
  }

  /** No tag comes first, then characters, arrays (all alike), text and numbers. */
  #tag(record: Uint8Array, at: number): number {
    const tag = bam.findTag(record, at, this.tag!);
    const type = tag < 0 ? "" : String.fromCharCode(record[tag + 2]!);
    if (type === "" || type === "B") {
      this.bytes[LABEL] = type ? 2 : 0;
      return LABEL + 1;
    }
    const value = record.subarray(tag + 3, bam.tagEnd(record, tag));
    if (value.length + 1024 > this.bytes.length) this.bytes = new Uint8Array(value.length + 2048);
    const { bytes } = this;
    if ("AZH".includes(type)) {
      bytes[LABEL] = type === "A" ? 1 : 3;
      bytes.set(value, LABEL + 1);
      return LABEL + 1 + value.length;
    }
    bytes[LABEL] = 4;
    // With its sign flipped, and all its other bits too if negative, a float sorts as its bytes do.
    float.setFloat64(0, numberOf(type, value) + 0);
    const sign = float.getInt32(0) >> 31;
    const to = putInt32(bytes, LABEL + 1, float.getInt32(0) ^ (sign | 1 << 31));
    return putInt32(bytes, to, float.getInt32(4) ^ sign);
  }
}

function numberOf(type: string, value: Uint8Array): number {
  value.forEach((byte, i) => float.setUint8(i, byte));
  if (type === "f") return float.getFloat32(0, true);
  if (type === "d") return float.getFloat64(0, true);
  const spare = 32 - 8 * value.length;
  const bits = float.getInt32(0, true) << spare;
  return "csi".includes(type) ? bits >> spare : bits >>> spare;
}

function putInt32(bytes: Uint8Array, to: number, value: number): number {
  for (let shift = 24; shift >= 0; shift -= 8) bytes[to++] = value >> shift;
  return to;
}

/** Labels the records of one input in turn, and refuses one that belongs before the last. */
export class OrderCheck extends Labeller {
  count = 0;
  source: string | undefined;
  #last: Uint8Array = new Uint8Array(1024);

  step(record: Uint8Array, at: number, header: SamHeader): void {
    const last = this.bytes;
    this.bytes = this.#last;
    this.#last = last;
    this.label(record, at);
    if (this.count++ === 0 || compareLabels(last, 0, this.bytes, 0, 1) <= 0) return;
    const { id, contig, start } = recordOf(record.slice(at, at + bam.sizeOf(record, at)), header);
    const place = this.order === "coordinate" && contig ? ` at ${contig}:${start + 1}` : "";
    const order = this.tag ? `${this.tag} and ${this.order}` : this.order;
    const hint = this.order === "queryname" ? ". Names may be in lexicographical order" : "";
    throw new ParseError(
      "unsorted",
      `Cannot take the records as sorted by ${order}: number ${this.count}, ${
        quote(id)
      }${place}, ` +
        `belongs before the one that it follows${hint}`,
      { source: this.source, recordId: id },
    );
  }
}
