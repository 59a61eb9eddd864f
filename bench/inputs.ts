// Builds the benchmark inputs by repeating real records, from Debian's packages, under new names.

import { readFai } from "../fasta/mod.ts";
import { type FastxRecord, readFastx, writeFastx } from "../fastx/mod.ts";
import { cohort } from "./_cohort.ts";
import { alignedCram } from "./_cram_input.ts";
import { shell } from "./_shell.ts";

export const DATA = "bench/data";

const SEQKIT = "/usr/share/doc/seqkit-examples/tests";

async function* repeated(
  pattern: string,
  isEnough: (records: number, bases: number) => boolean,
): AsyncGenerator<FastxRecord> {
  const originals: FastxRecord[] = [];
  for (const path of (await shell(`ls ${pattern}`)).split("\n")) {
    originals.push(...await Array.fromAsync(readFastx(path, { layout: true })));
  }
  for (let records = 0, bases = 0; !isEnough(records, bases); records++) {
    const record = originals[records % originals.length]!;
    bases += record.sequence.length;
    yield { ...record, id: `${record.id}.${Math.floor(records / originals.length)}` };
  }
}

function byShell(from: string, command: string): (path: string, times: number) => Promise<unknown> {
  return async (path, times) =>
    shell(`${command} < ${await input(from, times)} > ${path}.part && mv ${path}.part ${path}`);
}

/** Makes a copy of the genome with samtools' index, and 100,000 random regions in `PATH.regions`. */
async function indexed(path: string, times: number): Promise<void> {
  await byShell("genome.fa", "cat")(path, times);
  await shell(`samtools faidx ${path}`);
  const entries = await readFai(`${path}.fai`);
  let seed = 1;
  const below = (limit: number): number => (seed = seed * 48271 % (2 ** 31 - 1)) % limit;
  const regions = Array.from({ length: 100_000 }, () => {
    const { name, length } = entries[below(entries.length)]!;
    const start = below(length - 100);
    return `${name}:${start + 1}-${start + 100}\n`;
  });
  await Deno.writeTextFile(`${path}.regions`, regions.join(""));
}

/** Repeats real, sorted alignments. Each copy has contigs of its own, and unplaced reads go last. */
async function aligned(path: string, times: number): Promise<void> {
  const program = String.raw`
    /^@SQ/ { contigs[c++] = $0; next }
    /^@/ { print; next }
    { if ($3 == "*") unplaced[u++] = $0; else placed[p++] = $0 }
    END {
      copies = int(${1e6 * times} / (p + u) + 0.5)
      for (k = 0; k < copies; k++) for (i = 0; i < c; i++) { $0 = contigs[i]; $2 = $2 "." k; print }
      for (k = 0; k < copies; k++) for (i = 0; i < p; i++) {
        $0 = placed[i]; $1 = $1 "." k; $3 = $3 "." k; print
      }
      for (k = 0; k < copies; k++) for (i = 0; i < u; i++) { $0 = unplaced[i]; $1 = $1 "." k; print }
    }`;
  await shell(
    `zcat ${SEQKIT}/../pcs109_5k.sam.gz | awk -F '\\t' -v OFS='\\t' '${program}' | ` +
      `samtools view --no-PG -@2 -b -o ${path}.part && mv ${path}.part ${path}`,
  );
}

const RECIPES: Record<string, (path: string, times: number) => Promise<unknown>> = {
  "short.fq": (path, times) =>
    writeFastx(path, repeated(`${SEQKIT}/Illimina1.8.fq.gz`, (reads) => reads >= 1e6 * times)),
  "long.fq": (path, times) =>
    writeFastx(path, repeated(`${SEQKIT}/pcs109_5k.fq.gz`, (reads) => reads >= 160e3 * times)),
  "genome.fa": (path, times) =>
    writeFastx(
      path,
      repeated("/usr/share/doc/ragout/examples/*/references/*.gz", (_, bases) =>
        bases >= 240e6 * times),
    ),
  // Names of their own, so that other rows' peers find no index that they did not make.
  "indexed.fa": indexed,
  "indexed.bam": async (path, times) => {
    const bam = await input("aligned.bam", times);
    return await shell(`samtools index -@2 ${bam} ${path}.bai && ln ${bam} ${path}`);
  },
  "aligned.bam": aligned,
  "aligned.cram": async (path, times) => alignedCram(path, await input("aligned.bam", times)),
  "shuffled.bam": byShell(
    "aligned.bam",
    `samtools collate --no-PG -@2 -l 6 -O - ${DATA}/collating`,
  ),
  "cohort.vcf.gz": (path, times) => cohort(path, 100_000 * times, 500),
  "short.fq.gz": byShell("short.fq", "gzip"),
  "short.fq.bgz": byShell("short.fq", "bgzip -@2"),
};

/** Returns the path of an input at so many times its usual size, building it if need be. */
export async function input(name: string, times = 1): Promise<string> {
  const path = `${DATA}/${times === 1 ? "" : `x${times}-`}${name}`;
  await Deno.mkdir(DATA, { recursive: true });
  if (!await Deno.stat(path).catch(() => false)) await RECIPES[name]!(path, times);
  return path;
}
