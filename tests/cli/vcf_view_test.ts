import { HEADER, LINES, tabbed, TEXT } from "../vcf/_example.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

Deno.test("seqs vcf view prints the header, the records, or their number", async () => {
  using dir = workspace({ "a.vcf": TEXT, "names.txt": "a\r\nc\r\n" });
  assertPrints(
    await dir.shell("seqs vcf view a.vcf -o b.vcf.gz && seqs vcf view < b.vcf.gz"),
    TEXT,
  );
  assertPrints(await dir.seqs("vcf view -h a.vcf"), HEADER);
  assertPrints(await dir.seqs("vcf view --count -f PASS,. a.vcf"), "3\n");
  assertPrints(
    await dir.seqs("vcf view -H --min-info DP=11 --max-info DP=13 --kind snv,mnv a.vcf"),
    `${LINES[1]}\n`,
  );
  assertPrints(
    await dir.seqs("vcf view -H -I -S ^names.txt --info NEW=x a.vcf"),
    tabbed("21 1234567 micro GTC G,GTCT 50 PASS AF=.,0.9;NEW=x GT:GQ 0/2:17\n"),
  );
});

Deno.test("seqs vcf view says what is wrong", async () => {
  using dir = workspace({ "a.vcf": TEXT, "bad.vcf": TEXT.replace("\t3\t", "\tlow\t") });
  assertFails(await dir.seqs("vcf view --min-info DP a.vcf"), 2, /DP=10/);
  assertFails(await dir.seqs("vcf view --min-quality 5 bad.vcf"), 1, /QUAL.*20:17330/);
  assertFails(await dir.seqs("vcf view -s B a.vcf"), 1, /Did you mean "b"/);
});
