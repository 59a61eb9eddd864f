/** The lines of a header, one by one and against each other (SAM specification, section 1.3). */

import { quote } from "../../internal/errors.ts";
import { isContigName } from "../../region/contig.ts";
import { ASCII, CONTIG_NAME, HEADER_VALUES, REQUIRED_TAGS } from "./header_values.ts";
import type { Notes } from "../../io/notes.ts";

/** A contig as records are held to it. Its length is `Infinity` where none could be read. */
export interface KnownContig {
  name: string;
  length: number;
  isCircular: boolean;
  isDeclared: boolean;
}

type Tags = Map<string, string>;

/** A faulty line still declares what it can, so that the records that rely on it are not blamed. */
export class HeaderCheck {
  contigs: KnownContig[] = [];
  /** The tags of `@HD`. */
  first: Tags = new Map();
  /** What the tags of records may name, by tag. There is no entry if no line is of that kind. */
  readonly declared: Map<string, Set<string>> = new Map();
  /** The kinds of line of which one is too damaged to tell what it declares. */
  readonly damaged: Set<string> = new Set();
  #notes: Notes;
  #count = 0;
  #hasFirst = false;
  /** The line of each name, after its kind of line. */
  #lineOf = new Map<string, number>();
  #previous: { id: string | undefined; previous: string; line: number }[] = [];

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  line(text: string): void {
    const notes = this.#notes;
    const kind = text.slice(0, 3);
    const required = REQUIRED_TAGS[kind];
    this.#count++;
    if ((!required && kind !== "@CO") || text[3] !== "\t") {
      this.damaged.add(kind.toUpperCase());
      this.#hasFirst ||= kind === "@HD";
      const expected = "expected @HD, @SQ, @RG, @PG or @CO, and then a tab";
      return notes.error("invalid-header-line", `The header has ${quote(text)}, ${expected}`);
    }
    if (!required) {
      if (/[\0\p{Cs}]/u.test(text)) notes.error("invalid-header-value", "@CO is not UTF-8 text");
      return;
    }
    const [tags, isWhole] = this.#tags(kind, text);
    for (const tag of required.filter((tag) => !tags.has(tag))) {
      if (isWhole) notes.error("missing-header-tag", `${kind} has no ${tag}`);
      if (tag !== "LN") this.damaged.add(kind);
    }
    if (kind === "@HD") this.#firstLine(tags);
    else if (kind === "@SQ") this.#contig(tags);
    else if (kind === "@RG") this.#readGroup(tags);
    else this.#program(tags);
  }

