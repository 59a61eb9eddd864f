import { checkOptions, quote } from "../internal/errors.ts";
import { detached } from "../internal/text.ts";
import type { Source } from "../io/source.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { type Report, type Rules, validateLines } from "./_validate_lines.ts";
import { GFF, type GffRecord, GTF } from "./gff_record.ts";

/**
 * Checks GFF3 to its end: its columns, escapes, IDs, parents and sequence regions. Types are not
 * held against an ontology, and the sequences after `##FASTA` are not checked.
 *
 * @example Usage
 * ```ts
 * import { validateGff } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual((await validateGff("examples/genes.gff3")).findings, []);
 * ```
 */
export function validateGff(
  source: Source,
  options: ValidateOptions = {},
): Promise<ValidationReport> {
  return validateLines<GffRecord>(
    GFF,
    source,
    checkOptions(options),
    (report) => new GffRules(report),
  );
}

/**
 * Checks GTF to its end: its columns, and that each transcript has its IDs and one strand.
 *
 * @example Usage
 * ```ts
 * import { validateGtf } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const { counts } = await validateGtf(new Blob(['a\t.\texon\t1\t9\t.\t+\t.\tgene_id "g";\n']));
 * assert.deepEqual(counts, { "missing-attribute": 1 });
 * ```
 */
export function validateGtf(
  source: Source,
  options: ValidateOptions = {},
): Promise<ValidationReport> {
  return validateLines<GffRecord>(GTF, source, checkOptions(options), (report) => {
    const strands = new Map<string, string>();
    return {
      record(record) {
        const { type, contig, strand, attributes } = record;
        checkPhase(record, report);
        for (const key of type === "gene" ? ["gene_id"] : ["gene_id", "transcript_id"]) {
          if (attributes[key]?.length) continue;
          report("error", "missing-attribute", `The ${quote(type)} feature has no ${key}`);
        }
        const id = attributes.transcript_id?.[0];
        if (!id) return;
        const key = `${contig}\t${id}`;
        if (!strands.has(key)) strands.set(detached(key), strand);
        if (strands.get(key) === strand) return;
        report(
          "warning",
          "invalid-strand",
          `The transcript ${quote(id)} has features on two strands`,
        );
      },
    };
  });
}

function checkPhase({ type, phase }: GffRecord, report: Report): void {
  if (type === "CDS" && phase === undefined) {
    report("error", "invalid-phase", "The CDS has no phase");
  }
}

class GffRules implements Rules<GffRecord> {
  #report: Report;
  #hasBegun = false;
  #regions = new Map<string, [first: number, last: number]>();
  #circular = new Set<string>();
  #features = new Map<string, { type: string; line: number; parents: string[] }>();
  /** The line that first named each parent that has not come yet. */
  #awaited = new Map<string, number>();

  constructor(report: Report) {
    this.#report = report;
  }

  comment = (text: string): void => {
    this.#begin(text);
    // No feature after this mark belongs with one before it.
    if (text.trim() === "###") this.#checkAwaited();
    if (!text.startsWith("##sequence-region")) return;
    const [, name, first, last] = /^\S+\s+(\S+)\s+(\d+)\s+(\d+)\s*$/.exec(text) ?? [];
    if (name === undefined) {
      this.#report(
        "error",
        "invalid-directive",
        `Got ${quote(text)}, expected a name, a start and an end`,
      );
    } else if (this.#regions.has(name)) {
      this.#report(
        "error",
        "invalid-directive",
        `The contig ${quote(name)} has a sequence region already`,
      );
    } else this.#regions.set(name, [Number(first), Number(last)]);
  };

  #begin(text: string): void {
    if (!this.#hasBegun && !/^##gff-version\s+3(?:\.\d+){0,2}\s*$/.test(text)) {
      this.#report("error", "version", 'The file does not start with "##gff-version 3"');
    }
    this.#hasBegun = true;
  }

  record(record: GffRecord, text: string, line: number): void {
    const { contig, start, end, attributes } = record;
    const report = this.#report;
    this.#begin(text);
    checkPhase(record, report);
    if (/%(?![\da-f]{2})/i.test(text)) {
      report("warning", "invalid-escape", "A % starts no escape: write %25");
    }
    for (const [key, values] of Object.entries(attributes)) {
      if (values.length === 0) {
        report("error", "invalid-attributes", `${quote(key)} has no = and no value`);
      }
    }
    if (attributes.Is_circular?.[0] === "true") this.#circular.add(contig);
    const [first, last] = this.#regions.get(contig) ?? [1, Infinity];
    if (start + 1 < first || (end > last && !this.#circular.has(contig))) {
      const expected = `expected within its sequence region, ${first} to ${last}`;
      report("error", "invalid-position", `The feature is ${start + 1} to ${end}, ${expected}`);
    }
    if (attributes.Target?.some((target) => !/^\S+ \d+ \d+(?: [-+])?$/.test(target))) {
      report(
        "warning",
        "invalid-attributes",
        "The Target is not a name, a start, an end and maybe a strand",
      );
    }
    this.#link(record, line);
  }

  #link({ type, attributes: { ID: ids = [], Parent = [] } }: GffRecord, line: number): void {
    const parents = Parent.map(detached);
    for (const parent of parents) {
      if (!this.#features.has(parent) && !this.#awaited.has(parent)) {
        this.#awaited.set(parent, line);
      }
    }
    if (ids.length > 1) {
      this.#report("error", "invalid-attributes", `Got ${ids.length} IDs, expected one`);
    }
    const [id] = ids;
    if (id === undefined) return;
    const earlier = this.#features.get(id);
    // Lines that share an ID are the parts of one feature.
    if (earlier && earlier.type !== type) {
      const message = `The ID ${quote(id)} is that of the ${
        quote(earlier.type)
      } on line ${earlier.line}`;
      this.#report("error", "duplicate-id", message);
    }
    if (earlier) return;
    this.#features.set(detached(id), { type: detached(type), line, parents });
    // Only a feature that was named before it came can close a circle.
    if (!this.#awaited.delete(id)) return;
    const ancestors = new Set(parents);
    for (const ancestor of ancestors) {
      for (const parent of this.#features.get(ancestor)?.parents ?? []) ancestors.add(parent);
    }
    if (ancestors.has(id)) {
      this.#report("error", "invalid-parent", `${quote(id)} is its own ancestor`);
    }
  }

  #checkAwaited(): void {
    for (const [id, line] of this.#awaited) {
      this.#report(
        "error",
        "invalid-parent",
        `The parent ${quote(id)} is the ID of no feature`,
        line,
      );
    }
    this.#awaited.clear();
  }

  end(): void {
    this.#checkAwaited();
  }
}
