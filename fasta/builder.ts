import { compressionForName } from "../compress/codec.ts";
import { checkInteger, checkOptions, quote } from "../internal/errors.ts";
import { concat } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { writingAll } from "../io/outputs.ts";
import { checkField } from "../io/record_text.ts";
import { toPath } from "../io/source.ts";
import { isContigName } from "../region/contig.ts";
import { writeDict } from "../region/dict.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { buildDict, labelsOf } from "./build_dict.ts";
import { dictPath } from "./companions.ts";
import { writeFai } from "./fai.ts";
import { buildFai } from "./fai_build.ts";
import { buildGzi, writeGzi } from "./gzi.ts";
import { writeFasta } from "./write.ts";

/** Options for {@linkcode FastaBuilder}. */
export interface FastaBuilderOptions {
  /** The assembly of each contig in the dictionary. Default: `"testassembly"`. */
  assembly?: string;
  /** The species of each contig in the dictionary. Default: `"testspecies"`. */
  species?: string;
  /** Bases in a line, or 0 for no wrapping. Default: 80. */
  lineWidth?: number;
}

/** A contig of a {@linkcode FastaBuilder}, which can grow. */
export interface ContigBuilder {
  /** Its name. */
  readonly name: string;
  /** Its bases so far. */
  readonly sequence: string;
  /** Adds bases at its end, by default once. */
  add(bases: string, times?: number): ContigBuilder;
}

/**
 * Makes a small reference for tests, with the companions that tools expect beside it.
 *
 * @example Usage
 * ```ts
 * import { FastaBuilder } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const builder = new FastaBuilder();
 * builder.add("chr10").add("A", 100).add("T", 50);
 *
 * const folder = await Deno.makeTempDir();
 * await builder.write(`${folder}/ref.fa`);
 * assert.equal(await Deno.readTextFile(`${folder}/ref.fa.fai`), "chr10\t150\t7\t80\t81\n");
 * ```
 */
export class FastaBuilder {
  #labels: Omit<FastaBuilderOptions, "lineWidth">;
  #lineWidth: number;
  #contigs = new Map<string, ContigBuilder>();
  #ownLabels = new Map<string, Omit<FastaBuilderOptions, "lineWidth">>();

  /** Makes a builder with no contigs. */
  constructor(options: FastaBuilderOptions = {}) {
    const { assembly = "testassembly", species = "testspecies", lineWidth = 80 } = checkOptions(
      options,
    );
    this.#labels = labelsOf({ assembly, species });
    this.#lineWidth = checkInteger("lineWidth", lineWidth);
  }

  /** Adds an empty contig and returns it. Its name must be new, and one that SAM allows. */
  add(name: string, options: Omit<FastaBuilderOptions, "lineWidth"> = {}): ContigBuilder {
    const refusal = (reason: string): TypeError =>
      new TypeError(`Cannot add the contig ${quote(String(name))}: ${reason}`);
    if (typeof name !== "string" || !isContigName(name)) throw refusal("SAM forbids that name");
    if (this.#contigs.has(name)) throw refusal("an earlier one has that name");
    this.#ownLabels.set(name, labelsOf(options));
    const contig = {
      name,
      sequence: "",
      add(bases: string, times = 1): ContigBuilder {
        checkField({ id: name, sequence: bases }, "sequence", bases, /[^A-Za-z*.=?_~-]/);
        contig.sequence += bases.repeat(checkInteger("times", times));
        return contig;
      },
    };
    this.#contigs.set(name, contig);
    return contig;
  }

  /** Returns a contig that was added. */
  get(name: string): ContigBuilder | undefined {
    return this.#contigs.get(name);
  }

  /**
   * Writes `ref.fa`, `ref.fa.fai` and `ref.dict`, all or none, and returns the dictionary. A name
   * that ends in `.gz` gets BGZF, and a `.gzi` too.
   */
  async write(file: string | URL): Promise<SequenceDictionary> {
    const path = toPath(file);
    if (path === undefined) throw new TypeError(`Cannot write to ${file}: expected a path`);
    const records = Array.from(this.#contigs.values(), ({ name, sequence }) => {
      if (sequence !== "") return { id: name, sequence };
      throw new TypeError(`Cannot write the contig ${quote(name)}: it has no bases`);
    });
    const options = { compression: compressionForName(path), lineWidth: this.#lineWidth };
    const fasta = await bytesOf((to) => writeFasta(to, records, options));
    const fai = await buildFai(fasta, { name: path });
    const { contigs } = await buildDict(fasta, this.#labels);
    const labelled = contigs.map((contig) => ({ ...contig, ...this.#ownLabels.get(contig.name) }));
    const files = new Map([
      [path, fasta],
      [`${path}.fai`, await bytesOf((to) => writeFai(to, fai))],
      [dictPath(path), await bytesOf((to) => writeDict(to, labelled))],
    ]);
    if (options.compression !== "none") {
      const gzi = await buildGzi(fasta);
      files.set(`${path}.gzi`, await bytesOf((to) => writeGzi(to, gzi)));
    }
    await writingAll([...files.keys()], { compression: "none" }, async (sinks) => {
      await Promise.all(Array.from(files.values(), (bytes, i) => sinks[i]!.write(bytes)));
    });
    return new SequenceDictionary(labelled);
  }
}

async function bytesOf(write: (destination: Destination) => Promise<unknown>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  await write({ write: (bytes) => Promise.resolve((parts.push(bytes.slice()), bytes.length)) });
  return concat(parts);
}
