/** Annotations that are copied from the records of another input. */

import { quote } from "../internal/errors.ts";
import { changesOf, infoTexts, lineOfRecord, perAllele, Renumbering } from "./_alleles.ts";
import { type Copy, didYouMean, type Draft, parseCopy } from "./_annotation_columns.ts";
import { faultAt } from "./_sites.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField } from "./header_lines.ts";
import { isReferenceBlock } from "./kind.ts";
import type { VcfRecord } from "./record.ts";
import { fieldOf, hasPercentEncoding } from "./values.ts";

export class FromVariants {
  readonly copies: Copy[];
  /** What the keys that are copied to must be declared as. */
  readonly fields: VcfField[];
  #source: VcfHeader;
  #name: string;

  constructor(source: VcfHeader, columns: readonly string[], name: string) {
    this.#source = source;
    this.#name = name;
    const keys = source.infoFields.map(({ id }) => id);
    this.copies = columns.flatMap((text) => {
      const copy = parseCopy(text);
      return /^\+?INFO$/.test(text) ? keys.map((key) => ({ ...copy, to: key, from: key })) : copy;
    });
    this.fields = this.copies.filter(({ column }) => !column).map(({ to, from }) => {
      const field = fieldOf(source, "INFO", from);
      if (field) return { ...field, id: to };
      throw new RangeError(
        `Cannot copy INFO/${from}: the header of ${name} does not declare it${
          didYouMean(from, keys)
        }`,
      );
    });
  }

  /** Copies from those of `others`, at its position, that share a change. Tells whether any do. */
  apply(draft: Draft, record: VcfRecord, others: readonly VcfRecord[]): boolean {
    if (others.length === 0) return false;
    const changes = changesOf(record);
    const isReal = (alt: string): boolean => alt !== "*" && !isReferenceBlock(alt);
    const matches = others.flatMap((other) => {
      const theirs = changesOf(other);
      const isMatch = changes.some(isReal)
        ? changes.some((change) => isReal(change) && theirs.includes(change))
        : theirs.join() === changes.join() && other.ref.toUpperCase() === record.ref.toUpperCase();
      const line = lineOfRecord(other);
      return isMatch ? { other, theirs, line, info: infoTexts(line) } : [];
    });
    for (const { to, from, column, onlyIfMissing } of this.copies) {
      if (column) {
        const text = matches.map(({ line }) => line.text(column)).find((text) => text !== ".");
        if (text && (!onlyIfMissing || draft.columns[column] === ".")) draft.columns[column] = text;
        continue;
      }
      const givers = matches.filter(({ info }) => info.has(from) && info.get(from) !== ".");
      if (givers.length === 0 || (onlyIfMissing && !draft.lacks(to))) continue;
      const number = perAllele(this.#source, "INFO", from);
      if (!number) {
        draft.info.set(to, this.#recoded(givers[0]!.info.get(from), record.header));
        continue;
      }
      // The first record that knows an allele speaks for it.
      const lists = givers.map(({ other, theirs, info }) => {
        // The alleles that only the other has are put last, where their values can be cut off.
        let count = changes.length + 1;
        const places = theirs.map((change) => changes.indexOf(change) + 1 || count++);
        const values = new Renumbering(places, count).values(info.get(from) ?? "", number);
        if (values) return values;
        const reason = `Cannot copy INFO/${from}: got ${quote(info.get(from) ?? "")}, ` +
          `expected Number=${number} for ${quote(other.alleles.join())}`;
        throw faultAt(other, "invalid-value", reason, this.#name);
      });
      const n = changes.length;
      const length = { A: n, R: n + 1, G: (n + 1) * (n + 2) / 2 }[number];
      const old = draft.info.get(to)?.split(",");
      const values = Array.from({ length }, (_, i) => {
        const text = lists.map((list) => list[i] ?? ".").find((text) => text !== ".");
        return this.#recoded(text, record.header) ?? (old?.length === length ? old[i] : ".");
      });
      if (length > 0) draft.info.set(to, values.join());
    }
    return matches.length > 0;
  }

  /** Text from before version 4.3 may have what later versions would take for an escape. */
  #recoded(text: string | undefined, header: VcfHeader): string | undefined {
    const isNewer = hasPercentEncoding(header) && !hasPercentEncoding(this.#source);
    return isNewer ? text?.replace(/%(?=3[ABD]|2[5C]|0[9AD])/g, "%25") : text;
  }
}
