import { serve } from "../../internal/workers.ts";
import type { UnpackJob, UnpackReply } from "./_pool.ts";
import { unpackAll } from "./block.ts";

serve<UnpackJob>(async ({ blocks, buffer }) => {
  const failed = await unpackAll(blocks, buffer).then(() => undefined, () => blocks);
  return [{ buffer, failed } satisfies UnpackReply, [buffer.buffer]];
});
