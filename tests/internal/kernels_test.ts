import assert from "node:assert/strict";
import { wholeWasm as wasm } from "../../internal/kernels.ts";
import { kernels, twins } from "./_kernels.ts";
import { Slabs } from "../../internal/slabs.ts";
import * as slot from "../../internal/slots.ts";
import { check, fc } from "../_support.ts";
import { damage, edits, textFrom } from "../fastq/_arbitraries.ts";
import { latin1, letters } from "../fastq/_ways.ts";
import { positionCases } from "./_position_cases.ts";
import { SAM_CASES } from "./_sam_cases.ts";
import { TRIM_CASES } from "./_trim_cases.ts";

const span = (from, to) =>
  String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, i) => from + i));
const LETTERS = span(65, 90) + span(97, 122);
const ALPHABETS = ["ACGT", "ACGTNacgtn", "A", LETTERS, `${LETTERS}-.*=?_~0123456789`];

// Lengths go round the vector size, and past the 4,080 bytes at which a lane's counter is full.
const length = fc.oneof({ arbitrary: fc.nat(70), weight: 9 }, {
  arbitrary: fc.integer({ min: 4000, max: 9000 }),
  weight: 1,
});
const record = fc.tuple(
  length,
  fc.constantFrom(...ALPHABETS),
  fc.nat(),
  textFrom("r1 \t@\xb5", 0, 40),
  fc.nat(70),
)
  .map(([length, alphabet, seed, header, width]) => ({
    header,
    sequence: letters(length, alphabet, seed),
    quality: letters(length, span(33, 126), seed),
    plus: seed % 3 ? "" : header,
    width,
  }));
const records = fc.array(record, { maxLength: 8 });

/** Lays records out as a batch: its bytes, its offsets and its length. */
function batchOf(records, format = "fastq") {
  let text = "";
  const offsets = new Int32Array(records.length * slot.STRIDE);
  records.forEach(({ header, sequence, quality, plus, width }, i) => {
    [header, sequence, quality, plus].forEach((field, k) => {
      offsets.set([text.length, (text += field).length], i * slot.STRIDE + 2 * k);
    });
    if (format === "fasta") offsets[i * slot.STRIDE + slot.WIDTH] = width;
  });
  return [latin1(text), offsets, records.length];
}

/** Lays records out as FASTQ text, in which some of the marks between fields are wrong or longer. */
function asText(records, slips) {
  let text = "";
  const offsets = new Int32Array(records.length * slot.STRIDE);
  records.forEach(({ header, sequence, quality, plus }, i) => {
    const mark = (k, usual) => {
      const slip = slips.find((slip) => slip % 20 === (5 * i + k) % 20);
      text += slip === undefined ? usual : slip < 20 ? `${usual}x` : `${usual.slice(0, -1)}x`;
    };
    const field = (place, value) =>
      offsets.set([text.length, (text += value).length], i * slot.STRIDE + place);
    mark(0, "@");
    field(slot.HEADER, header);
    mark(1, "\n");
    field(slot.SEQUENCE, sequence);
    mark(2, "\n+");
    offsets.set([0, Math.min(plus.length, 1)], i * slot.STRIDE + slot.PLUS);
    mark(3, "\n");
    field(slot.QUALITY, quality);
    mark(4, "\n");
  });
  return [latin1(text), offsets, records.length];
}

const ERRORS = Array.from({ length: 256 }, (_, byte) => byte && 10 ** ((33 - byte) / 10));
const room = () => new Uint8Array(200_000);
const anyByte = fc.option(fc.tuple(fc.nat(), fc.nat(255)));

function spoiled(text, edits, change) {
  const bytes = latin1(damage(text, edits));
  if (change) bytes[change[0] % bytes.length] = change[1];
  return bytes;
}

/**
 * For each kernel, its random arguments. A formatter may scribble past what it wrote, so `written`
 * tells which argument that is and how much of it counts.
 */
