import { compressionForName } from "../compress/codec.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { foldName, toFileName } from "../io/file_name.ts";

/** Names the files of samples after patterns with `{sample}`, `{read}` and `{ext}` in them. */
export class SamplePaths {
  #patterns: readonly string[];

  /** `reads` is how many reads a sample gets of each fragment. */
  constructor(output: string | readonly string[], reads: number) {
    const patterns = this.#patterns = [output].flat();
    if (patterns.length !== 1 && patterns.length !== reads) {
      throw new RangeError(
        `Cannot use output: got ${patterns.length} patterns, expected as many as templates, ${reads}`,
      );
    }
    for (const pattern of patterns) {
      compressionForName(pattern);
      if (pattern.includes("{sample}") && !/\{(?!(sample|read|ext)\})\w+\}/.test(pattern)) continue;
      throw new TypeError(
        `Cannot use output: got ${quote(pattern)}, expected a path with {sample} in it, and ` +
          "perhaps {read} and {ext}",
      );
    }
  }

  /** The path for a read such as `R2` or `I1`. Mates with the same path are interleaved there. */
  pathOf(sample: string, read: string, format: "fasta" | "fastq"): string {
    const isIndex = read[0] === "I";
    const pattern = this.#patterns[isIndex ? 0 : Number(read.slice(1)) - 1] ?? this.#patterns[0]!;
    const values: Record<string, string> = {
      sample: toFileName(isIndex && !pattern.includes("{read}") ? `${sample}_${read}` : sample),
      read,
      ext: format === "fasta" ? "fa" : "fq",
    };
    return pattern.replace(/\{(\w+)\}/g, (_, key) => values[key]!);
  }
}

/** Throws if two of the names, the last of which is for unmatched reads, could share a file. */
export function checkSampleNames(names: readonly string[]): void {
  const taken = new Map<string, string>();
  names.forEach((name, i) => {
    const other = taken.get(foldName(name));
    taken.set(foldName(name), name);
    if (other === undefined) return;
    const reason = i === names.length - 1
      ? `Cannot call a sample ${quote(other)}: that name is for the reads that match none. Give ` +
        "them another with the `unmatchedName` option"
      : `Cannot keep samples ${quote(other)} and ${quote(name)} apart: their files would be one ` +
        "on macOS and Windows. Rename one";
    throw new ParseError("sample-name", reason);
  });
}
