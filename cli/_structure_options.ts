import { ReadStructure } from "../fastq/read_structure.ts";
import { UsageError } from "./_usage_error.ts";

/** For commands that cut reads by their structure. */
export const CUTTING = {
  readStructure: {
    type: "string",
    value: "STRUCTURE",
    multiple: true,
    description: "What the bases are, such as 8B6M+T. Give one for each mate (default: +T)",
  },
  tag: { type: "boolean", description: "Put UMIs and barcodes in SAM tags such as RX:Z:, not IDs" },
  separator: {
    type: "string",
    value: "TEXT",
    description: "What stands before a UMI in an ID (default: a colon)",
  },
  joiner: {
    type: "string",
    value: "TEXT",
    description: "What stands between two UMIs in an ID (default: +)",
  },
} as const;

/** Parses the values of `--read-structure`, each of which may list several. */
export function readStructures(values: readonly string[]): ReadStructure[] | undefined {
  if (values.length === 0) return;
  try {
    return values.flatMap((value) => value.trim().split(/\s*,\s*|\s+/))
      .map((text) => new ReadStructure(text));
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** How many reads come of some mates, of which those without a structure are all template. */
export function countTemplates(structures: ReadStructure[] | undefined, mates: number): number {
  return (structures ?? []).reduce((sum, one) => sum + one.segmentsOf("T").length - 1, mates);
}
