/** What each codon means. Codons are in upper case, with T for U. */
export interface GeneticCode {
  /** NCBI's number for it, as in `/transl_table`. */
  id: number;
  /** NCBI's name for it. */
  name: string;
  /** Each of the 64 codons and its amino acid, or `*` for a stop. */
  codons: Record<string, string>;
  /** The codons that can start a protein, and then stand for M. */
  starts: string[];
  /** The codons that can end a protein. In tables 27, 28 and 31 some have an amino acid too. */
  stops: string[];
}

/** A genetic code of your own. Its codons may be in either case, and have T or U. */
export interface CustomCode {
  /** Each codon's amino acid, or `*` for a stop. A codon that is left out is unknown. */
  codons: Readonly<Record<string, string>>;
  /** The codons that can start a protein. Default: ATG. */
  starts?: readonly string[];
  /** Codons that can end a protein, beside those that stand for `*`. */
  stops?: readonly string[];
}

/** The standard code, with each of a codon's bases running through T, C, A and G. */
const STANDARD = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

type Row = readonly [name: string, starts: string, changes: string, stopsAtTheEnd?: string];

/** Every other code is the standard one with a few codons changed. */
export const NCBI_TABLES: Readonly<Record<number, Row>> = {
  1: ["Standard", "TTG CTG ATG", ""],
  2: ["Vertebrate Mitochondrial", "ATT ATC ATA ATG GTG", "TGA=W ATA=M AGA=* AGG=*"],
  3: ["Yeast Mitochondrial", "ATA ATG GTG", "TGA=W CTT=T CTC=T CTA=T CTG=T ATA=M"],
  4: ["Mold Mitochondrial", "TTA TTG CTG ATT ATC ATA ATG GTG", "TGA=W"],
  5: ["Invertebrate Mitochondrial", "TTG ATT ATC ATA ATG GTG", "TGA=W ATA=M AGA=S AGG=S"],
  6: ["Ciliate Nuclear", "ATG", "TAA=Q TAG=Q"],
  9: ["Echinoderm Mitochondrial", "ATG GTG", "TGA=W AAA=N AGA=S AGG=S"],
  10: ["Euplotid Nuclear", "ATG", "TGA=C"],
  11: ["Bacterial", "TTG CTG ATT ATC ATA ATG GTG", ""],
  12: ["Alternative Yeast Nuclear", "CTG ATG", "CTG=S"],
  13: ["Ascidian Mitochondrial", "TTG ATA ATG GTG", "TGA=W ATA=M AGA=G AGG=G"],
  14: ["Alternative Flatworm Mitochondrial", "ATG", "TAA=Y TGA=W AAA=N AGA=S AGG=S"],
  15: ["Blepharisma Macronuclear", "ATG", "TAG=Q"],
  16: ["Chlorophycean Mitochondrial", "ATG", "TAG=L"],
  21: ["Trematode Mitochondrial", "ATG GTG", "TGA=W ATA=M AAA=N AGA=S AGG=S"],
  22: ["Scenedesmus obliquus Mitochondrial", "ATG", "TCA=* TAG=L"],
  23: ["Thraustochytrium Mitochondrial", "ATT ATG GTG", "TTA=*"],
  24: ["Pterobranchia Mitochondrial", "TTG CTG ATG GTG", "TGA=W AGA=S AGG=K"],
  25: ["Candidate Division SR1", "TTG ATG GTG", "TGA=G"],
  26: ["Pachysolen tannophilus Nuclear", "CTG ATG", "CTG=A"],
  27: ["Karyorelict Nuclear", "ATG", "TAA=Q TAG=Q TGA=W", "TGA"],
  28: ["Condylostoma Nuclear", "ATG", "TAA=Q TAG=Q TGA=W", "TAA TAG TGA"],
  29: ["Mesodinium Nuclear", "ATG", "TAA=Y TAG=Y"],
  30: ["Peritrich Nuclear", "ATG", "TAA=E TAG=E"],
  31: ["Blastocrithidia Nuclear", "ATG", "TAA=E TAG=E TGA=W", "TAA TAG"],
  32: ["Balanophoraceae Plastid", "TTG CTG ATT ATC ATA ATG GTG", "TAG=W"],
  33: ["Cephalodiscidae Mitochondrial", "TTG CTG ATG GTG", "TAA=Y TGA=W AGA=S AGG=K"],
};

/**
 * Returns one of NCBI's genetic codes: 1 to 6, 9 to 16 or 21 to 33. The object is yours to change,
 * and can be given to {@linkcode translate} as its `table`.
 *
 * @example Usage
 * ```ts
 * import { geneticCode } from "@seqs/bio/sequence";
 * import assert from "node:assert/strict";
 *
 * const { name, codons, stops } = geneticCode(2);
 * assert.deepEqual([name, codons.TGA], ["Vertebrate Mitochondrial", "W"]);
 * assert.deepEqual(stops, ["TAA", "TAG", "AGA", "AGG"]);
 * ```
 */
export function geneticCode(id: number): GeneticCode {
  const row = typeof id === "number" ? NCBI_TABLES[id] : undefined;
  if (!row) {
    throw new RangeError(
      `Cannot use table: got ${JSON.stringify(id)}, expected 1 to 6, 9 to 16 or 21 to 33`,
    );
  }
  const [name, starts, changes, stopsAtTheEnd = ""] = row;
  const codons: Record<string, string> = {};
  for (let i = 0; i < 64; i++) {
    codons["TCAG"[i >> 4]! + "TCAG"[i >> 2 & 3] + "TCAG"[i & 3]] = STANDARD[i]!;
  }
  for (const [, codon, residue] of changes.matchAll(/(\w+)=(.)/g)) codons[codon!] = residue!;
  const stops = Object.keys(codons)
    .filter((codon) => codons[codon] === "*" || stopsAtTheEnd.includes(codon));
  return { id, name, codons, starts: starts.split(" "), stops };
}
