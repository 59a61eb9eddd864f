// Random records and random damage, for the properties of both formats.

import { fc } from "../_support.ts";

export const textFrom = (alphabet, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength, size: "max" });

export const id = textFrom([..."ab1:/@>+#µ😀", "\udcb5"], 0, 8);
export const description = textFrom("xy=@>+; \té", 0, 8).map((text) => text.replace(/[ \t]+$/, ""));
export const bases = (length) => textFrom("ACGTACGTacgtNU-.*?", length, length);
export const qualities = (length) => textFrom("@@++#;!~IIAC5", length, length);

export const fastaRecord = fc.record(
  { id, description, sequence: fc.nat(70).chain(bases) },
  { noNullPrototype: true },
);

export const fastqRecord = fc.nat(40).chain((length) =>
  fc.record(
    { id, description, sequence: bases(length), quality: qualities(length) },
    { noNullPrototype: true },
  )
);

export const headerOf = ({ id, description }) => description ? `${id} ${description}` : id;
export const chunkSizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 5 });
export const lineEnd = fc.constantFrom("\n", "\r\n", "\r");

/** Each edit drops some bytes at a place and puts others there. */
export const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.constantFrom(0, 0, 1, 1, 5, 30),
    fc.constantFrom(
      "",
      "\n",
      "\r",
      "\n\n",
      " ",
      "@",
      "+",
      ">",
      "#",
      "\n; c\n",
      "7",
      "\0",
      "\ufeff",
    ),
  ),
  { maxLength: 4 },
);

export function damage(text, edits, from = 0, span = text.length + 1) {
  for (const [place, dropped, added] of edits) {
    const at = from + place % span;
    text = text.slice(0, at) + added + text.slice(at + dropped);
  }
  return text;
}
