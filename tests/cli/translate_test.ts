import { assertFails, assertPrints, workspace } from "./_workspace.ts";

Deno.test("seqs translate follows its flags", async () => {
  using dir = workspace({ "a.fa": ">g one\nGTGNNNTGA\nTAA\n" });
  for (
    const [flags, expected] of [
      ["--table 2 -M --unknown ? --stop .", ">g one\nM?W.\n"],
      [
        "--frame -1,2 -f 1 --trim",
        ">g_frame=-1 one\nLSXH\n>g_frame=2 one\nXXD\n>g_frame=1 one\nV\n",
      ],
      ["-T 4 --cds -F", ">g_frame=1 one\nMXW\n"],
    ]
  ) assertPrints(await dir.seqs(`translate ${flags} a.fa`), expected);
});

Deno.test("seqs translate tells wrong usage from wrong data", async () => {
  using dir = workspace({ "p.fa": ">p\nMSKFKKIPL\n" });
  assertFails(await dir.seqs("translate -T 7 p.fa"), 2, /Cannot use --table: got 7/);
  assertFails(await dir.seqs("translate -f 0 p.fa"), 2, /--frame/);
  assertFails(
    await dir.seqs("translate p.fa"),
    1,
    /p.fa:1: Cannot translate record "p": base 4 is "F"/,
  );
});
