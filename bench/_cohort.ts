// A simulated cohort, as joint calling leaves one: mostly rare variants, with depths and qualities.

import { seededRandom } from "../internal/random.ts";
import { writeLines } from "../io/mod.ts";
import { VcfHeader } from "../vcf/mod.ts";

const CONTIGS = ["chr1", "chr2", "chr3", "chrX"];
const TRANSITIONS: Record<string, string> = { A: "G", G: "A", C: "T", T: "C" };

function headerOf(samples: number): VcfHeader {
  return new VcfHeader({
    version: "4.2",
    dictionary: CONTIGS.map((name) => ({ name, length: 200_000_000 })),
    filters: [
      { id: "PASS", description: "All filters passed" },
      { id: "LowQual", description: "Quality below 100" },
    ],
    infoFields: [
      { id: "AC", number: "A", type: "Integer", description: "Copies of each ALT" },
      { id: "AF", number: "A", type: "Float", description: "Frequency of each ALT" },
      { id: "AN", number: 1, type: "Integer", description: "Copies called" },
      { id: "DB", number: 0, type: "Flag", description: "Known before" },
      { id: "DP", number: 1, type: "Integer", description: "Reads of all samples" },
      { id: "MQ", number: 1, type: "Float", description: "Mapping quality" },
    ],
    formatFields: [
      { id: "GT", number: 1, type: "String", description: "Genotype" },
      { id: "DP", number: 1, type: "Integer", description: "Reads" },
      { id: "GQ", number: 1, type: "Integer", description: "Genotype quality" },
    ],
    samples: Array.from({ length: samples }, (_, i) => `S${String(i + 1).padStart(4, "0")}`),
  });
}

function* linesOf(sites: number, samples: number, seed: number): Generator<string> {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const bases = (length: number): string => Array.from({ length }, () => "ACGT"[below(4)]).join("");
  const alleles = (): string[] => {
    const [ref, kind] = [bases(1), random()];
    const transversion = ("AG".includes(ref) ? "CT" : "AG")[below(2)]!;
    if (kind < 0.06) return [ref + bases(1 + below(6)), ref];
    if (kind < 0.11) return [ref, ref + bases(1 + below(6))];
    if (kind < 0.15) return [ref, TRANSITIONS[ref]!, transversion];
    return [ref, kind < 0.42 ? transversion : TRANSITIONS[ref]!];
  };
  yield headerOf(samples).text.trimEnd();
  const perContig = Math.ceil(sites / CONTIGS.length);
  for (let site = 0, position = 0; site < sites; site++) {
    position = (site % perContig === 0 ? 10_000 : position) + 1 + below(600);
    const [ref, ...alts] = alleles();
    // Each tenfold range of frequencies is as common as the next.
    const frequency = 0.9 * (2 * samples) ** -random();
    const draw = (): number => random() < frequency ? 1 + below(alts.length) : 0;
    const counts = [0, ...alts.map(() => 0)];
    let [columns, depths] = ["", 0];
    for (let sample = 0; sample < samples; sample++) {
      if (random() < 0.01) {
        columns += "\t./.:0:.";
        continue;
      }
      const [a, b, depth] = [draw(), draw(), 15 + below(16) + below(16)];
      counts[a]!++, counts[b]!++, depths += depth;
      const quality = a === b ? Math.min(99, 3 * depth) : 99;
      columns += `\t${Math.min(a, b)}/${Math.max(a, b)}:${depth}:${quality}`;
    }
    const [AN, AC] = [counts.reduce((sum, count) => sum + count), counts.slice(1)];
    const AF = AC.map((count) => Number((count / (AN || 1)).toPrecision(3)));
    const isKnown = random() < 0.3 + 5 * frequency;
    const quality = Number(((AN - counts[0]! + 0.2) * (20 + random() * 400)).toPrecision(5));
    const MQ = (6000 - below(3) * below(1000)) / 100;
    yield [
      CONTIGS[Math.floor(site / perContig)],
      position,
      isKnown ? `rs${1000 + site}` : ".",
      ref,
      alts,
      quality,
      quality < 100 ? "LowQual" : "PASS",
      `AC=${AC};AF=${AF};AN=${AN};${isKnown ? "DB;" : ""}DP=${depths};MQ=${MQ}`,
      `GT:DP:GQ${columns}`,
    ].join("\t");
  }
}

/** Writes a cohort, which is the same for the same seed. */
export async function cohort(
  path: string,
  sites: number,
  samples: number,
  seed = 1,
): Promise<void> {
  await writeLines(path, linesOf(sites, samples, seed));
}
