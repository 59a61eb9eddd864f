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
  /**
   * The changes that a later record could still repeat, by their positions. V8 interns a short key,
   * so keys that spelt out the position too would fill its old heap by the million.
   */
  #changes = new Map<number, Set<string>>();
  #count = 0;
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
    if (position > this.#furthest) [this.#changes, this.#count] = [new Map(), 0];
    this.#furthest = Math.max(this.#furthest, position + ref.length);
    const changes = this.#changes;
    if (this.#count >= this.#sweepAt) this.#sweep(position);
    for (const alt of new Set(alts)) {
      if (alt === ref || !BASES.test(alt)) continue;
      // The bases that REF and ALT share at either end are no part of the change.
      let [start, refEnd, altEnd] = [0, ref.length, alt.length];
      while (refEnd > 0 && altEnd > 0 && ref[refEnd - 1] === alt[altEnd - 1]) refEnd--, altEnd--;
      while (start < refEnd && start < altEnd && ref[start] === alt[start]) start++;
      const change = `${ref.slice(start, refEnd)}>${alt.slice(start, altEnd)}`;
      const known = changes.get(position + start) ?? new Set();
      if (known.has(change)) {
        const text = `${quote(ref)} to ${quote(alt)} is the change of an earlier record`;
        this.#notes.error("duplicate-variant", text);
      } else {
        changes.set(position + start, known.add(detached(change)));
        this.#count++;
      }
    }
  }

  /** Forgets the changes before a position, and the oldest while there are too many. */
  #sweep(position: number): void {
    for (const [at, known] of this.#changes) {
      if (at >= position && this.#count < MOST_NAMES) continue;
      this.#changes.delete(at);
      this.#count -= known.size;
    }
    this.#sweepAt = 64 + 2 * this.#count;
  }
}
