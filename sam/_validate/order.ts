/** Whether records come in the order that `@HD` claims (SAM specification, sections 1.3, 1.3.1). */

import { quote } from "../../internal/errors.ts";
import { compareNatural } from "../_name_order.ts";
import type { Alignment } from "./alignment.ts";
import type { HeaderCheck } from "./header.ts";
import type { Notes } from "../../io/notes.ts";

/** Each record is held to the one before it alone, so one that is out of place is one finding. */
export class OrderCheck {
  #notes: Notes;
  #header: HeaderCheck;
  #order: string | undefined;
  #grouping: string | undefined;
  #nameOrder: string | undefined;
  #id: string | undefined;
  #contig: number | undefined;
  #start = -1;
  #contigsSeen = new Set<number>();
  #mayBeNatural = true;
  #mayBeLexicographical = true;

  constructor(notes: Notes, header: HeaderCheck) {
    this.#notes = notes;
    this.#header = header;
    this.#order = header.first.get("SO");
    this.#grouping = header.first.get("GO");
    this.#nameOrder = /^queryname:(natural|lexicographical)(:|$)/.exec(
      header.first.get("SS") ?? "",
    )?.[1];
  }

  /** `isKnown` tells whether an earlier record is known to have the same name. */
  check(record: Alignment, isKnown: boolean): void {
    if (this.#order === "coordinate" || this.#grouping === "reference") this.#place(record);
    if (this.#order === "queryname" || this.#grouping === "query") this.#name(record.id, isKnown);
  }

  #place({ contig, start }: Alignment): void {
    const { contigs } = this.#header;
    // A contig that the header lacks has no rank, unless it lacks them all.
    if (contig >= 0 && !contigs[contig]!.isDeclared) {
      if (contigs[0]!.isDeclared || contigs[contig]!.name === "") return;
    }
    const [before, startBefore] = [this.#contig, this.#start];
    const isReturn = contig !== before && this.#contigsSeen.has(contig);
    if (contig !== before) this.#contigsSeen.add(contig);
    this.#contig = contig;
    this.#start = start;
    if (before === undefined) return;
    const isSorted = this.#order === "coordinate";
    // As an unsigned number, no contig comes after every other.
    const isBack = contig === before
      ? contig >= 0 && start < startBefore
      : contig >>> 0 < before >>> 0;
    if (isSorted ? !isBack : !isReturn || contig < 0) return;
    const place = (contig: number, start: number): string =>
      contig < 0 ? "no position" : quote(`${contigs[contig]!.name}:${start + 1}`);
    const text = `has ${place(contig, start)} after ${place(before, startBefore)}, but @HD says`;
    if (isSorted) this.#notes.error("unsorted", `${text} SO:coordinate`);
    else this.#notes.error("ungrouped", `${text} GO:reference, and that contig came earlier`);
  }

  #name(id: string, isKnown: boolean): void {
    const before = this.#id;
    if (id === "*" || id === before) return;
    this.#id = id;
    if (before === undefined) return;
    const [notes, order] = [this.#notes, this.#nameOrder];
    if (order) {
      if (order === "natural" ? compareNatural(before, id) < 0 : before < id) return;
      notes.error("unsorted", `comes after ${quote(before)}, but @HD says SS:queryname:${order}`);
    } else if (isKnown) {
      notes.error("ungrouped", "is apart from the others of its name, which @HD says are together");
    } else if (this.#order === "queryname") {
      this.#mayBeLexicographical &&= before < id;
      this.#mayBeNatural &&= compareNatural(before, id) < 0;
      if (this.#mayBeLexicographical || this.#mayBeNatural) return;
      const text = `comes after ${quote(before)}: the order is neither natural nor lexicographical`;
      notes.once("warning", "unusual-name-order", text);
    }
  }
}
