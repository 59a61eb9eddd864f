import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { FileSet } from "../../io/file_set.ts";
import { check, encode, fc, tempDir } from "../_support.ts";

Deno.test("FileSet gives each file its bytes in order, with little memory and many files", async () => {
  const write = fc.tuple(fc.nat(99), fc.oneof(fc.nat(9000), fc.constant(300_000)));
  const writes = fc.array(write, { minLength: 100, maxLength: 150 });
  await check(
    fc.asyncProperty(writes, fc.constantFrom(1, 50_000), async (writes, maxMemory) => {
      using dir = tempDir();
      const names = Array.from({ length: 100 }, (_, i) => i % 5 ? `${i}` : `${i}.gz`);
      const expected = names.map(() => "");
      await FileSet.writing({ maxMemory, level: 1 }, async (set) => {
        const files = names.map((name) => set.add(dir.at(name)));
        for (const [turn, [file, size]] of writes.entries()) {
          const text = "".padEnd(size, `${turn},`);
          expected[file] += text;
          set.write(files[file], encode(text));
          await set.drain();
        }
      });
      assert.deepEqual(dir.names(), names.toSorted());
      names.forEach((name, i) => {
        const bytes = Deno.readFileSync(dir.at(name));
        assert.ok(
          new TextDecoder().decode(i % 5 ? bytes : gunzipSync(bytes)) === expected[i],
          name,
        );
      });
    }),
    4,
  );
});

Deno.test("FileSet writes through a link, and keeps the mode of a file it replaces", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("target"), "old", { mode: 0o640 });
  Deno.symlinkSync("target", dir.at("link"));
  await FileSet.writing({}, (set) => set.write(set.add(dir.at("link")), encode("new")));
  assert.deepEqual(dir.names(), ["link", "target"]);
  assert.equal(Deno.readTextFileSync(dir.at("target")), "new");
  assert.equal(Deno.statSync(dir.at("target")).mode & 0o777, 0o640);
});

Deno.test("FileSet puts the old files back if a later one cannot be named", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("a"), "old");
  const writing = FileSet.writing({}, (set) => {
    for (const name of "abc") set.write(set.add(dir.at(name)), encode("new"));
    Deno.mkdirSync(dir.at("c"));
  });
  await assert.rejects(writing, /Cannot write .*c:/);
  assert.deepEqual([dir.names(), Deno.readTextFileSync(dir.at("a"))], [["a", "c"], "old"]);
});

Deno.test("FileSet refuses two paths that may be one file", async () => {
  using dir = tempDir();
  for (const other of ["a", "A", "./a", "x/../a"]) {
    const writing = FileSet.writing({}, (set) => ["a", other].map((name) => set.add(dir.at(name))));
    await assert.rejects(writing, TypeError, other);
    assert.deepEqual(dir.names(), []);
  }
});

Deno.test("FileSet knows what it replaces, in a folder reached through one that it makes", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("old"), "before");
  await FileSet.writing({}, (set) => {
    const files = ["new/a", "new/b", "up/../c", "up/../old"].map((name) =>
      set.add(`${dir.at("")}/${name}`)
    );
    assert.deepEqual(files.map(({ staged }) => staged.replaces), [false, false, false, true]);
  });
  assert.deepEqual(dir.names(), ["c", "new", "old", "up"]);
});
