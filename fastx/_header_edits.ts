import { kinship } from "../fastq/mates.ts";
import { isBlank } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import { HEADER, HEADER_END, ID_END, PLUS, PLUS_END, STRIDE } from "../internal/slots.ts";
import { decodeText, encodeTextInto } from "../internal/text.ts";
import type { Batch } from "../io/batch.ts";
import { BatchPacker } from "../io/batch_packer.ts";
import { Template } from "./_template.ts";
import type { EditOptions } from "./edit.ts";
import { nameAt } from "./mate_check.ts";
import type { Batches } from "./operation.ts";
import type { FastxRecord } from "./record.ts";

/** Returns a record's new header. `n` and `mate` count from 1. */
export type Renamer = (header: string, n: number, mate: number) => string;

export function renamerOf({ pattern, replacement, rename }: EditOptions): Renamer | undefined {
  if ((pattern === undefined) !== (replacement === undefined)) {
    const [given, missing] = pattern ? ["pattern", "replacement"] : ["replacement", "pattern"];
    throw new TypeError(`Cannot use ${given}: it needs the \`${missing}\` option`);
  }
  const first = pattern === undefined ? undefined : replacing(pattern, replacement!);
  const second = rename === undefined ? undefined : naming(rename);
  if (!first || !second) return first ?? second;
  return (header, n, mate) => second(first(header, n, mate), n, mate);
}

function replacing(pattern: RegExp, replacement: string): Renamer {
  if (!(pattern instanceof RegExp)) {
    throw new TypeError(`Cannot use pattern: got ${typeof pattern}, expected a RegExp`);
  }
  checkGroups(pattern, String(replacement));
  // `$1{n}` must not become `$12`, so a group's number is given both its digits.
  const padded = String(replacement)
    .replace(/\$\$|\$([1-9])(?=\{)/g, (all, digit) => digit ? `$0${digit}` : all);
  const template = new Template("replacement", padded, ["n", "mate"]);
  const own = new RegExp(pattern);
  return (header, n, mate) => {
    // A sticky pattern would carry its place from one header to the next.
    own.lastIndex = 0;
    return header.replace(own, template.fill({ n, mate }));
  };
}

/** `String.replace` would write these into the headers as they stand. */
function checkGroups(pattern: RegExp, replacement: string): void {
  const empty = new RegExp(`|${pattern.source}`, pattern.flags).exec("")!;
  const references = replacement.matchAll(/\$\$|\$(0?[1-9]|0)|\$<(\w+)>|\\\d|\$\{\d+\}/g);
  for (const [text, number, name] of references) {
    const isGroup = name ? name in (empty.groups ?? {}) : +number! > 0 && +number! < empty.length;
    if (isGroup || text === "$$") continue;
    const groups = Array.from(empty.slice(1), (_, i) => ` or $${i + 1}`).join("");
    throw new TypeError(
      `Cannot use replacement: ${text} is no group of the pattern, expected $&${groups}`,
    );
  }
}

function naming(rename: NonNullable<EditOptions["rename"]>): Renamer {
  let name = rename as Exclude<typeof rename, string>;
  if (typeof rename !== "function") {
    const template = new Template("rename", rename, ["id", "description", "n", "mate"]);
    if (!template.has("id") && !template.has("n") && !template.has("description")) {
      throw new TypeError(
        `Cannot use rename: ${quote(rename)} gives all records one ID. Put {n} or {id} in it`,
      );
    }
    name = (fields) => template.fill(fields);
  }
  return (header, n, mate) => {
    let idEnd = 0;
    while (idEnd < header.length && !isBlank(header.charCodeAt(idEnd))) idEnd++;
    const id = name({ id: header.slice(0, idEnd), description: header.slice(idEnd + 1), n, mate });
    if (typeof id === "string") return id + header.slice(idEnd);
    throw new TypeError(`Cannot rename ${quote(header)}: got ${typeof id}, expected a string`);
  };
}

/** Gives records new headers. The pieces of a long record all get the one made for the first. */
export async function* renamed(
  batches: Batches,
  slabs: Slabs,
  mates: number,
  rename: Renamer,
): Batches {
  const packer = new BatchPacker<FastxRecord>(slabs);
  let room = new Uint8Array(1024);
  let header = room;
  let count = 0;
  for await (const batch of batches) {
    let { start } = batch;
    for (let i = 0; i < batch.length; i++) {
      if (i > 0 || start === 0) {
        const old = decodeText(batch.header(i));
        const text = rename(old, Math.floor(count / mates) + 1, count++ % mates + 1);
        if (text !== old) checkHeader(batch, i, text);
        if (text.length * 3 > room.length) room = new Uint8Array(text.length * 3);
        header = room.subarray(0, encodeTextInto(text, room, 0));
      }
      tieTitle(batch, i);
      packer.add(batch, i, header);
      const isLast = i === batch.length - 1;
      if (!isLast && !(packer.isFull && count % mates === 0)) continue;
      yield Object.assign(packer.take(), { start, unfinished: isLast && batch.unfinished });
      start = 0;
    }
  }
}

/** Warns if other tools will not pair the renamed reads. The first pair stands for all. */
export async function* watchNames(batches: Batches, { onWarning }: EditOptions): Batches {
  let isFirst = true;
  for await (const batch of batches) {
    if (isFirst && kinship(nameAt(batch, 0), nameAt(batch, 1)) === "unrelated") {
      const reason = `The new names ${quote(batch.id(0))} and ${quote(batch.id(1))} do not show ` +
        "that they are mates. Keep any /1 and /2 at their ends";
      onWarning?.(batch.error(0, "not-mates", reason));
    }
    isFirst = false;
    yield batch;
  }
}

function checkHeader(batch: Batch, index: number, header: string): void {
  const isBroken = header.includes("\n") || header.includes("\r");
  if (!isBroken && header !== "" && !isBlank(header.charCodeAt(0))) return;
  const fault = isBroken ? "has a line break" : "has no ID";
  const reason = `Cannot rename ${quote(batch.id(index))}: the header ${quote(header)} ${fault}`;
  throw batch.error(index, "rename", reason);
}

export function dropDescriptions(batch: Batch): void {
  for (let i = 0; i < batch.length; i++) {
    batch.offsets[i * STRIDE + HEADER_END] = batch.at(i, ID_END);
    tieTitle(batch, i);
  }
}

/** Makes any text after a `+` the header itself, so that the two cannot come to differ. */
function tieTitle(batch: Batch, index: number): void {
  if (batch.format !== "fastq" || batch.size(index, PLUS) === 0) return;
  batch.offsets[index * STRIDE + PLUS] = batch.at(index, HEADER);
  batch.offsets[index * STRIDE + PLUS_END] = batch.at(index, HEADER_END);
}
