import { breathe } from "../internal/breathe.ts";
import { ParseError } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import type { BgzfAccess } from "../io/bgzf_access.ts";
import type { RandomAccess } from "../io/random_access.ts";
import { TextWindow } from "../io/text_window.ts";
import { joinOffset, splitOffset } from "../io/virtual_offset.ts";
import { type Chunk, type ChunkPiece, readChunk } from "../region/chunk.ts";
import type { Misfit } from "../region/index_check.ts";
import type { Batches } from "./alignment_access.ts";
import { BamParser } from "./bam_parser.ts";
import type { SamHeader } from "./header.ts";

/** An open BAM file. */
export interface BamFile {
  file: RandomAccess;
  bgzf: BgzfAccess;
  header: SamHeader;
  /** The virtual offset after the header. */
  start: bigint;
  maxRecordBytes: number;
  threads: number;
}

/** Reads the records of chunks, for one query. */
export class BamChunks {
  #bam: BamFile;
  #misfit: Misfit;
  #window: TextWindow | undefined;
  #piece: ChunkPiece | undefined;

  constructor(bam: BamFile, misfit: Misfit) {
    this.#bam = bam;
    this.#misfit = misfit;
  }

  /** Yields all the records of a chunk, which must start and end where records do. */
  async *read(chunk: Chunk): Batches {
    const { file, bgzf, header, maxRecordBytes, threads } = this.#bam;
    const slabs = new Slabs();
    const window = this.#window = new TextWindow(slabs.bytes(), file.name);
    // A record may start like a byte-order mark.
    window.ready = true;
    const parser = new BamParser(window, slabs, header, maxRecordBytes);
    try {
      for await (const piece of readChunk(bgzf, chunk, { misfit: this.#misfit, threads })) {
        await breathe();
        file.checkOpen();
        window.room(piece.data.length).set(piece.data);
        window.commit(piece.data.length);
        this.#piece = piece;
        try {
          yield* parser.batches();
        } catch (error) {
          throw this.#explain(error, chunk);
        }
      }
      if (window.pending > 0) throw this.#misfit("a chunk of it ends inside a record");
    } finally {
      slabs.release();
    }
  }

  /** Returns the virtual offset of the end of a record in the present batch, if it has one. */
  offsetOf(end: number): bigint | undefined {
    const { place, data } = this.#piece!;
    if (!place) return;
    const within = place.within + data.length - (this.#window!.end - end);
    return within <= 0xffff ? joinOffset({ block: place.block, within }) : undefined;
  }

  /** The parser counts bytes from the start of the chunk, which would mislead. */
  #explain(error: unknown, chunk: Chunk): unknown {
    if (!(error instanceof ParseError)) return error;
    const { code, reason, source, recordId, byteOffset } = error;
    const { block } = splitOffset(chunk.start);
    if (byteOffset === 0 && (code !== "limit" || recordId === undefined)) {
      return this.#misfit(`no sound record starts where it points, in the block at byte ${block}`);
    }
    const placed = reason.replace(
      `at byte ${byteOffset}:`,
      `in or after the block at byte ${block}:`,
    );
    return new ParseError(code, placed, { source, recordId });
  }
}
