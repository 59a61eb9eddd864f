import { fromChunks } from "../../../internal/byte_source.ts";
import type { RandomAccess } from "../../../io/random_access.ts";
import type { SamHeader } from "../../header.ts";
import { ContainerReader } from "../container.ts";
import type { ReadSamOptions } from "../../read.ts";
import { readCramHeader } from "../read.ts";

const [SMALL_READ, LARGE_READ] = [16 << 10, 4 << 20];

/** A CRAM file whose header has been read, and whose containers can be read from anywhere. */
export class CramFile {
  readonly bytes: RandomAccess;
  readonly options: ReadSamOptions;
  header!: SamHeader;
  /** Where the container after the header starts. */
  start = 0;
  #version = "";

  private constructor(bytes: RandomAccess, options: ReadSamOptions) {
    this.bytes = bytes;
    this.options = options;
  }

  static async open(bytes: RandomAccess, options: ReadSamOptions): Promise<CramFile> {
    const file = new CramFile(bytes, options);
    const containers = file.containersAt(0);
    file.header = await readCramHeader(containers, options);
    file.start = containers.offset;
    file.#version = containers.version;
    return file;
  }

  /** `likelyEnd` lets a container come in one request. */
  containersAt(offset: number, likelyEnd: number = offset + SMALL_READ): ContainerReader {
    let at = offset;
    const source = fromChunks(async () => {
      const wanted = at < likelyEnd ? likelyEnd - at : Math.max(at - offset, SMALL_READ);
      const piece = await this.bytes.read(at, Math.min(wanted, LARGE_READ));
      at += piece.length;
      return piece.length > 0 ? piece : undefined;
    }, () => {});
    const containers = new ContainerReader(source, this.bytes.name, offset);
    containers.version = this.#version;
    return containers;
  }
}
