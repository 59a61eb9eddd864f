import assert from "node:assert/strict";
import { qcText } from "../../cli/_qc_text.ts";
import { qcReport, qualityControl } from "../../stats/mod.ts";
import { metric, percent } from "../../stats/report_numbers.ts";
import { check, fc, ROOT, run } from "../_support.ts";
import { checked, checkedFasta } from "./_reads.ts";

const all = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);
const figures = (html) =>
  Object.fromEntries(
    Array.from(html.matchAll(/<dt>(.*?)<\/dt><dd>(.*?)</g), ([, ...pair]) => pair),
  );
const card = (html, title) => html.split("<section").find((part) => part.includes(`<h3>${title}<`));

Deno.test("qcReport() gives the figures and the plots of a worked assembly", async () => {
  const html = await qcReport(await checkedFasta(["GGGGCCAT", "AATN", "AT", "AT"]));
  assert.deepEqual(figures(html), {
    "Sequences": "4",
    "Bases": "16 bp",
    "Mean length": "4 bp",
    "Longest": "8 bp",
    "N50": "8 bp",
    "L50": "1",
    "GC": "37.5%",
    "Unknown (N)": "6.3%",
  });
  assert.deepEqual(all(html, /<h3>(.*?)</g), ["Input 1", "Lengths", "Nx curve", "GC content"]);
});

Deno.test("qcReport() draws qualities where the axes say", async () => {
  const html = await qcReport(await qualityControl(new Blob(["@r\nACG\n+\nI5+\n"])));
  const plot = card(html, "Quality by position");
  // Q40, Q20 and Q10 on an axis from 0 to 40, at 1, 2 and 3 on an axis from 1 to 3.5.
  assert.match(plot, /class="line pen0" d="M0,0L400,500L800,750"/);
  assert.match(plot, /y="50.0%" dy="4">20</);
  assert.match(plot, /x="40.0%" y="100%" dy="18">2</);
});

Deno.test("qcReport() gives mates the same axes, and tells if they are uneven", async () => {
  const mates = [await checked(undefined, 20), await checked(() => ({ sequence: "ACGT" }), 19)];
  const html = await qcReport(mates, { paired: true });
  const [, left, right] = card(html, "Quality by position").split("<figure>");
  assert.deepEqual(all(right, /(<text.*?)<\/text>/g), all(left, /(<text.*?)<\/text>/g));
  assert.match(html, /It has 19 reads, and its mate file 20 reads/);
  assert.doesNotMatch(await qcReport(mates), /mate file/);
});

Deno.test("qcReport() names the odd files of a cohort, and draws the rest in grey", async () => {
  const usual = await checked(undefined, 40);
  const results = Array.from({ length: 10 }, (_, i) => ({ file: `run/s${i}.fq`, ...usual }));
  Object.assign(results[3], await checked((_, bases) => ({ sequence: bases(100, 0.7) }), 40));
  Object.assign(results[7], await checked(undefined, 9));
  const html = await qcReport(results);
  assert.deepEqual(all(card(html, "GC content"), /<\/svg>([^<]+)<\/li>/g), [
    "s3.fq",
    "s7.fq",
    "8 other files",
  ]);
  assert.match(html, /s7\.fq<\/span> It has 900 bp, against a median of 4 kb/);
  assert.equal(all(html, /(class="flagged")/g).length, 2);
  assert.deepEqual(all(html, /href="#(.*?)"/g), all(html, / id="(.*?)"/g));
});

Deno.test("qcReport() names a line that strays from a large cohort, even without a finding", async () => {
  const results = Array(13).fill(await checked(undefined, 40));
  results[4] = await checked(() => ({ quality: "?@".repeat(50) }), 40);
  const html = await qcReport(results);
  assert.equal(figures(html)["Files that are fine"], "13 of 13");
  assert.deepEqual(all(card(html, "Quality by position"), /<\/svg>([^<]+)<\/li>/g), [
    "Input 5",
    "12 other files",
    "Q20",
  ]);
});

Deno.test("qcReport() shows no password or query of a URL", async () => {
  const file = "https://me:secret@example.org/a/r.fq?key=se/cret";
  const html = await qcReport({ file, ...await checkedFasta(["ACGT"]) });
  assert.match(html, /<h3>r\.fq</);
  assert.doesNotMatch(html, /cret/);
});

Deno.test("qcReport() keeps names, titles and saved results as text in every layout", async () => {
  const text = `"'><script>alert(1)<script>\x1b`;
  const result = await checked(() => ({ sequence: "AGATCGGAAGAGC" }), 20);
  for (const adapter of result.adapters) adapter.name = text;
  Object.assign(result.estimates.overrepresented[0], { sequence: text, adapter: text });
  for (const count of [1, 2, 3, 7]) {
    const html = await qcReport(Array(count).fill({ ...result, file: text }), { title: text });
    assert.doesNotMatch(html, /<script|"'|https?:|url\(/i);
    assert.match(html, /<h3>[^<]*script&#62;\\x1b<\/h3>/);
  }
});

Deno.test("A report of any mix of files holds no NaN and draws inside its plots", () => {
  const file = fc.tuple(
    fc.boolean(),
    fc.constantFrom("ACGTN", "G", "N", "ACGU", "MKLEQ", "-"),
    fc.array(fc.constantFrom(0, 1, 2, 30, 151, 1001, 5000), { maxLength: 4 }),
  );
  return check(
    fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 7 }), async (files) => {
      const results = await Promise.all(files.map(([isFasta, letters, lengths]) => {
        const sequences = lengths.map((length) => "".padEnd(length, letters));
        return isFasta
          ? checkedFasta(sequences)
          : checked((i) => ({ sequence: sequences[i] }), lengths.length);
      }));
      const html = await qcReport(results);

      const text = html + qcText(results).join("\n");
      assert.equal(/(NaN|Infinity|undefined|null|false).{0,80}/.exec(text)?.[0], undefined);
      const places = all(html, / d="(.*?)"/g).flatMap((path) => all(path, /(-?\d+)/g));
      assert.deepEqual(places.filter((place) => place < 0 || place > 1000), []);
    }),
    20,
  );
});

Deno.test("qcReport() refuses no results, and half a pair", async () => {
  await assert.rejects(qcReport([]), /^RangeError: Cannot report on 0 results/);
  await assert.rejects(qcReport(await checkedFasta([]), { paired: true }), /Cannot pair 1 result:/);
});

Deno.test("Numbers are never rounded to none, to all or to 1000 of a unit", () => {
  assert.deepEqual([0, 1e-6, 0.5, 0.99999, 1].map(percent), [
    "0%",
    "<0.1%",
    "50.0%",
    ">99.9%",
    "100%",
  ]);
  assert.deepEqual(
    [0, 999, 999_999, 4_639_675, 2 ** 40].map((value) => metric(value, "b")),
    ["0 bp", "999 bp", "1 Mb", "4.64 Mb", "1.1 Tb"],
  );
});

Deno.test("The plotting packages are reached only through import()", async () => {
  const { stdout } = await run(Deno.execPath(), ["info", "--json", "mod.ts"], { cwd: ROOT });
  const { roots, modules } = JSON.parse(stdout);
  const reached = (follows) => {
    const found = new Set(roots);
    for (const from of found) {
      const { dependencies = [] } = modules.find(({ specifier }) => specifier === from) ?? {};
      for (const to of dependencies) if (to.code && follows(to)) found.add(to.code.specifier);
    }
    return [...found].filter((specifier) => specifier.includes("d3-"));
  };
  assert.equal(reached(() => true).length, 2);
  assert.deepEqual(reached(({ isDynamic }) => !isDynamic), []);
});
