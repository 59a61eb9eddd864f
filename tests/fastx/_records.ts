// Records, their text and the forms that operations take, made without the writers under test.

import { readFastx, writeFastx } from "../../fastx/mod.ts";
import { captured, chunked, decode, encode, fc } from "../_support.ts";

export const textOf = (letters, limits) =>
  fc.string({ unit: fc.constantFrom(...letters), ...limits });

const header = {
  id: textOf("ab12:/", { minLength: 1, maxLength: 3 }),
  description: fc.constantFrom("", "1:N:0:ACGT", "2:Y:18:ACGT", "two words", "5 µl"),
};
const plain = (record) => ({ ...record });
const bases = textOf("ACGTACGTacgtNnRY-", { maxLength: 70, size: "max" });

export const contigs = fc.array(fc.record({ ...header, sequence: bases }).map(plain));
export const reads = fc.array(
  bases.chain((sequence) => {
    const limits = { minLength: sequence.length, maxLength: sequence.length };
    const quality = fc.oneof(textOf("!+5?@I~", limits), textOf("?@I", limits));
    return fc.record({ ...header, sequence: fc.constant(sequence), quality }).map(plain);
  }),
);

export function asText(records, width = 0) {
  return records.map(({ id, description, sequence, quality }) => {
    const header = description ? `${id} ${description}` : id;
    if (quality !== undefined) return `@${header}\n${sequence}\n+\n${quality}\n`;
    return `>${header}\n${sequence.replace(new RegExp(`.{1,${width || ""}}`, "g"), "$&\n")}`;
  }).join("");
}

/** Each way to hand over the same records. */
export const FORMS = {
  "a reader": (records) => readFastx(encode(asText(records, 60))),
  "a reader of small chunks": (records) =>
    readFastx(chunked(encode(asText(records)), [37, 1, 70_001])),
  "an array": (records) => records,
  "a stream of records": (records) => ReadableStream.from(records),
  "batches": (records) => readFastx(encode(asText(records))).batches(),
  "reused batches": (records) => readFastx(encode(asText(records))).batches({ reuse: true }),
};

/** Bases that do not repeat, the same for the same length. */
export function basesOf(length, letters = "ACGTacgN") {
  let state = length + 1;
  const next = () => (state = state * 48271 % 2147483647) % letters.length;
  return decode(new Uint8Array(length).map(() => letters.charCodeAt(next())));
}

/** Records of over 256 KiB, which a reader yields in pieces, beside and between short ones. */
export const GENOME = [600_001, 300_000, 7, 0, 70_000, 270_000, 5].map((length, i) => ({
  id: `chr${i}`,
  description: "",
  sequence: basesOf(length),
}));

export async function written(records, options) {
  const blob = await captured((sink) => writeFastx(sink, records, options));
  return await blob.text();
}

export function otherStrand(sequence) {
  return [...sequence].reverse().map((b) => "TGCAtgcaNnYR-"["ACGTacgtNnRY-".indexOf(b)]).join("");
}
