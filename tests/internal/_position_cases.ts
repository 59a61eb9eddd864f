import { fc } from "../_support.ts";
import { latin1, letters } from "../fastq/_ways.ts";

const MARKERS = ["AGATCGGAAGAG", "AAAAAAAAAAAA", "GATCGGAAGAGC", "ACACACACACAC"];
const BINS = 600;

export function positionCases(records, batchOf) {
  const read = (sequence) => ({ header: "", sequence, quality: "", plus: "" });
  const piece = fc.constantFrom(
    ...MARKERS,
    "agatcggaagag",
    "AGATCGGAAGA",
    "QGATCGGAAGAG",
    "A",
    "U",
  );
  const marked = fc.array(
    fc.array(piece, { maxLength: 90, size: "max" }).map((pieces) => read(pieces.join(""))),
  );
  // More reads than a lane can count.
  const many = fc.nat(40).map((length) => Array(600).fill(read("A".repeat(length))));
  const binned = fc.tuple(
    fc.constantFrom("J", "#J", "#)-7<AFJ"),
    fc.constantFrom([600, 40], [9, 700]),
    fc.nat(),
  )
    .map(([kinds, [count, longest], seed]) =>
      Array.from({ length: count }, (_, i) => ({
        ...read(""),
        quality: letters((seed + i * 97) % longest, kinds, i),
      }))
    );
  const into = (reads, size) => ({ args: reads.map((r) => [...batchOf(r), new Int32Array(size)]) });
  return {
    countQualitiesByPosition: {
      // What the table has counted before decides which way the kernel takes.
      args: fc.tuple(fc.oneof(records, binned), fc.subarray([..."#)-7<AFJ~"], { minLength: 6 }))
        .map(([reads, known]) => {
          const table = new Int32Array(BINS * 96);
          for (const quality of known) table[quality.charCodeAt(0) - 32] = 1;
          return [...batchOf(reads), table];
        }),
    },
    countBasesByPosition: into(fc.oneof(records, marked, many), BINS * 5),
    countGc: into(records, 8),
    countMeanQualities: {
      args: fc.tuple(records, fc.array(fc.nat(930), { minLength: 8, maxLength: 8 }))
        .map(([reads, tenths]) => {
          const [, offsets, count] = batchOf(reads);
          const errors = Float64Array.from(
            reads,
            (r, i) => r.quality.length / 10 ** (tenths[i] / 100),
          );
          const bounds = Float64Array.from({ length: 95 }, (_, q) => q && 10 ** ((q - 1e-7) / 10));
          return [offsets, count, errors, bounds, new Int32Array(94)];
        }),
    },
    sketchReads: {
      args: records.map((reads) => [
        ...batchOf(reads),
        ...[16, 16, 3 * 4096].map((length) => new Int32Array(length)),
      ]),
    },
    countMarkers: {
      args: fc.tuple(fc.oneof(records, marked), fc.nat(4)).map(([reads, kinds]) => [
        ...batchOf(reads),
        latin1(MARKERS.map((marker) => marker.padEnd(16)).join("")),
        kinds,
        new Int32Array(BINS * 8),
      ]),
    },
  };
}