  /** Checks what needs every line. */
  end(): void {
    const notes = this.#notes;
    const { line } = notes;
    const programs = this.declared.get("PG");
    const links = new Map(this.#previous.map(({ id, previous }) => [id, previous]));
    const walkOf = new Map<string, number>();
    for (const { id, previous, line } of this.#previous) {
      notes.line = line;
      if (!programs?.has(previous) && !this.damaged.has("@PG")) {
        notes.error("unknown-previous-program", `@PG has PP ${quote(previous)}, which is no ID`);
      }
      let at = id;
      for (; at !== undefined && !walkOf.has(at); at = links.get(at)) walkOf.set(at, line);
      if (at !== undefined && walkOf.get(at) === line) {
        notes.warn("program-cycle", `The PP tags lead from @PG ${quote(at)} back to itself`);
      }
    }
    notes.line = 1;
    if (!this.#hasFirst) notes.warn("missing-hd", "There is no @HD line");
    notes.line = line;
  }

  /** Version 1.6 narrowed the names, and the specification asks for lenience with older files. */
  checkContigName(name: string): void {
    if (isContigName(name)) return;
    const isOld = /^(0\.\d+|1\.[0-5])$/.test(this.first.get("VN") ?? "");
    const severity = isOld && /^(?![*=])[!-~]+$/.test(name) ? "warning" : "error";
    const text = `A contig is named ${quote(name)}, expected ${CONTIG_NAME}`;
    this.#notes.add(severity, "invalid-contig-name", text);
  }

  /** Also tells whether every field was `TAG:VALUE`. */
  #tags(kind: string, text: string): [Tags, boolean] {
    const notes = this.#notes;
    const tags: Tags = new Map();
    let isWhole = true;
    for (const field of text.slice(4).split("\t")) {
      const [tag, value] = [field.slice(0, 2), field.slice(3)];
      if (!/^[A-Za-z][A-Za-z\d]:./s.test(field)) {
        const message = `${kind} has the field ${quote(field)}, expected TAG:VALUE`;
        if (isWhole) notes.error("invalid-header-field", message);
        isWhole = false;
      } else if (tags.has(tag)) notes.error("duplicate-header-tag", `${kind} has ${tag} twice`);
      else {
        tags.set(tag, value);
        const [test, expected] = HEADER_VALUES[`${kind} ${tag}`] ?? ASCII;
        if (kind === "@SQ" && tag === "SN") this.checkContigName(value);
        else if (!test(value)) {
          const message = `${kind} has ${tag} ${quote(value)}, expected ${expected}`;
          notes.error("invalid-header-value", message);
        }
      }
    }
    return [tags, isWhole];
  }

  #firstLine(tags: Tags): void {
    const notes = this.#notes;
    if (this.#count > 1) notes.error("misplaced-hd", "@HD may only be the first line");
    if (this.#hasFirst) return;
    this.#hasFirst = true;
    this.first = tags;
    if (tags.has("SO") === tags.has("GO")) {
      notes.warn("unclear-order", "@HD should have either SO or GO, and not both");
    }
    const [order, detail] = [tags.get("SO"), tags.get("SS")];
    if (detail !== undefined && detail.split(":")[0] !== order) {
      notes.warn("stale-sub-sort", `@HD has SS ${quote(detail)}, which does not start with its SO`);
      tags.delete("SS");
    }
  }

  #contig(tags: Tags): void {
    const name = tags.get("SN");
    if (name !== undefined && this.#isNew("@SQ", name, "duplicate-contig")) {
      const isSound = HEADER_VALUES["@SQ LN"]![0](tags.get("LN") ?? "");
      const length = isSound ? Number(tags.get("LN")) : Infinity;
      const isCircular = tags.get("TP") === "circular";
      this.contigs.push({ name, length, isCircular, isDeclared: true });
    }
    for (const alias of tags.get("AN")?.split(",") ?? []) {
      if (alias) this.#isNew("@SQ", alias, "duplicate-contig");
    }
  }

  #readGroup(tags: Tags): void {
    const [id, platform] = [tags.get("ID"), tags.get("PL") ?? ""];
    if (id !== undefined) this.#isNew("@RG", id, "duplicate-read-group");
    this.#declare("RG", id);
    this.#declare("LB", tags.get("LB"));
    this.#declare("PU", tags.get("PU"));
    if (platform !== platform.toUpperCase() && HEADER_VALUES["@RG PL"]![0](platform)) {
      this.#notes.warn("platform-case", `@RG has PL ${quote(platform)}, expected upper case`);
    }
  }

  #program(tags: Tags): void {
    const [id, previous] = [tags.get("ID"), tags.get("PP")];
    if (id !== undefined) this.#isNew("@PG", id, "duplicate-program");
    this.#declare("PG", id);
    if (previous !== undefined) this.#previous.push({ id, previous, line: this.#notes.line! });
  }

  #declare(tag: string, value: string | undefined): void {
    const values = this.declared.get(tag) ?? new Set();
    this.declared.set(tag, value === undefined ? values : values.add(value));
  }

  #isNew(kind: string, name: string, code: string): boolean {
    const earlier = this.#lineOf.get(kind + name);
    if (earlier === undefined) this.#lineOf.set(kind + name, this.#notes.line!);
    else this.#notes.error(code, `${kind} repeats the name ${quote(name)} of line ${earlier}`);
    return earlier === undefined;
  }
}
