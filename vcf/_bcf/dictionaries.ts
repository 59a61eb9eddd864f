/**
 * Records name contigs and keys by number: by the `IDX` of their header lines, or else by their
 * order. FILTER, INFO and FORMAT share one numbering, in which PASS is 0 (VCF 4.5, section 6.2).
 */

import { quote } from "../../internal/errors.ts";
import { VcfHeader } from "../header.ts";
import { keyOf, parseField, partsOf, PLAIN_CONTIG } from "../header_lines.ts";
import * as bcf from "./layout.ts";
import { type Entry, Names } from "./names.ts";

const KINDS = ["contig", "FILTER", "INFO", "FORMAT"] as const;
/** Text in quotes, which is to stay, or an `IDX` with one of the commas beside it. */
const IDX = /("(?:[^"\\]|\\.)*")|,\s*IDX=[^,>]*|(?<=<)IDX=[^,>]*,/gs;

/** An `IDX` further than this past the number of lines is damage, and would cost memory. */
const MOST_GAPS = 2 ** 20;

export class Dictionaries {
  readonly contigs: Names = new Names();
  readonly keys: Names = new Names();
  readonly samples: number;
  /** Whether a genotype may start with a phase, as it may from VCF 4.4. */
  readonly hasFirstPhase: boolean;
  /** The header as VCF has it, with no `IDX`. */
  readonly header: VcfHeader;

  /** `isStored` says that the header is from BCF, so that its `IDX` count. Throws a `Fault`. */
  constructor(header: VcfHeader, isStored: boolean) {
    const lines = header.text.split("\n");
    this.keys.add("PASS", 0).FILTER = "";
    for (const [i, line] of lines.entries()) {
      const { kind, name, given } = declarationOf(line) ?? {};
      if (!kind || !name) continue;
      if (name.includes("\t")) throw new bcf.Fault(`the ID ${quote(name)} holds a tab`);
      const names = kind === "contig" ? this.contigs : this.keys;
      const entry = declare(names, name, isStored ? given : undefined, lines.length);
      if (kind !== "contig") entry[kind] ??= parseField(line)!.type;
      if (given !== undefined) lines[i] = withoutIndex(line);
    }
    this.samples = header.samples.length;
    if (this.samples > 0xffffff) throw new bcf.Fault("it has over 2^24 samples");
    this.hasFirstPhase = Number(header.version) >= 4.4;
    this.header = isStored ? new VcfHeader(lines.join("\n")) : header;
  }

  /** The header as it is stored. With `IDX`, a reader that drops a line still numbers the rest. */
  get storedText(): string {
    return this.header.text.replace(/[^\n]+/g, (line) => {
      const { kind, name, given } = declarationOf(line) ?? {};
      if (!kind || !name) return line;
      const { index } = (kind === "contig" ? this.contigs : this.keys).get(name)!;
      const bare = given === undefined ? line : withoutIndex(line);
      return `${bare.trimEnd().replace(/>$/, "")},IDX=${index}>`;
    });
  }

  /** Checks the fields that place the record at `at`, and returns its contig. */
  contigOf(bytes: Uint8Array, at: number): Entry {
    if (bcf.int32(bytes, at + bcf.SHARED_SIZE) >>> 0 < bcf.ID - 8) {
      throw new bcf.Fault("it is too short to be one");
    }
    const contig = this.contigs.entries[bcf.int32(bytes, at + bcf.CONTIG)];
    if (!contig) throw new bcf.Fault("its contig is not in the header");
    const start = bcf.int32(bytes, at + bcf.START);
    if (start < -1 || start === bcf.MOST_INTEGER) {
      throw new bcf.Fault("its position is negative or past 2^31");
    }
    return contig;
  }
}

/** Returns a line's kind, `ID` and `IDX`, if it is of a kind that is numbered. */
function declarationOf(
  line: string,
): { kind: typeof KINDS[number]; name?: string; given?: string } | undefined {
  const plain = PLAIN_CONTIG.exec(line);
  if (plain) return { kind: "contig", name: plain[1], given: plain[3] };
  const kind = line.startsWith("##") && KINDS.find((kind) => kind === keyOf(line));
  if (!kind) return;
  const { ID: name, IDX: given } = partsOf(line);
  return { kind, name, given };
}

function withoutIndex(line: string): string {
  return line.replace(IDX, "$1");
}

function declare(names: Names, name: string, given: string | undefined, lines: number): Entry {
  const known = names.get(name);
  if (given === undefined) return known ?? names.add(name, names.entries.length);
  const index = /^\d+$/.test(given) ? Number(given) : Infinity;
  const fault = (reason: string): Error =>
    new bcf.Fault(`${quote(name)} has the IDX ${quote(given)}, ${reason}`);
  if (index > lines + MOST_GAPS) throw fault("expected its place in the dictionary");
  if (known && known.index !== index) throw fault(`and also ${known.index}`);
  const owner = names.entries[index];
  if (owner && owner !== known) throw fault(`which is that of ${quote(owner.name)}`);
  return known ?? names.add(name, index);
}
