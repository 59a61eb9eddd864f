import { UsageError } from "./_usage_error.ts";

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Words a library message for the shell, where options are flags and no name may break the line. */
export function forShell(message: string): string {
  return message
    .replace(/[Tt]he `(\w+)` option/g, (_, option) => flagOf(option))
    .replace(/FASTQ: the input looks like (SAM|BAM|CRAM)$/, "$&. `seqs sam fastq` writes its reads")
    .replace(
      /(FAST[AQ]|SAM): the input looks like [VB]CF$/,
      "$&. `seqs vcf` has the commands for that",
    )
    .replace(
      /VCF: the input looks like (SAM|BAM|CRAM)$/,
      "$&. `seqs sam` has the commands for that",
    )
    .replace(/sort them by name first$/, "$&, with `seqs sam sort -n`")
    .replace(/Repairing pairs puts/, "`seqs pair repair` puts")
    .replace(
      /^Cannot read [^/\s]+:\d[\d,]*(-[\d,]*)?: no such file or folder$/,
      "$&. A region stands where a file should: see --help",
    )
    .replaceAll("\n", "\\x0a");
}

/** Runs library code that checks options, so that what it refuses counts as wrong usage. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (![TypeError, RangeError, SyntaxError].includes((error as Error).constructor as never)) {
      throw error;
    }
    const { message } = error as Error;
    throw new UsageError(forShell(message.replace(/(?<=^Cannot use )\w+(?=:)/, flagOf)));
  }
}
