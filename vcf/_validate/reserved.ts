/** The keys that each version of the specification reserves. A version is its last digit: 1 to 5. */

/** What a key's values must be. `Number` is spelt as in the header. */
export interface Definition {
  number: string;
  type: string;
}

export interface Reserved extends Definition {
  /** Whether the specification only shows this definition, so that files may have another. */
  isLoose: boolean;
}

/** Stands for a definition that is missing or broken, and lets any value pass. */
export const ANYTHING: Definition = { number: ".", type: "any" };

/** The first and last version, the type, the number, and the keys. */
type Row = [number, number, string, string, string];

const INFO: Row[] = [
  [1, 5, "Flag", "0", "DB H2 H3 SOMATIC VALIDATED 1000G"],
  [1, 5, "Integer", "1", "AN DP END MQ0 NS"],
  [1, 5, "Integer", "A", "AC"],
  [3, 5, "Integer", "R", "AD ADF ADR"],
  [1, 5, "Float", "1", "BQ"],
  [1, 2, "any", "1", "MQ"],
  [3, 5, "Float", "1", "MQ"],
  [1, 5, "Float", "A", "AF"],
  [1, 5, "String", "1", "AA"],
  [1, 5, "String", "A", "CIGAR"],
  [4, 5, "Flag", "0", "IMPRECISE NOVEL"],
  [4, 5, "Integer", "A", "SVLEN HOMLEN RN"],
  [4, 5, "Integer", ".", "CIPOS CIEND CILEN RUL RB CIRB RUB"],
  [4, 5, "Float", "A", "CN"],
  [4, 5, "Float", ".", "CICN RUC CIRUC"],
  [4, 5, "String", "1", "SVTYPE"],
  [4, 5, "String", "A", "HOMSEQ BKPTID DGVID DBVARID DBRIPID MATEID PARID EVENT EVENTTYPE SVCLAIM"],
  [4, 5, "String", ".", "MEINFO METRANS RUS"],
];

const LOOSE_INFO: Row[] = [
  [3, 5, "Integer", "4", "SB"],
  [1, 3, "Flag", "0", "IMPRECISE NOVEL"],
  [1, 3, "Integer", "1", "CN"],
  [1, 3, "Integer", "2", "CIPOS CIEND CILEN CICN"],
  [1, 3, "Integer", ".", "SVLEN HOMLEN DPADJ CNADJ CICNADJ"],
  [1, 3, "String", "1", "SVTYPE DGVID DBVARID DBRIPID PARID EVENT"],
  [1, 3, "String", "4", "MEINFO METRANS"],
  [1, 3, "String", ".", "HOMSEQ BKPTID MATEID"],
];

const FORMAT: Row[] = [
  [1, 5, "String", "1", "GT FT"],
  [1, 5, "Integer", "1", "DP GQ MQ PQ PS"],
  [1, 5, "Integer", "2", "HQ"],
  [1, 5, "Integer", "A", "EC"],
  [1, 5, "Integer", "G", "PL"],
  [1, 5, "Float", "G", "GL GP"],
  [1, 2, "String", "G", "GLE"],
  [3, 5, "Integer", "R", "AD ADF ADR"],
  [3, 5, "Integer", "G", "PP"],
  [4, 5, "String", "P", "PSL"],
  [4, 5, "Integer", "P", "PSO PSQ"],
  [4, 5, "Integer", "1", "NQ HAP AHAP"],
  [4, 5, "Float", "1", "CN CNQ"],
  [4, 5, "Float", "2", "CICN"],
  [5, 5, "Integer", "1", "LEN"],
  [5, 5, "Integer", ".", "LA LAA"],
  [5, 5, "Integer", "LR", "LAD LADF LADR"],
  [5, 5, "Integer", "LA", "LEC"],
  [5, 5, "Integer", "LG", "LPL LPP"],
  // The table has these as Integer, and the text as the twins of GL and GP, which are Float.
  [5, 5, "any", "LG", "LGL LGP"],
];

const LOOSE_FORMAT: Row[] = [
  [1, 3, "Integer", "1", "CN NQ HAP AHAP"],
  [1, 3, "Float", "1", "CNQ"],
];

const MODIFICATION = /^(DP|AD)?M(\d+[ACGTUN]|5(m|hm|f|ca)C|5(hm|f|ca)U|6mA|8oxoG|XaoN)$/;

export type Column = "INFO" | "FORMAT";

export function reservedOf(column: Column, key: string, version: number): Reserved | undefined {
  const modification = column === "FORMAT" && version >= 5 && MODIFICATION.exec(key);
  if (modification) {
    return { number: "M", type: modification[1] ? "Integer" : "Float", isLoose: false };
  }
  const fits = ([first, last, , , keys]: Row): boolean =>
    first <= version && version <= last && keys.split(" ").includes(key);
  const firm = (column === "INFO" ? INFO : FORMAT).find(fits);
  const row = firm ?? (column === "INFO" ? LOOSE_INFO : LOOSE_FORMAT).find(fits);
  return row && { type: row[2], number: row[3], isLoose: !firm };
}

const COUNT = /^(A[CN]|L?AD[FR]?|DP|END|MQ0|NS|PS|LEN|RN|RU[LCB]|RB)$/;

/** The least and the most that a reserved key's numbers can be, by their meaning. */
export function rangeOf(column: Column, key: string, version: number): [number, number] {
  const reserved = reservedOf(column, key, version);
  if (!reserved) return [-Infinity, Infinity];
  const isShare = key === "AF" || (key === "GP" && version >= 3) ||
    (reserved.number === "M" && reserved.type === "Float");
  if (isShare) return [0, 1];
  return [COUNT.test(key) || reserved.number === "M" ? 0 : -Infinity, Infinity];
}