const CASES = {
  ...TRIM_CASES,
  ...SAM_CASES,
  ...positionCases(records, batchOf),
  countTabs: {
    args: fc.tuple(
      fc.nat(700),
      fc.constantFrom("\t", "a\t\x89\b"),
      fc.nat(),
      fc.nat(20),
      fc.nat(20),
    )
      .map(([length, alphabet, seed, from, cut]) => {
        const to = Math.max(0, length - cut);
        return [latin1(letters(length, alphabet, seed)), Math.min(from, to), to];
      }),
  },
  readDiploids: {
    args: fc.tuple(
      fc.array(fc.stringMatching(/^[0-9.][/|][0-9.](:[0-9:]{0,80})?$/), { size: "medium" }),
      anyByte,
    ).map(([columns, change]) => {
      const bytes = latin1(`${columns.join("\t")}\t0/0\t`);
      const size = bytes.length - 4;
      if (change && size > 1) bytes[change[0] % (size - 1)] = change[1];
      return [bytes, size, new Int32Array(400), new Uint8Array(200)];
    }),
  },
  findLineBreak: {
    args: fc.tuple(textFrom("abcdefghijklmnopqrstuvwxyz\t\r\n\x8a", 0, 90), fc.nat(20), fc.nat(20))
      .map(([text, from, cut]) => {
        const to = Math.max(0, text.length - cut);
        return [latin1(text), Math.min(from, to), to];
      }),
  },
  hashFields: {
    args: fc.tuple(records, fc.constantFrom(slot.HEADER, slot.SEQUENCE), fc.integer())
      .map((
        [records, field, seed],
      ) => [...batchOf(records), field, field + 1, seed, new Int32Array(16)]),
  },
  packSequences: {
    args: fc.tuple(records, fc.constantFrom(1, 2)).map(([all, mates]) => [
      ...batchOf(all.slice(all.length % mates)),
      mates,
      room(),
      new Int32Array(8 * slot.STRIDE),
    ]),
    written: (_, size) => [4, size],
  },
  markDrawn: {
    args: fc.tuple(
      fc.int32Array({ minLength: 4, maxLength: 4 }),
      fc.nat(100),
      fc.integer({ min: 1, max: 3 }),
      fc.nat(10),
    ).map(([state, groups, mates, tenths]) => [
      state,
      groups * mates,
      mates,
      tenths / 10,
      new Uint8Array(300),
    ]),
  },
  unmarkErrorProne: {
    // The limit lies near the mean of the first read, where the kernel's estimate cannot decide.
    args: fc.tuple(records, fc.integer({ min: 33, max: 126 }), fc.nat(9), fc.nat(199), fc.nat(9))
      .map(([all, lowest, kinds, off, unmarked]) => {
        const errors = new Float64Array(127 * 256)
          .map((_, pair) => ERRORS[pair % 256] + ERRORS[pair >> 8]);
        const alphabet = span(lowest, Math.min(lowest + kinds, 126));
        const reads = all.map((r) => ({
          ...r,
          quality: letters(r.quality.length, alphabet, r.width),
        }));
        const first = latin1(reads[0]?.quality || "I");
        const mean = first.reduce((sum, byte) => sum + ERRORS[byte], 0) / first.length;
        const marks = new Uint8Array(8).map((_, i) => Number(i !== unmarked));
        return [...batchOf(reads), errors, mean * (0.9005 + off / 1000), marks];
      }),
  },
  keepMarked: {
    args: fc.tuple(records, fc.uint8Array({ minLength: 8, maxLength: 8, max: 1 }), fc.nat(1))
      .map(([all, marks, wanted]) => {
        const [, offsets, count] = batchOf(all);
        return [offsets.map((_, i) => i), count, marks, wanted];
      }),
    written: (_, kept) => [0, kept * slot.STRIDE],
  },
  findForeignBase: {
    args: fc.tuple(records, fc.nat(8), fc.constantFrom(...ALPHABETS)).map(
      ([records, from, letters]) => {
        const [bytes, offsets, count] = batchOf(records);
        const set = new Uint8Array(16);
        for (const byte of latin1(letters)) set[byte & 15] |= 1 << (byte >> 4);
        return [bytes, offsets, Math.min(from, count), count, set];
      },
    ),
  },
  scanFastq: {
    args: fc.tuple(records, fc.constantFrom("\n", "\r\n"), edits, anyByte, fc.nat(12), fc.nat(9))
      .map(([records, end, edits, change, cut, most]) => {
        const text = records.flatMap((r) =>
          [`@${r.header}`, r.sequence, `+${r.plus}`, r.quality, ""].join(end)
        );
        const bytes = spoiled(text.join(""), edits.slice(2), change);
        return [bytes, 0, Math.max(0, bytes.length - cut), new Int32Array(9 * slot.STRIDE), most];
      }),
  },
  joinLines: {
    args: fc.tuple(
      records,
      fc.constantFrom("\n", "\r\n"),
      edits,
      anyByte,
      fc.nat(5),
      fc.nat(20),
      fc.nat(1),
    )
      .map(([records, end, edits, change, cut, at, oneLine]) => {
        const bytes = spoiled(
          records.map((r) => r.sequence + end).join(""),
          edits.slice(2),
          change,
        );
        const to = Math.max(0, bytes.length - cut);
        return [bytes, to, room(), Int32Array.of(Math.min(at, to), at), oneLine];
      }),
    written: (args) => [2, args[3][1]],
  },
  measureFastq: { args: records.map((all) => [batchOf(all)[1], all.length >> 2, all.length]) },
  measureFasta: {
    args: records.map((all) => [batchOf(all, "fasta")[1], all.length >> 2, all.length]),
  },
  isWholeFastq: {
    args: fc.tuple(records, fc.array(fc.nat(40), { maxLength: 1 }), fc.boolean()).map((
      [all, slips, isBare],
    ) => asText(all.map((record) => isBare ? { ...record, plus: "" } : record), slips)),
  },
  formatFastq: {
    args: fc.tuple(records, fc.nat(2)).map(([records, from]) => {
      const [bytes, offsets, count] = batchOf(records);
      return [bytes, offsets, Math.min(from, count), count, room()];
    }),
    written: (_, size) => [4, size],
  },
  formatFasta: {
    args: fc.tuple(records, fc.nat(2), fc.nat(70), fc.nat(1)).map(
      ([records, from, column, open]) => {
        const [bytes, offsets, count] = batchOf(records, "fasta");
        column %= (records[from]?.width || 1) + 1;
        return [bytes, offsets, Math.min(from, count), count, room(), column, open];
      },
    ),
    written: (_, size) => [4, size],
  },
  countBases: {
    args: records.map((all) => [...batchOf(all), new Float64Array(128).fill(2 ** 32, 0, 97)]),
  },
  countQualities: {
    // Up to thirteen kinds that were seen before are looked for alone, and there may then be others.
    args: fc.tuple(records, fc.constantFrom(1, 5, 6, 8, 9, 13, 14, 94), fc.nat(15)).map(
      ([all, kinds, seen]) => {
        const binned = all.map((r) => ({
          ...r,
          quality: letters(r.quality.length, span(33, 32 + kinds), r.width),
        }));
        return [...batchOf(binned), new Float64Array(128).fill(2 ** 32, 33, 33 + seen)];
      },
    ),
  },
  sumWeights: {
    args: fc.tuple(records, fc.constantFrom(slot.SEQUENCE, slot.QUALITY)).map(([all, field]) => {
      // Sixteenths add up exactly in any order.
      const weights = new Float64Array(127 * 256);
      for (let pair = 0; pair < weights.length; pair++) {
        weights[pair] = (pair % 256 + (pair >> 8)) / 16;
      }
      return [...batchOf(all), field, weights, new Float64Array(8)];
    }),
  },
  reverseComplement: {
    args: fc.tuple(records, fc.uint8Array({ minLength: 32, maxLength: 32 }), fc.nat(31))
      .map(([all, entries, flagged]) => {
        const table = entries.map((entry, i) => i === flagged ? entry : entry & 31);
        return [...batchOf(all), table, new Uint8Array(8)];
      }),
  },
  translatePlain: {
    args: fc.tuple(
      fc.nat(400),
      fc.nat(),
      anyByte,
      fc.nat(20),
      fc.nat(20),
      fc.uint8Array({ minLength: 64, maxLength: 64 }),
    )
      .map(([length, seed, change, to, skipped, residues]) => {
        const bytes = spoiled(letters(length + 40, "ACGTUacgtu", seed), [], change);
        return [bytes, to + skipped, bytes.length, to, residues];
      }),
  },
  reverseQualities: { args: records.map((all) => batchOf(all)) },
  markMotif: {
    args: fc.tuple(records, fc.nat(), fc.integer({ min: 1, max: 24 }), fc.nat(20)).map(
      ([all, at, size, marked]) => {
        // Cut from the records, so that it often matches, at times only across two of them.
        const joined = all.map((r) => r.sequence).join("") || "A";
        const motif = joined.slice(at % joined.length).slice(0, size);
        const table = new Uint8Array(motif.length * slot.MOTIF_STRIDE);
        latin1(motif).forEach((byte, i) => {
          table[i * slot.MOTIF_STRIDE + byte] = 1;
          table[i * slot.MOTIF_STRIDE + 128 + (byte & 15)] = 255;
        });
        const marks = new Uint8Array(8).map((_, i) => Number(i === marked));
        return [...batchOf(all), table, motif.length, marks];
      },
    ),
  },
};

