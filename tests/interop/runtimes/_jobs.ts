// What the cases do. This file runs inside each runtime, so it uses only the web platform.

import { wholeWasm as wasm } from "../../../internal/kernels.ts";
import * as bio from "../../../mod.ts";

const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** The kinds of source that an input can be given as. */
const FORMS = {
  blob: (bytes) => new Blob([bytes]),
  bytes: (bytes) => bytes,
  response: (bytes) => new Response(bytes),
  request: (body) => new Request("http://127.0.0.1/", { method: "POST", body }),
  trickle(bytes) {
    let at = 0;
    return new ReadableStream({
      pull(controller) {
        if (at < bytes.length) controller.enqueue(bytes.slice(at, at += 7));
        else controller.close();
      },
    });
  },
};

/** Keeps the records that came before an error too. */
async function collect(records, result) {
  result.records = [];
  for await (const record of records) result.records.push(record);
}

async function written(write) {
  const chunks = [];
  await write(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
  return new Blob(chunks);
}

async function toBase64(blob) {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Each takes a source and options, and returns a value or fills in the result. */
const JOBS = {
  read: (source, { reader = "readFastx", ...options }, result) =>
    collect(bio[reader](source, options), result),
  /** Any function of a source and options that returns plain data. */
  call: (source, { name, ...options }) => bio[name](source, options),
  pipe: (blob, { parser, ...options }, result) =>
    collect(
      blob.stream().pipeThrough(new bio.DecompressStream(options)).pipeThrough(new bio[parser]()),
      result,
    ),
  operate: (source, { name, argument }, result) =>
    collect(bio[name](bio.readFastx(source), argument), result),
  async write(source, { reader = "readFastx", writer = "writeFastx", ...options }, result) {
    result.file = await toBase64(
      await written((to) => bio[writer](to, bio[reader](source), options)),
    );
  },
  async compress(blob, options, result) {
    const stream = blob.stream().pipeThrough(new bio.CompressStream(options));
    result.file = await toBase64(await new Response(stream).blob());
  },
  async fetch(source, { regions, strand, fai, ...options }) {
    await using genome = await bio.IndexedFasta.open(source, {
      ...options,
      fai: fai && new Blob([fai]),
    });
    return {
      names: genome.names,
      bases: await Promise.all(regions.map((region) => genome.sequence(region, { strand }))),
      streamed: await new Response(genome.stream(regions[0], { strand })).text(),
    };
  },
  /** Variants as their lines and genotypes, after a trip through another format if one is named. */
  async variants(source, { through, region, onWarning }, result) {
    if (through) source = await written((to) => bio.writeVcf(to, bio.readVcf(source), through));
    await using indexed = region ? await bio.IndexedVcf.open(source) : undefined;
    result.records = [];
    for await (const record of indexed?.query(region) ?? bio.readVcf(source, { onWarning })) {
      const alleles = [...record.genotypeArrays().alleles];
      result.records.push({ line: String(record), end: record.end, info: record.info, alleles });
    }
  },
  async tabix(source, { region, preset }, result) {
    await using indexed = await bio.IndexedTabix.open(source, { preset });
    await collect(indexed.query(region), result);
  },
  /** Only a turn of the event loop lets the timer fire before the input runs out. */
  async abort(bytes) {
    const aborter = new AbortController();
    async function* repeated() {
      setTimeout(() => aborter.abort(new Error("Stopped")));
      for (let i = 0; i < 100_000; i++) yield bytes;
    }
    return (await bio.summarize(repeated(), { signal: aborter.signal })).records;
  },
};

function plain({ name, message, code, source, line, byteOffset, recordId }) {
  // Bun gives every error a `line`, of the script.
  if (name !== "ParseError") return { name, message };
  return { name, message, code, source, line, byteOffset, recordId };
}

async function runCase({ job, input, form = "blob", options }) {
  const result = { warnings: [] };
  const onWarning = (warning) => result.warnings.push(plain(warning));
  try {
    result.value = await JOBS[job](FORMS[form](input), { ...options, onWarning }, result);
  } catch (error) {
    result.error = plain(error);
  }
  return result;
}

/** Takes and returns JSON. Every case runs alone, and then all run at once. */
export async function runCases(json) {
  const given = JSON.parse(json);
  const inputs = given.inputs.map(fromBase64);
  const cases = given.cases.map((each) => ({ ...each, input: inputs[each.input] }));
  const alone = [];
  for (const each of cases) alone.push(await runCase(each));
  const together = await Promise.all(cases.map(runCase));
  const host = {
    agent: globalThis.navigator?.userAgent ?? `Node.js/${globalThis.process.versions.node}`,
    kernels: wasm ? "wasm" : "twins",
  };
  return JSON.stringify({ host, alone, together });
}
