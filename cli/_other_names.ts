/** Commands that people type from habit with seqkit, samtools and bcftools, and ours for each. */
const OURS = new Map([
  ["view", ["sam view", "vcf view"]],
  ["merge", ["sam merge", "vcf merge"]],
  ["faidx", ["index", "fetch"]],
  ["tabix", ["index", "fetch"]],
  ["bgzip", ["compress"]],
  ["fq2fa", ["convert"]],
  ["fx2tab", ["list"]],
  ["grep", ["filter"]],
  ["rmdup", ["dedupe"]],
  ["subseq", ["fetch", "trim"]],
  ["replace", ["edit"]],
  ["sliding", ["split"]],
  ["mpileup", ["sam pileup"]],
  ["bam2fq", ["sam fastq"]],
  ["query", ["vcf list"]],
  ["vcf query", ["vcf list"]],
  ["version", ["--version"]],
]);

const GROUPS = {
  sam: ["flagstat", "idxstats", "depth", "coverage", "pileup", "sort", "fastq", "clip", "fixmate"],
  vcf: ["concat", "annotate"],
  pair: ["repair", "interleave", "deinterleave"],
};

/** Returns the message for a command line that starts with one of those, or lacks its group. */
export function otherName([first = "", second]: readonly string[]): string | undefined {
  const typed = first === "vcf" ? `vcf ${second}` : first;
  const group = Object.entries(GROUPS).find(([, names]) => names.includes(typed))?.[0];
  const ours = group ? [`${group} ${typed}`] : OURS.get(typed);
  if (!ours) return;
  const choices = ours.map((name) => `"seqs ${name}"`).join(" or ");
  return `Unknown command "${typed}". Did you mean ${choices}?`;
}
