import { compressionForName } from "../compress/codec.ts";
import { quote } from "../internal/errors.ts";
import type { Batch } from "../io/batch.ts";
import { foldName, toFileName } from "../io/file_name.ts";
import { Template } from "./_template.ts";
import type { SplitOptions } from "./split_options.ts";

/** Names the files of the parts that records are split into. */
export class PartPaths {
  #templates: Template<"part" | "id" | "read" | "ext">[];
  #digits: number;
  #mates: number;
  /** Kept only if IDs alone tell the files apart. */
  #taken: Map<string, string> | undefined;

  constructor({ output, each, parts = 1 }: SplitOptions, mates: number) {
    const patterns = [output].flat();
    if (patterns.length !== 1 && patterns.length !== mates) {
      throw new RangeError(
        `Cannot use output: got ${patterns.length} patterns, expected one, or one for each mate`,
      );
    }
    this.#templates = patterns.map((pattern) => {
      const keys = ["part", ...each ? ["id"] as const : [], "read", "ext"] as const;
      const template = new Template("output", pattern, keys);
      compressionForName(pattern);
      if (template.has("part")) return template;
      this.#taken = new Map();
      if (template.has("id")) return template;
      const field = each ? "{id} or {part}" : "{part}";
      throw new TypeError(`Cannot use output: got ${quote(pattern)}, expected ${field} in it`);
    });
    this.#digits = Math.max(3, String(parts).length);
    this.#mates = mates;
  }

  /** Returns a path for each mate, of a part counted from 1. Those with the same path share it. */
  of(part: number, format: "fasta" | "fastq", id = ""): string[] {
    const ext = format === "fasta" ? "fa" : "fq";
    return Array.from({ length: this.#mates }, (_, mate) => {
      const template = this.#templates[mate] ?? this.#templates[0]!;
      return template.fill({ part, id: toFileName(id), read: `R${mate + 1}`, ext }, this.#digits);
    });
  }

  /** Returns the ID that names a record's file, or throws if it cannot have one to itself. */
  claim(batch: Batch, index: number): string {
    const id = this.#mates > 1 ? batch.id(index).replace(/\/1$/, "") : batch.id(index);
    if (!this.#taken) return id;
    const other = this.#taken.get(foldName(id));
    this.#taken.set(foldName(id), id);
    if (id !== "" && other === undefined) return id;
    const fault = id === ""
      ? "it has no ID"
      : other === id
      ? "an earlier record has that ID"
      : `its file and that of ${quote(other!)} would be one on macOS and Windows`;
    const reason = `Cannot name a file after record ${quote(id)}: ${fault}. Rename the records, ` +
      "or put {part} in the output's name";
    throw batch.error(index, "file-name", reason);
  }
}
