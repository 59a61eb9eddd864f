import { committing } from "../../io/output.ts";
import { CramEncoder } from "../../sam/_cram/write/encoder.ts";
import { openSamOutput } from "../../sam/encoder.ts";
import { toSamReader } from "../../sam/operation.ts";

/** Drives the encoder as `writeSam` does. */
export async function writeCram(destination, records, options = {}) {
  const reader = toSamReader(records, options.header);
  const sink = await openSamOutput(destination, { ...options, format: "cram" });
  await committing(sink, async () => {
    const encoder = await CramEncoder.start(sink, await reader.header(), options);
    await reader.drain((batch) => encoder.write(batch));
    await encoder.finish();
  }).finally(() => reader.close());
}
