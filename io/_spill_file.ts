import { files, type HostFile } from "../internal/host.ts";
import { fileError } from "./_file_error.ts";

/** A temporary file that loses its name at once, so nothing is left however the process ends. */
export class SpillFile {
  size = 0;
  #name: string;
  #writer: HostFile;
  #reader: HostFile;

  private constructor(name: string, writer: HostFile, reader: HostFile) {
    this.#name = name;
    this.#writer = writer;
    this.#reader = reader;
  }

  static async open(folder: string | undefined): Promise<SpillFile> {
    const name = `a temporary file in ${folder ?? "the system's folder for them"}`;
    const undo: (() => void)[] = [];
    let writer: HostFile | undefined;
    try {
      const host = files();
      const parent = folder ?? host.makeTempFolder();
      if (folder === undefined) undo.unshift(() => host.remove(parent));
      const path = `${parent}/.seqs-${crypto.randomUUID()}`;
      writer = await host.open(path, "create", 0o600);
      undo.unshift(() => host.remove(path));
      return new SpillFile(name, writer, await host.open(path, "read"));
    } catch (error) {
      writer?.close();
      throw fileError(error, "write", name);
    } finally {
      for (const step of undo) step();
    }
  }

  append(bytes: Uint8Array): void {
    try {
      for (let at = 0; at < bytes.length;) at += this.#writer.writeSync(bytes.subarray(at));
    } catch (error) {
      throw fileError(error, "write", this.#name);
    }
    this.size += bytes.length;
  }

  /** Fills all of `into`. */
  read(into: Uint8Array, position: number): void {
    for (let at = 0, count; at < into.length; at += count) {
      count = this.#reader.readAt(into.subarray(at), position + at);
      if (count === 0) throw new Error(`Cannot read ${this.#name}: it has been cut short`);
    }
  }

  close(): void {
    this.#writer.close();
    this.#reader.close();
  }
}