Deno.test("kernels are loaded as WebAssembly, and each has a twin and a case here", () => {
  assert.deepEqual(Object.keys(wasm.functions).sort(), Object.keys(twins).sort());
  assert.deepEqual(Object.keys(CASES).sort(), Object.keys(twins).sort());
});

/** Copies an array to the kernels' memory, with bytes behind it that would mislead a careless one. */
function inSlab(slabs, array) {
  const { buffer, byteOffset } = slabs.bytes(array.byteLength + 32).fill(65);
  assert.equal(buffer, wasm.memory);
  const copy = new array.constructor(buffer, byteOffset, array.length);
  copy.set(array);
  return copy;
}

for (const [name, { args, written }] of Object.entries(CASES)) {
  Deno.test(`kernels.${name}() does as WebAssembly what its twin does`, () => {
    const effect = (kernel, args) => {
      const result = kernel(...args);
      const [index, size] = written?.(args, result) ?? [];
      return [result, ...args.map((arg, i) => i === index ? arg.subarray(0, size) : arg)];
    };
    assert.notEqual(kernels[name], twins[name]);
    check(
      fc.property(args, (args) => {
        const slabs = new Slabs();
        try {
          const copied = (copy) => args.map((arg) => typeof arg === "number" ? arg : copy(arg));
          assert.deepEqual(
            effect(kernels[name], copied((array) => inSlab(slabs, array))),
            effect(twins[name], copied((array) => array.slice())),
          );
        } finally {
          slabs.release();
        }
      }),
      200,
    );
  });
}

Deno.test("kernels.scanFastq() and joinLines() class every byte in every place as their twins do", () => {
  const text = `@r1 x\n${"A".repeat(18)}\n+r1 x\n${"I".repeat(18)}\n@r\nA\n+\nI\n`;
  const slabs = new Slabs();
  const [bytes, out, offsets, cursor] = [
    slabs.bytes(text.length),
    slabs.bytes(99),
    slabs.integers(20),
    slabs.integers(2),
  ];
  assert.equal(bytes.buffer, wasm.memory);
  const results = ({ scanFastq, joinLines }) => {
    cursor.set([6, 0]);
    const count = scanFastq(bytes, 0, bytes.length, offsets.fill(0), 2);
    return [count, offsets, joinLines(bytes, bytes.length, out, cursor, 0), cursor].join();
  };
  for (let at = 0; at < text.length; at++) {
    for (let byte = 0; byte < 256; byte++) {
      bytes.set(latin1(text).with(at, byte));
      assert.equal(results(kernels), results(twins), `byte ${byte} at ${at}`);
    }
  }
  slabs.release();
});
