/** FORMAT and the samples of a merged record. */

import { quote } from "../internal/errors.ts";
import { type Member, moved, numberOf } from "./_merge_site.ts";
import { faultAt } from "./_sites.ts";
import type { VcfHeader } from "./header.ts";
import { FORMAT, SAMPLES } from "./line.ts";
import type { LineBuilder } from "./line_builder.ts";

/** Adds the columns after INFO. `absent` is the allele of a sample whose input has no record. */
export function addSamples(
  builder: LineBuilder,
  members: Member[],
  headers: readonly VcfHeader[],
  absent: "." | "0",
): void {
  const formats = members.map(({ line }) => line.list(FORMAT, ":"));
  const named = new Set(formats.flat());
  const keys = [...new Set([...["GT", "LAA"].filter((key) => named.has(key)), ...named])];
  builder.addText(`\t${keys.join(":") || "."}`);
  let ploidy: number | undefined;
  const genotypeOf = (allele: string): string => {
    ploidy ??= Math.max(1, ...members.map(({ record }) => record.genotypeArrays().ploidy));
    return new Array(ploidy).fill(allele).join("/");
  };
  let next = 0;
  headers.forEach(({ samples }, input) => {
    const own = formats[next]!;
    const member = members[next]?.input === input ? members[next++] : undefined;
    if (samples.length === 0) return;
    if (!member) {
      const column = keys.map((key) => key === "GT" ? genotypeOf(absent) : ".").join(":") || ".";
      builder.addText(`\t${column}`.repeat(samples.length));
    } else if (member.renumbering.isIdentity && own.join() === keys.join()) {
      const { bytes, starts, end } = member.line;
      builder.add(bytes, starts[SAMPLES]! - 1, end);
    } else {
      const rewriters = keys.map((key) => rewriter(key, own, member, members));
      let text = "";
      member.line.samples().forEach((column, sample) => {
        const fields = column.split(":");
        text += `\t${joined(rewriters.map((rewrite) => rewrite(fields, sample)), ":")}`;
      });
      builder.addText(text);
    }
  });
}

/** For lists this short, it is faster than `join`. An empty one is missing. */
function joined(items: string[], separator: string): string {
  let text = items[0] ?? ".";
  for (let i = 1; i < items.length; i++) text += separator + items[i];
  return text;
}

/** Returns what makes the merged text of one key from the fields of a sample. */
function rewriter(
  key: string,
  own: string[],
  member: Member,
  members: Member[],
): (fields: string[], sample: number) => string {
  const { renumbering, record, source } = member;
  const place = own.indexOf(key);
  const number = numberOf(members, "FORMAT", key);
  const name = (sample: number): string => `FORMAT/${key} of ${record.header.samples[sample]}`;
  if (place < 0) return () => ".";
  if (!renumbering.isIdentity && (key === "GT" || key === "LAA")) {
    const known = new Map<string, string>();
    return (fields, sample) => {
      const old = fields[place] ?? ".";
      const text = known.get(old) ?? renumbering.indexes(old);
      if (text !== undefined) return known.set(old, text), text;
      const reason = `Cannot merge ${name(sample)}: got ${quote(old)}, ` +
        `expected alleles up to ${renumbering.alts.length}`;
      throw faultAt(record, "invalid-genotype", reason, source);
    };
  }
  if (renumbering.isIdentity || !number) return (fields) => fields[place] ?? ".";
  const genotype = number === "G" ? own.indexOf("GT") : -1;
  return (fields, sample) => {
    const text = fields[place] || ".";
    if (text === ".") return text;
    const called = fields[genotype] ?? ".";
    const ploidy = called === "." ? undefined : called.match(/[\d.]+/g)?.length;
    const values = renumbering.values(text, number, ploidy) ??
      moved(member, name(sample), text, number, ploidy);
    return joined(values, ",");
  };
}
