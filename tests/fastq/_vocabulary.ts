// The tests of the names that FASTA and FASTQ share.

import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { SLAB_SIZE } from "../../internal/slabs.ts";
import { wasm } from "../../internal/wasm.ts";
import { chunked, decode, encode, tempDir } from "../_support.ts";

/** `sample(i)` returns a record and its text. */
export function testVocabulary(name, module, sample) {
  const [read, write, stringify] = ["read", "write", "stringify"].map((verb) =>
    module[verb + name]
  );
  const createWritable = module[`create${name}Writable`];
  const samples = Array.from({ length: 7000 }, (_, i) => sample(i));
  const records = samples.map(([record]) => record);
  const texts = samples.map(([, text]) => text);
  const text = texts.join("");
  const bytes = encode(text);
  const [few, fewText] = [records.slice(0, 50), texts.slice(0, 50).join("")];

  Deno.test(`${name}ParseStream takes the strings of a TextDecoderStream`, async () => {
    const stream = chunked(encode(fewText), [7]).pipeThrough(new TextDecoderStream());
    const parsed = stream.pipeThrough(new module[`${name}ParseStream`]());
    assert.deepEqual(await Array.fromAsync(parsed), few);
  });

  Deno.test(`${name}StringifyStream gives the text of records and of batches`, async () => {
    for (const items of [few, read(encode(fewText)).batches()]) {
      const stream = ReadableStream.from(items).pipeThrough(new module[`${name}StringifyStream`]());
      assert.equal((await Array.fromAsync(stream)).join(""), fewText);
    }
  });

  Deno.test(`write${name}() takes records in every form, and counts them`, async () => {
    using dir = tempDir();
    const forms = [
      records,
      records.values(),
      read(bytes),
      read(bytes).readable,
      read(bytes).batches(),
      read(bytes).batches({ reuse: true }),
    ];
    for (const form of forms) {
      assert.equal(await write(dir.at("out"), form), records.length);
      assert.equal(await Deno.readTextFile(dir.at("out")), text);
    }
  });

  Deno.test(`write${name}() compresses by extension, and appends`, async () => {
    using dir = tempDir();
    await write(dir.at("out.gz"), few);
    await write(dir.at("out.gz"), few, { append: true });
    assert.equal(decode(gunzipSync(await Deno.readFile(dir.at("out.gz")))), fewText + fewText);
    assert.deepEqual(await Array.fromAsync(read(dir.at("out.gz"))), [...few, ...few]);
  });

  Deno.test(`create${name}Writable() commits on close, and keeps batches in order`, async () => {
    using dir = tempDir();
    const writer = createWritable(dir.at("out")).getWriter();
    for (const item of [...few, ...await Array.fromAsync(read(bytes).batches()), ...few]) {
      await writer.write(item);
    }
    assert.ok(!dir.names().includes("out"));
    await writer.close();
    assert.equal(await Deno.readTextFile(dir.at("out")), fewText + text + fewText);
  });

  Deno.test(`create${name}Writable() discards on abort and on a bad record`, async () => {
    using dir = tempDir();
    await Deno.writeTextFile(dir.at("out"), "old");
    for (
      const end of [(w) => w.abort(), (w) => assert.rejects(w.write({ id: "a b" }), TypeError)]
    ) {
      const writer = createWritable(dir.at("out")).getWriter();
      await writer.write(records[0]);
      await end(writer);
      assert.deepEqual([dir.names(), await Deno.readTextFile(dir.at("out"))], [["out"], "old"]);
    }
  });

  Deno.test(`read${name}().batches() gives batches that last, with views and offsets`, async () => {
    const batches = await Array.fromAsync(read(bytes).batches());
    assert.ok(batches.length > 2);
    assert.deepEqual(batches.flatMap((batch) => [...batch]), records);
    assert.equal(stringify(batches), text);
    const [batch] = batches;
    const { id, description, sequence, quality = "" } = records[1];
    const fields = [`${id} ${description}`, sequence, quality];
    assert.deepEqual([batch.header(1), batch.sequence(1), batch.quality(1)].map(decode), fields);
    const at = batch.offsets.subarray(batch.stride);
    assert.deepEqual(
      [0, 2].map((i) => decode(batch.bytes.subarray(at[i], at[i + 1]))),
      fields.slice(0, 2),
    );
    assert.equal(batch.format, name.toLowerCase());
    assert.throws(() => batch.header(batch.length), RangeError);
  });

  Deno.test(`read${name}().batches() with reuse gives records that outlast their batch`, async () => {
    const [kept, batches] = [[], []];
    for await (const batch of read(bytes).batches({ reuse: true })) {
      kept.push(...batch);
      batches.push(batch);
    }
    assert.deepEqual(kept, records);
    for (const batch of batches) assert.throws(() => [...batch], /reuse/);
  });

  Deno.test(`read${name}() releases its source however it is left`, async () => {
    const ways = {
      async break(reader) {
        for await (const _ of reader) break;
      },
      async batches(reader) {
        for await (const _ of reader.batches()) break;
      },
      async readable(reader) {
        for await (const _ of reader.readable) break;
      },
      async using(given) {
        await using reader = given;
        await reader[Symbol.asyncIterator]().next();
      },
      async unread(given) {
        await using _ = given;
      },
    };
    for (const [way, leave] of Object.entries(ways)) {
      let cancelled = false;
      const source = new ReadableStream({
        pull: (controller) => controller.enqueue(encode(fewText)),
        cancel: () => void (cancelled = true),
      });
      await leave(read(source));
      assert.ok(cancelled, way);
    }
  });

  Deno.test(`read${name}() keeps readers apart when there are more than slabs`, async () => {
    const count = Math.ceil(wasm.memory.byteLength / SLAB_SIZE) + 2;
    const readers = Array.from({ length: count }, (_, i) => {
      const source = chunked(encode(texts.slice(i, i + 4).join("")), [50]);
      return read(source).batches({ reuse: true })[Symbol.asyncIterator]();
    });
    const firsts = [];
    for (const reader of readers) firsts.push((await reader.next()).value);
    assert.notEqual(firsts.at(-1).bytes.buffer, wasm.memory);
    assert.ok(firsts.some((batch) => batch.bytes.buffer === wasm.memory));
    for (const [i, reader] of readers.entries()) {
      let seen = stringify(firsts[i]);
      for await (const batch of reader) seen += stringify(batch);
      assert.equal(seen, texts.slice(i, i + 4).join(""));
    }
  });
}
