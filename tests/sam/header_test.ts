import assert from "node:assert/strict";
import { SamHeader } from "../../sam/mod.ts";
import { line } from "./_support.ts";

const text = (...lines) => lines.map(line).join("");
const LINES = [
  "@HD SO:queryname VN:1.5 xx:kept",
  "@CO first",
  "@SQ LN:10 SN:a AN:one",
  "@SQ SN:b LN:20 junk",
  "@SQ SN:lengthless",
  "@RG SM:liver ID:g CN:here",
  "@PG ID:bwa PN:bwa VN:0.7 CL:mem",
  "@XY unknown",
];
const header = new SamHeader(text(...LINES));

Deno.test("SamHeader reads its parts, and keeps slightly invalid text as written", () => {
  assert.equal(header.text, text(...LINES));
  assert.deepEqual(header.toObject(), {
    version: "1.5",
    sortOrder: "queryname",
    dictionary: [{ name: "a", length: 10, aliases: ["one"] }, { name: "b", length: 20 }],
    readGroups: [{ id: "g", sample: "liver", tags: { CN: "here" } }],
    programs: [{ id: "bwa", name: "bwa", version: "0.7", commandLine: "mem" }],
    comments: ["first"],
  });
  assert.deepEqual(new SamHeader(header.toObject()).toObject(), header.toObject());
  assert.deepEqual(new SamHeader(header.text.replaceAll("\n", "\r\n\r\n")), header);
  assert.notDeepEqual(new SamHeader(), header);
});

Deno.test("SamHeader.with() rewrites only the lines whose meaning changes", () => {
  const edited = header.with({
    sortOrder: "coordinate",
    readGroups: [...header.readGroups, { id: "h" }],
    programs: undefined,
  });
  const first = "@HD VN:1.5 SO:coordinate xx:kept";
  assert.equal(edited.text, text(first, ...LINES.slice(1, 6), "@RG ID:h", LINES[7]));
  assert.equal(
    new SamHeader({ comments: ["c"], dictionary: [{ name: "a", length: 1 }], groupOrder: "query" })
      .text,
    text("@HD VN:1.6 GO:query", "@SQ SN:a LN:1", "@CO c"),
  );
});

Deno.test("SamHeader refuses what would not read back, or has no one meaning", () => {
  for (
    const changes of [
      { comments: ["a\nb"] },
      { readGroups: [{ id: "a\tb" }] },
      { readGroups: [{ sample: "s" }] },
      { readGroups: [{ id: "a", SM: "s" }] },
      { contigs: [] },
    ]
  ) assert.throws(() => header.with(changes), TypeError);
  for (const lines of [["@CO", "ACGT"], ["@SQ SN:a LN:1", "@SQ SN:a LN:2"]]) {
    assert.throws(() => new SamHeader(text(...lines)), { code: "invalid-header", line: 2 });
  }
});
