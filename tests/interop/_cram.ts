// samtools on CRAM, kept from looking for references anywhere but where it is told.

import assert from "node:assert/strict";
import { run } from "../_support.ts";

export async function samtools(dir, ...args) {
  Deno.mkdirSync(dir.at("none"), { recursive: true });
  const env = { REF_PATH: `${dir.at("none")}/%s`, REF_CACHE: `${dir.at("none")}/%s` };
  const { code, stdout, stderr } = await run("samtools", args, { env });
  assert.equal(code, 0, stderr);
  return stdout;
}

/** Prints records without the `MD` and `NM` that samtools would add. */
export const viewCram = (dir, reference, ...args) =>
  samtools(
    dir,
    ...["view", "--no-PG", "--input-fmt-option", "decode_md=0"],
    ...reference ? ["-T", reference] : [],
    ...args,
  );
