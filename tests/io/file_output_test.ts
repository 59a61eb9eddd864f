import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { checkReadable, checkWritable, copy, writeLines } from "../../io/mod.ts";
import { block, blocks, EOF, join, member, noise, same, settle } from "../compress/_fixtures.ts";
import { decode, encode, tempDir } from "../_support.ts";
import { failing, makeFifo } from "./_fixtures.ts";

const text = (path) => Deno.readTextFileSync(path);
const modeOf = (path) => Deno.statSync(path).mode & 0o777;

Deno.test("writeLines compresses by extension, unless told otherwise", async () => {
  using dir = tempDir();
  for (const name of ["a.gz", "a.BGZ"]) {
    await writeLines(new URL(`file://${dir.at(name)}`), []);
    assert.deepEqual(Deno.readFileSync(dir.at(name)), EOF);
  }
  await writeLines(dir.at("a.gz"), ["a"], { compression: "none" });
  assert.equal(text(dir.at("a.gz")), "a\n");
  for (const name of ["a.tar.zst", "a.lzma", "a.bz2", "a.xz", "a.zip", "a.tar.gz"]) {
    await assert.rejects(writeLines(dir.at(name), ["a"]), /not supported/);
  }
  assert.deepEqual(dir.names(), ["a.BGZ", "a.gz"]);
});

Deno.test("writeLines shows the old file until the new one is whole", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("a"), "old\n");
  function* lines() {
    yield "new";
    assert.equal(text(dir.at("a")), "old\n");
  }
  await writeLines(dir.at("a"), lines());
  assert.deepEqual([text(dir.at("a")), dir.names()], ["new\n", ["a"]]);
});

for (const options of [{}, { append: true }, { atomic: false }]) {
  const title = `writeLines with ${JSON.stringify(options)}`;

  Deno.test(`${title} leaves no new file on failure or on abort as it opens`, async () => {
    using dir = tempDir();
    await assert.rejects(writeLines(dir.at("a"), failing(), options), /No more/);
    const aborter = new AbortController();
    const writing = writeLines(dir.at("a"), ["a"], { ...options, signal: aborter.signal });
    aborter.abort();
    await assert.rejects(writing, { name: "AbortError" });
    await settle();
    assert.deepEqual(dir.names(), []);
  });

  Deno.test(`${title} gives a file the mode asked for, or keeps its own`, async () => {
    using dir = tempDir();
    for (const [mode, expected] of [[0o666, 0o666], [0o600, 0o600], [undefined, 0o600]]) {
      await writeLines(dir.at("a"), ["a"], { ...options, mode });
      assert.equal(modeOf(dir.at("a")), expected);
    }
    await assert.rejects(writeLines(dir.at("a"), [], { ...options, mode: -1 }), RangeError);
  });

  Deno.test(`${title} writes through symbolic links`, async () => {
    using dir = tempDir();
    Deno.mkdirSync(dir.at("deep/real"), { recursive: true });
    Deno.symlinkSync("deep/real", dir.at("folder"));
    Deno.symlinkSync("../target", dir.at("deep/real/link"));
    Deno.symlinkSync(dir.at("folder/link"), dir.at("first"));
    await writeLines(dir.at("first"), ["a"], options);
    await writeLines(dir.at("first"), ["b"], options);
    assert.equal(text(dir.at("deep/target")), options.append ? "a\nb\n" : "b\n");
    assert.deepEqual(dir.names(), ["deep", "first", "folder"]);
    assert.ok(Deno.lstatSync(dir.at("first")).isSymlink);
  });

  Deno.test(`${title} says why a path cannot be written`, async () => {
    using dir = tempDir();
    Deno.writeTextFileSync(dir.at("file"), "");
    Deno.symlinkSync("loop", dir.at("loop"));
    const reasons = {
      "": /is a folder/,
      "no/a": /no such/,
      "file/a": /not a folder/,
      loop: /a loop/,
    };
    for (const [name, reason] of Object.entries(reasons)) {
      await assert.rejects(writeLines(dir.at(name), ["a"], options), reason);
    }
    assert.deepEqual(dir.names(), ["file", "loop"]);
  });
}

