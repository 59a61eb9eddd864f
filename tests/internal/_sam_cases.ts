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

export const SAM_CASES = {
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
