/** The keys that need no declaring to be understood (VCF specification, tables 1 and 2, and section 3). */

import type { VcfField } from "./header_lines.ts";

function table(rows: string): ReadonlyMap<string, VcfField> {
  return new Map(
    rows.trim().split(/\s*\n\s*/).flatMap((row) => {
      const [type, count, ...ids] = row.split(" ");
      const number = /\d/.test(count!) ? Number(count) : count;
      return ids.map((id) => [id, { id, number, type } as VcfField]);
    }),
  );
}

export const RESERVED_INFO: ReadonlyMap<string, VcfField> = /* @__PURE__ */ table(`
  Integer 1 AN DP END MQ0 NS
  Integer A AC SVLEN
  Integer R AD ADF ADR
  Integer 4 SB
  Integer . CIPOS CIEND CILEN
  Float 1 BQ MQ
  Float A AF
  String 1 AA SVTYPE
  String A CIGAR
  Flag 0 DB H2 H3 SOMATIC VALIDATED 1000G IMPRECISE NOVEL
`);

export const RESERVED_FORMAT: ReadonlyMap<string, VcfField> = /* @__PURE__ */ table(`
  Integer 1 DP GQ LEN MQ PQ PS
  Integer 2 HQ
  Integer A EC
  Integer R AD ADF ADR
  Integer G PL PP
  Integer P PSO PSQ
  Integer . LAA
  Integer LA LEC
  Integer LR LAD LADF LADR
  Integer LG LPL LPP
  Float G GL GP
  Float LG LGL LGP
  String 1 GT FT
  String P PSL
`);
