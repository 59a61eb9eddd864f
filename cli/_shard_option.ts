import type { Shard } from "../stats/shard.ts";
import { UsageError } from "./_usage_error.ts";

export const SHARD = {
  shard: {
    type: "string",
    value: "I/N",
    description: "Read only the Ith of N byte ranges, from 1. `merge-stats` joins their --json",
  },
} as const;

export function shardOf(text: string | undefined): Shard | undefined {
  if (text === undefined) return;
  const [, index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count && count <= 1_000_000) return { index, count };
  throw new UsageError(
    `Cannot use --shard: got ${JSON.stringify(text)}, expected I/N such as 1/8, ` +
      "with I from 1 to N and N up to 1000000",
  );
}

/** Only JSON says of itself that it is a part, so elsewhere the name has to. */
export function labelled(file: string, shard: Shard | undefined): string {
  return shard ? `${file} (shard ${shard.index}/${shard.count})` : file;
}
