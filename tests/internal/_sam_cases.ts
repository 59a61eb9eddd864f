import { BamBuilder } from "../../sam/bam_builder.ts";
import { faultOf } from "../../sam/bam_parser.ts";
import { addRecord } from "../../sam/record_fields.ts";
import { gatherNames } from "../../sam/record_names.ts";
import { fc } from "../_support.ts";
import { alignment, HEADER } from "../sam/_support.ts";

/** A stand-in CIGAR, with the true one in its tag. */
const LONG = {
  id: "r",
  cigar: "2S9N",
  sequence: "AC",
  tags: { XA: "x", CG: Uint32Array.of(16, 24) },
};

/** Records, the last of which may have one byte changed, and be cut short. */
export const damagedBam = fc.tuple(
  fc.array(fc.oneof({ arbitrary: alignment, weight: 9 }, fc.constant(LONG)), {
    minLength: 1,
    maxLength: 3,
  }),
  fc.oneof(fc.nat(40), fc.nat()),
  fc.oneof(fc.constantFrom(0, 1, 0x41, 0x42, 0x5a, 0x64, 0x7f, 0x80, 255), fc.nat(255)),
  fc.constantFrom(0, 0, 0, 0, 1),
).map(([records, place, byte, cut]) => {
  const builder = new BamBuilder();
  for (const record of records) addRecord(builder, HEADER, record);
  const { bytes, offsets } = builder.take(HEADER).clone();
  bytes[offsets.at(-1) + place % (bytes.length - offsets.at(-1))] = byte;
  return bytes.slice(0, bytes.length - cut);
});

export const SAM_CASES = {
  scanBam: {
    args: fc.tuple(damagedBam, fc.constantFrom(100, 2 ** 30, 2 ** 30), fc.constantFrom(2, 3, 3))
      .map(([bytes, largest, most]) => {
        return [bytes, bytes.length, 2, largest, new Int32Array(4), new Float64Array(3), 0, most];
      }),
  },
  formatSam: {
    args: fc.tuple(
      fc.array(fc.oneof({ arbitrary: alignment, weight: 9 }, fc.constant(LONG)), { minLength: 1 }),
      fc.tuple(fc.nat(), fc.constantFrom(0, 9, 10, 13, 64, 94, 255)),
      fc.constantFrom(2000, 100_000),
    ).map(([records, [place, byte], room]) => {
      const builder = new BamBuilder();
      for (const record of records) addRecord(builder, HEADER, record);
      const { bytes, offsets, length } = builder.take(HEADER).clone();
      const changed = bytes.with(
        offsets.at(-1) + 4 + place % (bytes.length - offsets.at(-1) - 4),
        byte,
      );
      const used = faultOf(changed, offsets.at(-1), HEADER.dictionary.size) ? bytes : changed;
      const out = new Uint8Array(room);
      const { names } = gatherNames(
        HEADER,
        used,
        offsets.subarray(0, length),
        new Uint8Array(4096),
      );
      return [used, offsets, 0, length, names, out, room, Int32Array.of(3, 0)];
    }),
    written: (args) => [5, args[7][0]],
  },
};
