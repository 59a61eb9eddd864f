import { parseVcf, VcfHeader } from "../../vcf/mod.ts";

/** Turns the spaces of a line into tabs. */
export const tabbed = (line) => line.replaceAll(" ", "\t");

export const HEADER = `##fileformat=VCFv4.3
##source=sim
##contig=<ID=20,length=62435964,assembly=B36,species="Homo sapiens",taxonomy=x>
##INFO=<ID=DP,Number=1,Type=Integer,Description="Depth, in all">
##INFO=<ID=AF,Number=A,Type=Float,Description="Frequency">
##INFO=<ID=DB,Number=0,Type=Flag,Description="Known">
##INFO=<ID=NOTE,Number=1,Type=String,Description="Text">
##INFO=<ID=GENES,Number=.,Type=String,Description="Names">
##FILTER=<ID=q10,Description="Low">
##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">
##FORMAT=<ID=GQ,Number=1,Type=Integer,Description="Quality">
##FORMAT=<ID=HQ,Number=2,Type=Integer,Description="Qualities">
${tabbed("#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c")}
`;

export const LINES = [
  "20 14370 rs1;rs2 G A 29.0 PASS DP=14;AF=0.50;DB GT:GQ:HQ 0|0:48:51,51 1|0:48:51,. 1/1:43:.,.",
  "20 17330 . T A 3 q10;s50 DP=11;AF=0.017 GT:GQ:HQ 0|0:49:58,50 0|1:3:65,3 0/0:41",
  "20 1230237 . T . . . . GT ./. 0 .",
  "21 1234567 micro GTC G,GTCT 50 PASS AF=.,0.9;NEW=x GT:GQ 0/1:35 0/2:17 1/1:40",
].map(tabbed);

export const TEXT = `${HEADER}${LINES.join("\n")}\n`;

/** Returns the record of a line with spaces for tabs, under a header with as many samples. */
export function record(line, version = "4.3") {
  const samples = line.split(" ").slice(9).map((_, i) => `s${i}`);
  return parseVcf(tabbed(line), { header: new VcfHeader(HEADER).with({ version, samples }) })[0];
}
