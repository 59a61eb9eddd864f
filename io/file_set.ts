import { type Compression, compressionForName } from "../compress/codec.ts";
import { END_MARKER, PIECE_SIZE, PieceCompressor } from "../compress/pieces.ts";
import { breathe } from "../internal/breathe.ts";
import { checkInteger } from "../internal/errors.ts";
import { concat } from "../internal/text.ts";
import { type Staged, Staging } from "./_staging.ts";
import { foldName } from "./file_name.ts";
import type { WriteOptions } from "./output.ts";

/** Options for everything that writes many files. A path that ends in `.gz` gets BGZF. */
export interface FileSetOptions
  extends Pick<WriteOptions, "level" | "threads" | "mode" | "signal"> {
  /** The most bytes to hold back, for all files together. Default: 64 MiB. */
  maxMemory?: number;
}

/** One of the files, and the bytes that wait for it. */
export interface Member {
  readonly staged: Staged;
  readonly compression: Compression;
  pages: Uint8Array[];
  size: number;
  ended: boolean;
}

interface Piece {
  file: Member;
  pages: Uint8Array[];
  size: number;
  isLast: boolean;
}

/** A whole number of pages makes a piece, and a quarter of that a BGZF block. */
const PAGE_SIZE = PIECE_SIZE / 64;

/**
 * Writes any number of files, all or none, with few descriptors and bounded memory. Files may be
 * added at any time.
 *
 * Bytes wait in pages that all files share. When the pages run out, the files that hold the most
 * are written, so that writes and compressed blocks are as large as the memory allows. That choice
 * depends on the order of the bytes alone: neither threads nor timing change the output.
 */
export class FileSet {
  #staging = new Staging();
  #targets = new Map<string, string>();
  #unended = new Set<Member>();
  #pieces: Piece[] = [];
  #free: Uint8Array[] = [];
  #held = 0;
  #mostHeld: number;
  #plain = new Uint8Array(PIECE_SIZE);
  #compressor: PieceCompressor;
  #mode: number | undefined;

  constructor(options: FileSetOptions) {
    const { maxMemory = 64 * 2 ** 20, mode } = options;
    this.#mostHeld = Math.ceil(checkInteger("maxMemory", maxMemory, 1) / PAGE_SIZE);
    this.#mode = mode === undefined ? mode : checkInteger("mode", mode, 0, 0o7777);
    this.#compressor = new PieceCompressor(options);
  }

  /** Adds a file, which will exist even if nothing is written to it. Missing folders are made. */
  add(path: string): Member {
    const compression = compressionForName(path);
    const staged = this.#staging.add(path, this.#mode);
    const key = foldName(staged.place);
    const other = this.#targets.get(key);
    if (other === path) throw new TypeError(`Cannot write two outputs to ${path}`);
    if (other !== undefined) {
      throw new TypeError(`Cannot write both ${other} and ${path}: they may be the same file`);
    }
    if (staged.target !== "/dev/null") this.#targets.set(key, path);
    const file = { staged, compression, pages: [], size: 0, ended: false };
    this.#unended.add(file);
    return file;
  }

  /** Copies bytes to the end of a file. Memory stays bounded if {@linkcode drain} is called often. */
  write(file: Member, bytes: Uint8Array, from = 0, to: number = bytes.length): void {
    if (file.ended) throw new TypeError(`Cannot write ${file.staged.path}: it has been ended`);
    while (from < to) {
      const used = file.size % PAGE_SIZE;
      if (used === 0) this.#addPage(file);
      const count = Math.min(to - from, PAGE_SIZE - used);
      file.pages[file.pages.length - 1]!.set(bytes.subarray(from, from += count), used);
      file.size += count;
    }
  }

  /** Says that a file is complete, which frees its memory and descriptor sooner. */
  end(file: Member): void {
    if (!this.#unended.delete(file)) return;
    file.ended = true;
    this.#cut(file);
  }

  #addPage(file: Member): void {
    if (file.size === PIECE_SIZE) this.#cut(file);
    if (this.#held >= this.#mostHeld) {
      for (const largest of [...this.#unended].sort((a, b) => b.size - a.size)) {
        if (this.#held <= this.#mostHeld * 15 / 16) break;
        this.#cut(largest);
      }
    }
    if (this.#free.length === 0) {
      const memory = new Uint8Array(PIECE_SIZE);
      for (let at = 0; at < PIECE_SIZE;) this.#free.push(memory.subarray(at, at += PAGE_SIZE));
    }
    file.pages.push(this.#free.pop()!);
    this.#held++;
  }

  #cut(file: Member): void {
    this.#pieces.push({ file, pages: file.pages, size: file.size, isLast: file.ended });
    this.#held -= file.pages.length;
    file.pages = [];
    file.size = 0;
  }

  /** Stores what is due. Calls do not overlap. */
  async drain(): Promise<void> {
    for (const { file: { staged, compression }, pages, size, isLast } of this.#pieces.splice(0)) {
      const gather = (into: Uint8Array): number => {
        pages.forEach((page, i) => into.set(page, i * PAGE_SIZE));
        this.#free.push(...pages);
        return size;
      };
      if (compression === "zstd") {
        const { zstdFrame } = await import("../compress/zstd_sink.ts");
        const frame = zstdFrame(
          this.#plain.subarray(0, gather(this.#plain)),
          this.#compressor.level,
        );
        await this.#staging.append(staged, frame, isLast);
      } else if (compression !== "none") {
        await this.#compressor.add(gather, (blocks) => {
          const bytes = isLast ? concat([blocks, END_MARKER]) : blocks;
          return this.#staging.append(staged, bytes, isLast);
        });
      } else {
        await this.#staging.append(staged, this.#plain.subarray(0, gather(this.#plain)), isLast);
      }
      await breathe();
    }
  }

  /** Runs `write`, then gives every file its name, or discards them all if anything failed. */
  static async writing<T>(
    options: FileSetOptions,
    write: (set: FileSet) => Promise<T>,
  ): Promise<T> {
    const { signal } = options;
    signal?.throwIfAborted();
    const set = new FileSet(options);
    // Within the abort event itself, so that a process may exit right after it.
    const discard = (): void => set.#staging.discard();
    signal?.addEventListener("abort", discard);
    try {
      const result = await write(set);
      for (const file of set.#unended) set.end(file);
      await set.drain();
      await set.#compressor.flush();
      set.#staging.commit();
      return result;
    } catch (error) {
      discard();
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", discard);
    }
  }
}
