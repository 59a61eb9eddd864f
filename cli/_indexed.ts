/** What `index` and `fetch` share: a file that can be sought in, and its format. */

import { detectFormat } from "../io/detect_format.ts";
import type { Format } from "../io/sniff_format.ts";
import { nameOf } from "../io/source.ts";
import type { Job } from "./_job.ts";
import { isStandardInput, regularFile, toSource } from "./_places.ts";
import { UsageError } from "./_usage_error.ts";
import { flagOf } from "./_wording.ts";

const FASTA_NAME = /\.(fa|fas|fasta|fna|ffn|frn|faa)(\.\w+)?$/i;

/** Returns the path or URL that a name stands for. */
export function toSeekable(name: string): string | URL {
  if (!isStandardInput(name)) return toSource(name) as string | URL;
  throw new UsageError("Cannot seek in standard input: name a file");
}

/** Refuses flags that are for another format, since they would be ignored. */
export function refuseFlags<Options>(
  options: Options,
  names: readonly (keyof Options & string)[],
  format: string,
): void {
  const given = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (given) throw new UsageError(`Cannot use ${flagOf(given)} with ${format}`);
}

/** Refuses one `--index` for several inputs. */
export function checkOneIndex({ index }: { index?: string }, inputs: readonly string[]): void {
  if (index === undefined || inputs.length <= 1) return;
  throw new UsageError("Cannot use --index with several inputs: keep each index beside its file");
}

/**
 * Picks the handler for a file's format. BGZF text of no known format is taken for lines, and
 * whatever else cannot be told is left to FASTA's handler, to explain.
 */
export async function handlerFor<Handler>(
  job: Job,
  place: string | URL,
  handlers: { fasta: Handler; lines: Handler } & { [format in Format]?: Handler },
): Promise<Handler> {
  let head: Parameters<typeof detectFormat>[0] = place;
  if (place instanceof URL) {
    const { RandomAccess } = await import("../io/random_access.ts");
    const file = await RandomAccess.open(place, { signal: job.options.signal });
    head = await Promise.resolve(file.read(0, 16 * 1024)).finally(() => file.close());
  } else if (!regularFile(place)) return handlers.fasta;
  const { signal } = job.options;
  const { format, compression } = await detectFormat(head, { signal })
    .catch(() => ({ format: "unknown", compression: "none" }));
  const isText = format === "vcf" || format === "gff" ||
    (format === "sam" && compression === "bgzf");
  if (isText) return handlers.lines;
  if (format === "empty" || format === "unknown") {
    const name = nameOf(place)!;
    const { presetOfName } = await import("../region/tabix_settings.ts");
    const isLines = presetOfName(name) || (compression === "bgzf" && !FASTA_NAME.test(name));
    return isLines ? handlers.lines : handlers.fasta;
  }
  const handler = handlers[format as Format];
  if (handler) return handler;
  const known = Object.keys(handlers).filter((name) => name !== "lines").join(", ").toUpperCase() +
    " or lines in BGZF";
  const advice = format === "sam" ? ". `seqs sam sort FILE -o NEW.bam` makes BAM of it" : "";
  const reason = `Cannot use an index with ${format.toUpperCase()}: expected ${known}${advice}`;
  throw new Error(`${nameOf(place)}: ${reason}`);
}
