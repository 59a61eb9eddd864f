/**
 * A CRAM file is a definition of 26 bytes, then containers (CRAM 3, sections 5 to 9). The first
 * holds the SAM header and the last is an empty one that marks the end.
 *
 * @module
 */

import { type Crc32, loadCrc32 } from "../../compress/whole.ts";
import { startsWith } from "../../internal/ascii.ts";
import type { ByteSource } from "../../internal/byte_source.ts";
import { ParseError } from "../../internal/errors.ts";
import { Cursor, Damage, locate } from "./cursor.ts";

/** "CRAM", two bytes of version, and 20 that name the file. */
export const DEFINITION_SIZE = 26;

/** Reference IDs of a container or slice that is not on one contig. */
export const [UNPLACED, MANY_CONTIGS] = [-1, -2];

/** The end marker's start position, which spells "EOF". */
export const END_POSITION = 0x454f46;

/** Room for the landmarks of a hundred thousand slices. */
const LONGEST_HEADER = 1 << 20;

/** Where the records of a container or a slice lie. */
export interface Extent {
  /** An index into the header's `@SQ` lines, {@linkcode UNPLACED} or {@linkcode MANY_CONTIGS}. */
  referenceId: number;
  /** The first position covered, 1-based. */
  start: number;
  span: number;
  recordCount: number;
  /** How many records come before it in the file. */
  recordsBefore: number;
}

export interface Container extends Extent {
  /** Whether it is of version 2, which has no CRCs. */
  isOld: boolean;
  /** Where its header starts in the file. */
  offset: number;
  /** Where the next one does. */
  end: number;
  blockCount: number;
  /** Where each slice starts in `data`. */
  landmarks: number[];
  /** Its blocks, as stored. */
  data: Uint8Array;
}

export function isEndMarker({ referenceId, start, recordCount }: Container): boolean {
  return referenceId === UNPLACED && start === END_POSITION && recordCount === 0;
}

/** Cuts a stream into containers. For random access, give it one that starts at a container. */
export class ContainerReader {
  /** As the file definition states it. For random access, copy it from the reader of that. */
  version = "3.0";
  /** If set, a container's data lasts only until the next call. */
  reuse = false;
  #source: ByteSource;
  #name: string | undefined;
  #offset: number;
  /** Bytes that have been read but not used, with spare room after them. */
  #buffer: Uint8Array = new Uint8Array();
  #filled = 0;

  /** `offset` is the place in the file of the source's first byte. */
  constructor(source: ByteSource, name: string | undefined, offset = 0) {
    this.#source = source;
    this.#name = name;
    this.#offset = offset;
  }

  /** The place in the file of the next byte. */
  get offset(): number {
    return this.#offset;
  }

  /** Reads the file definition, and refuses an unknown version. */
  async definition(): Promise<void> {
    const position = { source: this.#name, byteOffset: 0 };
    if (!startsWith(await this.look(4), "CRAM")) {
      throw new ParseError("wrong-format", 'Cannot read CRAM: expected "CRAM" first', position);
    }
    const [major, minor] = (await this.take(DEFINITION_SIZE)).subarray(4);
    if (/^[23]\.[01]$/.test(this.version = `${major}.${minor}`)) return;
    const reason = `Cannot read CRAM ${this.version}: expected version 2.0, 2.1, 3.0 or 3.1`;
    throw new ParseError("unsupported", reason, position);
  }

  /** Returns the next container, or `undefined` where the source ends. */
  async next(): Promise<Container | undefined> {
    const offset = this.#offset;
    if ((await this.look(1)).length === 0) return undefined;
    const header = await this.#header();
    if (header === "short") throw this.#truncated(offset);
    if (header === "damaged") {
      throw locate(new Damage("its header fails its CRC"), this.#name, offset);
    }
    const { headerSize, size, ...fields } = header;
    const data = (await this.take(headerSize + size)).subarray(headerSize);
    return { ...fields, offset, end: this.#offset, data };
  }

  /** Tells whether the next bytes are the sound header of a container. */
  async hasNext(): Promise<boolean> {
    return typeof await this.#header() !== "string";
  }

  /** A header does not state its own size, so it is tried on more and more bytes. */
  async #header(): Promise<Header | "short" | "damaged"> {
    const crc32 = this.version < "3" ? undefined : await loadCrc32();
    for (let wanted = 128; wanted < LONGEST_HEADER; wanted *= 16) {
      const bytes = await this.look(wanted);
      const header = tryHeader(new Cursor(bytes, "its header"), crc32);
      if (header !== "short" || bytes.length < wanted) return header;
    }
    return "damaged";
  }

  /** Returns the next `count` bytes, or fewer at the end, without using them up. */
  async look(count: number): Promise<Uint8Array> {
    while (this.#filled < count) {
      if (this.#filled === this.#buffer.length) this.#makeRoom(count);
      const read = await this.#source.read(this.#buffer.subarray(this.#filled));
      if (read === 0) break;
      this.#filled += read;
    }
    return this.#buffer.subarray(0, Math.min(count, this.#filled));
  }

  /** Room follows the bytes that really come, so a false length allocates little. */
  #makeRoom(wanted: number): void {
    const size = Math.min(wanted, Math.max(4 * this.#filled, 4 << 20)) + 1024;
    const old = new Uint8Array(this.#buffer.buffer), held = this.#buffer;
    const fits = this.reuse && old.length >= size;
    this.#buffer = fits ? old : new Uint8Array(this.reuse ? size + (size >>> 2) : size);
    this.#buffer.set(held);
  }

  /** Uses up `count` bytes. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.look(count);
    if (bytes.length < count) throw this.#truncated(this.#offset);
    this.#buffer = this.#buffer.subarray(count);
    this.#filled -= count;
    this.#offset += count;
    return bytes;
  }

  #truncated(byteOffset: number): ParseError {
    const reason = `Cannot read CRAM: the file ends at byte ${this.#offset + this.#filled}, ` +
      `inside the part that starts at byte ${byteOffset}. It is truncated`;
    return new ParseError("truncated", reason, { source: this.#name, byteOffset });
  }
}

/** Reads the fields that the headers of containers and slices share. */
export function readExtent(cursor: Cursor, isOld: boolean): Extent {
  return {
    referenceId: cursor.itf8(),
    start: cursor.itf8(),
    span: cursor.itf8(),
    recordCount: cursor.itf8(),
    recordsBefore: isOld ? cursor.itf8() : cursor.ltf8(),
  };
}

type Header = Omit<Container, "offset" | "end" | "data"> & { size: number; headerSize: number };

function tryHeader(cursor: Cursor, crc32: Crc32 | undefined): Header | "short" | "damaged" {
  try {
    const size = cursor.uint32();
    const extent = readExtent(cursor, !crc32);
    cursor.ltf8(); // The number of bases.
    const header = { ...extent, size, blockCount: cursor.itf8(), landmarks: cursor.itf8Array() };
    const isSound = !crc32 || crc32(cursor.bytes.subarray(0, cursor.at)) === cursor.uint32();
    return isSound ? { ...header, isOld: !crc32, headerSize: cursor.at } : "damaged";
  } catch (error) {
    if (error instanceof Damage) return "short";
    throw error;
  }
}
