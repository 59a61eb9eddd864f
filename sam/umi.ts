import { umiMarks, umiOf, type UmiOptions } from "../fastq/umi.ts";
import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import type { SamRecord } from "./record.ts";

/** Options for {@linkcode tagUmi}. */
export interface TagUmiOptions extends UmiOptions {
  /** Takes the UMI, and the separator before it, out of the name. */
  strip?: boolean;
}

/**
 * Returns a record with the UMI that ends its name in the `RX` tag. With no UMI there, it returns
 * the record itself, or throws if `strict`. An `RX` that holds another UMI is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { SamRecord, tagUmi } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const record = new SamRecord({ id: "A1:7:FC1:1:1101:10:20:ACGT+TTGA" });
 * const tagged = tagUmi(record, { strip: true });
 * assert.deepEqual([tagged.id, tagged.tag("RX")], ["A1:7:FC1:1:1101:10:20", "ACGT-TTGA"]);
 * ```
 */
export function tagUmi(record: SamRecord, options: TagUmiOptions = {}): SamRecord {
  const { id } = record;
  const umi = umiOf({ id }, checkOptions(options));
  const fault = (reason: string): ParseError =>
    new ParseError("invalid-umi", `Cannot take a UMI from ${quote(id)}: ${reason}`, {
      recordId: id,
    });
  if (umi === undefined) {
    if (options.strict) throw fault("it ends in none");
    return record;
  }
  const old = record.tag("RX") || umi;
  if (old !== umi) throw fault(`its RX tag is ${quote(String(old))}, expected none or ${umi}`);
  if (!options.strip) return record.with({ tags: { RX: umi } });
  // No UMI has a digit, so what follows it can only be the number of a mate.
  const mateNumber = /[/.][1-4]$/.exec(id)?.[0] ?? "";
  const end = id.slice(0, id.length - mateNumber.length).lastIndexOf(umiMarks(options).separator);
  return record.with({ id: id.slice(0, end) + mateNumber, tags: { RX: umi } });
}