Deno.test("writeLines leaves the old file as it was on failure", async () => {
  using dir = tempDir();
  for (const [name, old] of [["a", encode("old")], ["a.gz", member("old")]]) {
    Deno.writeFileSync(dir.at(name), old);
    for (const append of [false, true]) {
      await assert.rejects(writeLines(dir.at(name), failing(), { append }), /No more/);
      assert.deepEqual(Deno.readFileSync(dir.at(name)), old);
    }
  }
  assert.deepEqual(dir.names(), ["a", "a.gz"]);
});

Deno.test("writeLines appends on a new line, compressed or not", async () => {
  using dir = tempDir();
  const long = noise(400_000, "ACGT");
  const forms = [
    ["a", (data) => data],
    ["a.gz", (data) => member(data, { level: 1 })],
    ["a.gz", (data) => join(member(data, { level: 1 }), [0, 0])],
    ["a.gz", (data) => join(...blocks(data), EOF, EOF)],
  ];
  for (const [old, joint] of [["", ""], ["x\n", ""], ["x", "\n"], [long, "\n"]]) {
    for (const [name, pack] of forms) {
      const packed = pack(join(old));
      Deno.writeFileSync(dir.at(name), packed);
      await writeLines(dir.at(name), ["new"], { append: true });
      const file = Deno.readFileSync(dir.at(name));
      assert.ok(same(file.subarray(0, packed.length), packed));
      const added = file.subarray(packed.length);
      assert.equal(decode(name === "a" ? added : gunzipSync(added)), `${joint}new\n`);
    }
  }
});

Deno.test("writeLines refuses to append what could not be read back", async () => {
  using dir = tempDir();
  const cases = [
    ["a", member("x\n"), /holds gzip/],
    ["a.gz", encode("x\n"), /holds plain/],
    ["a", join([0xff, 0xfe, 120, 0]), /holds UTF-16/],
    ["a.gz", join(block("x\n"), block("y\n").subarray(0, -3)), /truncated/],
    ["a.gz", join(member("x\n"), "junk"), /not gzip/],
  ];
  for (const [name, old, reason] of cases) {
    Deno.writeFileSync(dir.at(name), old);
    await assert.rejects(writeLines(dir.at(name), ["new"], { append: true }), reason);
    assert.deepEqual(Deno.readFileSync(dir.at(name)), old);
  }
});

Deno.test("copy appends bytes with no line end between", async () => {
  using dir = tempDir();
  for (const part of ["a", "b"]) await copy(encode(part), dir.at("a"), { append: true });
  assert.equal(text(dir.at("a")), "ab");
});

Deno.test("checkReadable and checkWritable give the reason, and change nothing", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("file"), "old");
  Deno.symlinkSync("none/a", dir.at("link"));
  await makeFifo(dir.at("pipe"));
  const cases = [
    ["file", "file"],
    ["pipe", "file"],
    ["", "folder"],
    ["none", "file", /Cannot read .*none: no such file/],
    ["none", "folder", /no such/, /no such/],
    ["none/a", "file", /no such/, /Cannot write .*none\/a: no such/],
    ["link", "file", /no such/, /no such/],
    ["", "file", /is a folder/, /is a folder/],
    ["file", "folder", /not a folder/, /not a folder/],
    ["file", "directory", TypeError, TypeError],
  ];
  for (const [name, kind, ...reasons] of cases) {
    for (const [i, check] of [checkReadable, checkWritable].entries()) {
      const checking = check(dir.at(name), { kind });
      await (reasons[i] ? assert.rejects(checking, reasons[i]) : checking);
    }
  }
  assert.deepEqual([dir.names(), text(dir.at("file"))], [["file", "link", "pipe"], "old"]);
});
