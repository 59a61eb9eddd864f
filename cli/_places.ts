/** What the names on a command line stand for. */

import { compressionForName, withoutCompression } from "../compress/codec.ts";
import { type FileInfo, files, hostProcess, isGranted } from "../internal/host.ts";
import { checkReadable } from "../io/access.ts";
import { BlockingWriter, type Destination } from "../io/destination.ts";
import type { Source } from "../io/source.ts";
import { UsageError } from "./_usage_error.ts";
import { asUsage, forShell } from "./_wording.ts";

export function isStandardInput(name: string): boolean {
  return name === "-" || name === "/dev/stdin";
}

export function isStandardOutput(
  name: string | undefined,
): name is undefined | "-" | "/dev/stdout" {
  return name === undefined || name === "-" || name === "/dev/stdout";
}

export function isUrl(name: string): boolean {
  return /^https?:\/\//i.test(name);
}

const KINDS = {
  sequences: /\.(fast[aq]|f[aq]|f[an]a)$/i,
  alignments: /\.(sam|bam|cram)$/i,
  variants: /\.(g?vcf|bcf)$/i,
};

/** The families of formats, between which no output's name converts. */
export type Kind = keyof typeof KINDS;

export function kindOfName(name: string): Kind | undefined {
  return (Object.keys(KINDS) as Kind[]).find((kind) => KINDS[kind].test(withoutCompression(name)));
}

export function toSource(name: string): Source {
  if (isStandardInput(name)) return { read: (into) => hostProcess().stdin.read(into) };
  return isUrl(name) ? asUsage(() => new URL(name)) : name;
}

export function toDestination(name: string | undefined): Destination {
  return isStandardOutput(name) ? new BlockingWriter(hostProcess().stdout) : name;
}

/** Returns what is known of a regular file, without asking for any permission to find out. */
export function regularFile(path: string): FileInfo | undefined {
  try {
    const info = !isUrl(path) && isGranted("read", path) ? files().info(path) : undefined;
    return info?.kind === "file" ? info : undefined;
  } catch {
    // Whoever opens it reports what is wrong with it.
  }
}

/** Finds a mistyped name among the later inputs now, rather than after hours on the first. */
export async function checkInputs(inputs: readonly string[]): Promise<void> {
  if (inputs.length === 1) return;
  for (const name of inputs) if (!isStandardInput(name) && !isUrl(name)) await checkReadable(name);
}

/** Refuses names that cannot work together, before anything is read or written. */
export function checkPlaces(
  inputs: readonly string[],
  outputs: readonly (string | undefined)[],
): void {
  if (inputs.filter(isStandardInput).length > 1) {
    throw new UsageError("Cannot read standard input twice");
  }
  const refusal = (message: string): Error => new UsageError(forShell(message));
  const identity = (path: string): string =>
    regularFile(path)?.identity || path.replace(/^(\.\/)+/, "");
  const read = new Map(inputs.map((name) => [identity(name === "-" ? "/dev/stdin" : name), name]));
  const written = new Set<string>();
  for (const output of outputs) {
    const name = isStandardOutput(output) ? "/dev/stdout" : output;
    if (name === "/dev/null") continue;
    if (isUrl(name)) throw refusal(`Cannot write to ${name}: an output must be a file`);
    asUsage(() => compressionForName(name));
    const key = identity(name);
    const shown = isStandardOutput(output) ? "standard output" : name;
    if (read.has(key)) {
      throw refusal(
        `Cannot write to ${shown}: it is also the input ${read.get(key)}. Choose another name`,
      );
    }
    if (written.has(key)) throw refusal(`Cannot write two outputs to ${shown}`);
    written.add(key);
  }
}
