// The page of examples/browser, served by its own command and used as a person would use it.

import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { chromium } from "npm:playwright-core@1.66.1";
import { qcReport, qualityControl } from "../../stats/mod.ts";
import { ROOT, run, tempDir } from "../_support.ts";

const READS = gunzipSync(Deno.readFileSync(`${ROOT}examples/reads.fq.gz`));
const MARKUP = "<img src=x onerror=alert(1)>";

async function serve() {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "examples/browser/serve.js", "0"],
    cwd: ROOT,
    env: { NO_COLOR: "1" },
    stderr: "piped",
  }).spawn();
  let [said, url] = ["", undefined];
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    url = /http:\/\/127\.0\.0\.1:\d+\//.exec(said += text)?.[0];
    if (url) break;
  }
  assert.ok(url, said);
  return { url, [Symbol.asyncDispose]: () => (child.kill(), child.status) };
}

Deno.test("The browser page", { sanitizeOps: false, sanitizeResources: false }, async (t) => {
  using dir = tempDir();
  await using server = await serve();
  await using browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const [requests, mishaps] = [new Set(), []];
  page.context().on("request", (request) => requests.add(`${request.method()} ${request.url()}`));
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("dialog", (dialog) => (mishaps.push(dialog.message()), dialog.dismiss()));
  await page.goto(server.url);

  const report = page.frameLocator("iframe");
  const cancel = page.getByRole("button", { name: "Cancel" });
  const choose = (name, bytes) => {
    Deno.writeFileSync(dir.at(name), bytes);
    return page.getByLabel("Drop FASTQ or FASTA files here").setInputFiles(dir.at(name));
  };
  const outcome = () => page.getByRole("status").filter({ hasNotText: /^Reading/ }).textContent();
  const saved = async () => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Save the report").click(),
    ]);
    return Deno.readTextFile(await download.path());
  };

  const half = READS.length >> 1;
  const members = Buffer.concat([
    gzipSync(READS.subarray(0, half)),
    gzipSync(READS.subarray(half)),
  ]);
  const { bytes: bgzf } = await run("bgzip", [], { stdin: READS });
  for (const [file, bytes] of [["plain.fq", READS], ["two.fq.gz", members], ["b.fq.bgz", bgzf]]) {
    await t.step(`shows and saves the report that Deno makes of ${file}`, async () => {
      await choose(file, bytes);
      assert.equal(await outcome(), "Done.");
      await report.getByRole("heading", { name: file }).waitFor();
      assert.equal(await report.locator("dd").first().textContent(), "500");
      assert.equal(await saved(), await qcReport({ file, ...await qualityControl(bytes) }));
    });
  }

  await t.step("takes dropped files, and shows names with markup as text", async () => {
    const dataTransfer = await page.evaluateHandle((name) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([">a\nACGT\n"], name));
      transfer.items.add(new File([], "empty.fq"));
      return transfer;
    }, MARKUP);
    await page.dispatchEvent("label", "drop", { dataTransfer });
    assert.equal(await outcome(), "Done.");
    await report.getByRole("heading", { name: MARKUP }).waitFor();
    await report.getByText("There are no records.").waitFor();
    assert.equal(await report.locator("img").count(), 0);
  });

  await t.step("takes a drop on the report too, and opens a file from the table", async () => {
    await report.locator("h1").evaluate((heading) => {
      const dataTransfer = new DataTransfer();
      for (const name of "abc") dataTransfer.items.add(new File([">s\nACGT\n"], `${name}.fa`));
      heading.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    });
    await report.getByRole("link", { name: "b.fa" }).click();
    await report.getByRole("heading", { name: "b.fa" }).waitFor();
    assert.equal(await report.locator("details[open]").count(), 1);
  });

  await t.step("fits a phone, with no label outside its plot's card", async () => {
    await page.setViewportSize({ width: 360, height: 640 });
    await choose(`${"long_name_".repeat(12)}.fq`, READS);
    await report.getByRole("heading", { name: /long_name/ }).waitFor();
    const spilt = await report.locator("html").evaluate((root) => ({
      sideways: root.scrollWidth > root.clientWidth,
      labels: [...root.querySelectorAll("text")].filter((text) => {
        const [own, card] = [text, text.closest(".card")].map((box) => box.getBoundingClientRect());
        return own.left < card.left || own.right > card.right || own.bottom > card.bottom;
      }).map((text) => text.textContent),
    }));
    assert.deepEqual(spilt, { sideways: false, labels: [] });
  });

  await t.step("says where a file is broken, quoting its header and name as text", async () => {
    await choose(`${MARKUP}.fq`, Buffer.from("@<b>r1</b>\nACGT\n+\nIII\n"));
    const message = await outcome();
    assert.ok(message.startsWith(`${MARKUP}.fq:4: `), message);
    assert.match(message, /"<b>r1<\/b>": quality length is 3, expected 4/);
    assert.equal(await page.locator("#status *").count(), 0);
    assert.equal(await page.locator("iframe").isVisible(), false);
  });

  await t.step("refuses gzip that is cut short", async () => {
    await choose("cut.fq.gz", members.subarray(0, -100));
    assert.match(await outcome(), /^cut\.fq\.gz.*truncated/);
  });

  await t.step("shows progress, answers Cancel in the midst of the work, and goes on", async () => {
    // 16 GB of reads, which the browser holds as references to one small blob.
    const dataTransfer = await page.evaluateHandle((text) => {
      const part = new Blob([text.repeat(Math.ceil(16e6 / text.length))]);
      const transfer = new DataTransfer();
      transfer.items.add(new File(Array(1000).fill(part), "huge.fq"));
      return transfer;
    }, READS.toString());
    await page.dispatchEvent("label", "drop", { dataTransfer });
    await page.waitForFunction(() => document.querySelector("progress").value > 0);
    const ended = new Promise((resolve) => page.workers().at(-1).once("close", resolve));
    await cancel.click();
    await ended;
    assert.equal(await outcome(), "Cancelled.");
    assert.equal(await cancel.isVisible(), false);
    await choose("plain.fq", READS);
    assert.equal(await outcome(), "Done.");
  });

  await t.step("asks for nothing but its own three files, and throws nothing", () => {
    const own = ["", "page.js", "worker.js"].map((path) => `GET ${server.url}${path}`);
    assert.deepEqual([...requests].filter((request) => !request.includes(" blob:")), own);
    assert.deepEqual(mishaps, []);
  });
});
