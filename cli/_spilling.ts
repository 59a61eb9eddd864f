import { checkWritable } from "../io/access.ts";
import type { OptionValues } from "./_declaration.ts";
import { UsageError } from "./_usage_error.ts";

/** For commands that go to disk when they outgrow memory. */
export const SPILLING = {
  maxMemory: {
    type: "string",
    short: "m",
    value: "SIZE",
    description: "Records to hold in memory, in bytes or with K, M or G, up to 2G (default: 256M)",
  },
  tempFolder: {
    type: "path",
    value: "FOLDER",
    description: "Where the rest goes (default: TMPDIR)",
  },
} as const;

/** Returns the budget in bytes. Checks the folder now, rather than when memory is full. */
export async function spillOptions(
  options: OptionValues<typeof SPILLING>,
): Promise<{ maxMemory: number | undefined }> {
  const { maxMemory: text, tempFolder } = options;
  const [, number, unit] = /^(\d+(?:\.\d+)?)(?:([KMG])i?B?)?$/i.exec(text ?? "") ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** " KMG".indexOf(unit?.toUpperCase() ?? " "));
  if (text !== undefined && !(bytes >= 1 && bytes <= 2 ** 31)) {
    throw new UsageError(
      `Cannot use ${JSON.stringify(text)} for --max-memory: expected a size up to 2G, such as 500M`,
    );
  }
  if (tempFolder !== undefined) await checkWritable(tempFolder, { kind: "folder" });
  return { maxMemory: text === undefined ? undefined : bytes };
}
