/** The types and forms of the predefined tags (SAM optional fields specification, section 1). */

import { isContigName } from "../../region/contig.ts";
import { matching, type Rule } from "./header_values.ts";

export interface StandardTag {
  name: string;
  type: string;
  /** The form of its text. */
  rule: Rule | undefined;
  /** The range of its number. */
  least: number;
  most: number;
}

const NAMES_BY_TYPE = {
  A: "TS",
  i: "AM AS CM CP FI H0 H1 H2 HI IH MN MQ NH NM OP PQ SM TC UQ",
  Z: "BC BQ BZ CB CC CO CQ CR CS CT CY E2 FS LB MC MD MI MM OA OC OQ OX PG PT PU Q2 QT QX R2 RG " +
    "RX SA U2",
  BC: "ML",
  BS: "FZ",
  BI: "CG",
};

// Values can be megabytes long, and a pattern with a repeated group overflows the stack on those.
// So patterns are for one item, and lists are split.
const isCigar = (text: string): boolean =>
  text === "*" || (text !== "" && text.replace(/\d{1,10}[MIDNSHP=X]/g, "") === "");

/** Tests a list in which every item ends with a semicolon. */
const listOf = (isItem: (item: string) => boolean) => (text: string): boolean =>
  text.endsWith(";") && text.slice(0, -1).split(";").every(isItem);

/** Only an original alignment may be unmapped, or lack NM. */
const alignments = (isOriginal: boolean): Rule => [
  listOf((item) => {
    const [, contig, cigar, quality, edits] = /^([^,]+),\d+,[-+],([^,]+),(\d+),(\d*)$/.exec(item) ??
      [];
    if (!contig || !isCigar(cigar!) || +quality! > 255) return false;
    return isOriginal ? contig === "*" || isContigName(contig) : isContigName(contig) && !!edits;
  }),
  "RNAME,POS,strand,CIGAR,MAPQ,NM; for each alignment",
];

const isAnnotation = (text: string): boolean =>
  /^[-+.?];[^;=|]+(;|$)/.test(text) && !/%(?![\da-f]{2})|\||=[^;=]*=|;[;=]/i.test(text);

const CIGAR: Rule = [isCigar, "a CIGAR"];
const BASES = matching(/^(\*|[A-Za-z=.]+)$/, "bases");
const SCORES = matching(/^[!-~]+$/, "scores from ! to ~");

const RULES: Record<string, Rule | undefined> = {
  CC: [(text) => text === "=" || isContigName(text), "a contig or ="],
  CT: [isAnnotation, "strand;type and then any ;key=value"],
  PT: [
    (text) =>
      text.split("|").every((item) => isAnnotation(/^[1-9]\d*;\d+;(.*)/.exec(item)?.[1] ?? "")),
    "start;end;strand;type and then any ;key=value, parted by |",
  ],
  MC: CIGAR,
  OC: CIGAR,
  MD: [
    (text) => /^\d+$/.test(text.replace(/(?<=\d)(?:[A-Z]|\^[A-Z]+)(?=\d)/g, "")),
    "numbers, with a base or ^ and bases between each two",
  ],
  MM: [
    (text) =>
      text === "" ||
      listOf((item) => {
        const [, skips] = /^[ACGTUN][-+](?:[a-zACGTUN]+|\d+)[.?]?([,\d]*)$/.exec(item) ?? [];
        return skips !== undefined && !/^\d|,(?!\d)/.test(skips);
      })(text),
    "a list such as C+m,5,12;",
  ],
  OA: alignments(true),
  SA: alignments(false),
  TS: matching(/^[-+]$/, "+ or -"),
  E2: BASES,
  R2: BASES,
  CQ: SCORES,
  OQ: SCORES,
  Q2: SCORES,
  U2: SCORES,
};

/** What each of these tags has one character for every character of. */
export const AS_LONG_AS: Record<string, string | undefined> = {
  BQ: "SEQ",
  E2: "SEQ",
  OQ: "SEQ",
  U2: "SEQ",
  BZ: "OX",
  CQ: "CS",
  CY: "CR",
  Q2: "R2",
  QT: "BC",
  QX: "RX",
};

/** By the two bytes of their names, the first one low. */
export const STANDARD_TAGS: Map<number, StandardTag> = /* @__PURE__ */ new Map(
  Object.entries(NAMES_BY_TYPE).flatMap(([type, names]) =>
    names.split(" ").map((name): [number, StandardTag] => [
      name.charCodeAt(0) | name.charCodeAt(1) << 8,
      {
        name,
        type,
        rule: RULES[name],
        least: name === "AS" ? -Infinity : 0,
        most: name === "MQ" ? 255 : Infinity,
      },
    ])
  ),
);
