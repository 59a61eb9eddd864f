import assert from "node:assert/strict";
import { kernels } from "../internal/_kernels.ts";
import { Slabs } from "../../internal/slabs.ts";
import { endOf, sizeOf } from "../../sam/bam_layout.ts";
import { faultOf } from "../../sam/bam_parser.ts";
import { check, fc } from "../_support.ts";
import { damagedBam } from "../internal/_sam_cases.ts";

Deno.test("kernels.scanBam() passes only records that the full check does, and finds their ends", () => {
  const slabs = new Slabs();
  const [slab, offsets, ends] = [slabs.bytes(), slabs.integers(4), slabs.floats(3)];
  let passed = 0;
  check(
    fc.property(damagedBam, (bytes) => {
      slab.set(bytes);
      for (const lying of [slab, bytes]) {
        const count = kernels.scanBam(lying, bytes.length, 2, 2 ** 30, offsets.fill(0), ends, 0, 3);
        assert.ok(offsets[count] <= bytes.length);
        for (let i = 0; i < count; i++, passed++) {
          assert.equal(faultOf(bytes, offsets[i], 2), undefined);
          assert.equal(offsets[i + 1], offsets[i] + sizeOf(bytes, offsets[i]));
          assert.equal(ends[i], endOf(bytes, offsets[i]));
        }
      }
    }),
    2000,
  );
  slabs.release();
  assert.ok(passed > 2000);
});
