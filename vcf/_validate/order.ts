/** What records have to do with those before them: order and repeats. */

import { quote } from "../../internal/errors.ts";
import { detached } from "../../internal/text.ts";
import { MOST_NAMES, type Notes } from "../../io/notes.ts";
import { BASES, type Site } from "./alleles.ts";
import { RecentNames } from "./recent_names.ts";

export class OrderCheck {
  #notes: Notes;
  #contig = "";
  #position = 0;
  #contigs = new RecentNames();
  #ids = new RecentNames();
  /** The changes that a later record could still repeat, with their positions. */
  #changes = new Map<string, number>();
  #furthest = 0;
  #sweepAt = 64;

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  ids(ids: string[]): void {
    for (const id of ids) {
      if (!this.#ids.repeats(id)) continue;
      this.#notes.warn("repeated-id", `ID ${quote(id)} is also that of an earlier record`);
    }
  }

  place(contig: string, site: Site): void {
    const notes = this.#notes;
    const { position } = site;
    if (contig !== this.#contig) {
      if (this.#contigs.repeats(contig)) {
        notes.once(
          "error",
          "ungrouped",
          `Contig ${quote(contig)} comes back after another`,
          contig,
        );
      }
      this.#contig = detached(contig);
      this.#position = 0;
      this.#furthest = -1;
    }
    if (Number.isNaN(position)) return;
    if (position < this.#position) {
      notes.error("unsorted", `POS is ${position}, after a record at ${this.#position}`);
    }
    this.#position = position;
    if (site.ref) this.#repeats(site);
  }

  #repeats({ position, ref, alts = [] }: Site): void {
    // Most records are past all earlier ones, and a new map is cheaper than emptying an old one.
    if (position > this.#furthest) this.#changes = new Map();
    this.#furthest = Math.max(this.#furthest, position + ref.length);
    const changes = this.#changes;
    if (changes.size >= this.#sweepAt) {
      for (const [change, at] of changes) if (at < position) changes.delete(change);
      if (changes.size >= MOST_NAMES) changes.clear();
      this.#sweepAt = 64 + 2 * changes.size;
    }
    for (const alt of new Set(alts)) {
      if (alt === ref || !BASES.test(alt)) continue;
      // The bases that REF and ALT share at either end are no part of the change.
      let [start, refEnd, altEnd] = [0, ref.length, alt.length];
      while (refEnd > 0 && altEnd > 0 && ref[refEnd - 1] === alt[altEnd - 1]) refEnd--, altEnd--;
      while (start < refEnd && start < altEnd && ref[start] === alt[start]) start++;
      // V8 caches the decimal text of numbers, and millions of those would swell the heap.
      const place = (position + start).toString(36);
      const change = `${place} ${ref.slice(start, refEnd)}>${alt.slice(start, altEnd)}`;
      if (changes.has(change)) {
        const text = `${quote(ref)} to ${quote(alt)} is the change of an earlier record`;
        this.#notes.error("duplicate-variant", text);
      } else changes.set(detached(change), position + start);
    }
  }
}
