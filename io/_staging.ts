import type { ByteSink } from "../internal/byte_sink.ts";
import { files, type HostFile, isGranted } from "../internal/host.ts";
import { encodeText } from "../internal/text.ts";
import { fileError, hostLikeError } from "./_file_error.ts";
import { attempt, followLinks, infoIfAny, isDevice, openFileSink } from "./_file_sink.ts";
import { splitPath } from "./_path.ts";

/** A file that waits under a temporary name. */
export interface Staged {
  path: string;
  /** Where the path leads, through any links. */
  target: string;
  /** Equal for paths that reach one name in one folder by different ways. */
  place: string;
  /** Empty for a pipe or device, which is written directly. */
  temporary: string;
  mode: number | undefined;
  replaces: boolean;
  started: boolean;
}

interface Folder {
  /** Where its files wait. */
  hidden: string;
  /** Equal for all paths that reach it. */
  identity: string;
  /** Whether it was made for these files, so that it has none to replace and no links. */
  isNew: boolean;
}

/** Well below the 256 descriptors of macOS. Any further file is opened for each write. */
const MOST_OPEN = 64;

const LONGEST_NAME = 255;

/**
 * Holds any number of files in a hidden folder beside their places, until all get their names at
 * once. Both endings are synchronous: no signal's handler runs in the middle of one, and a process
 * may exit right after it.
 */
export class Staging {
  #staged: Staged[] = [];
  #folders = new Map<string, Folder>();
  #madeFolders: string[] = [];
  #open = new Map<Staged, HostFile>();
  #devices = new Map<Staged, ByteSink>();
  #opening: Staged | undefined;
  #ended = false;

  /** Plans a file, and makes its folder if need be. */
  add(path: string, mode: number | undefined): Staged {
    try {
      this.#checkAlive();
      if (encodeText(splitPath(path)[1]).length > LONGEST_NAME) {
        throw new RangeError(`its name has over ${LONGEST_NAME} bytes`);
      }
      // Each look for a missing file costs an exception, which is dearer than writing a small file.
      const isNew = this.#folders.get(splitPath(path)[0])?.isNew;
      const target = isNew ? path : followLinks(path);
      const existing = isNew || isDevice(target) ? undefined : infoIfAny(path);
      if (existing?.kind === "folder") throw hostLikeError("EISDIR");
      const [folder, name] = splitPath(target);
      const home = isDevice(target) || existing?.kind === "other" ? null : this.#prepare(folder);
      const temporary = home ? `${home.hidden}/${this.#staged.length}.tmp` : "";
      mode ??= existing?.mode;
      const place = `${home?.identity ?? folder}/${name}`;
      const replaces = Boolean(existing);
      const file = { path, target, place, temporary, mode, replaces, started: false };
      this.#staged.push(file);
      return file;
    } catch (error) {
      throw fileError(error, "write", path);
    }
  }

  #prepare(folder: string): Folder {
    const known = this.#folders.get(folder);
    if (known) return known;
    const missing: string[] = [];
    const isMissing = (path: string): boolean => isGranted("read", path) && !infoIfAny(path);
    for (let up = folder; up && isMissing(up); up = splitPath(up.slice(0, -1))[0]) {
      missing.push(up);
    }
    this.#madeFolders.unshift(...missing);
    const hidden = `${folder}.seqs-${Math.random().toString(36).slice(2)}.tmp`;
    files().makeFolder(hidden);
    // `new/../` is missing until `new` is made, but is not new.
    const home = { hidden, identity: folder, isNew: missing.length > 0 && !folder.includes("..") };
    this.#folders.set(folder, home);
    home.identity = infoIfAny(folder || ".")?.identity || folder;
    return home;
  }

  get #hidden(): string[] {
    return Array.from(this.#folders.values(), ({ hidden }) => hidden);
  }

  /** Adds bytes to a file. Calls do not overlap. */
  async append(file: Staged, bytes: Uint8Array, isLast: boolean): Promise<void> {
    try {
      this.#checkAlive();
      if (!file.temporary) return await this.#toDevice(file, bytes, isLast);
      const handle = this.#open.get(file) ?? await this.#reopen(file);
      this.#open.set(file, handle);
      try {
        this.#checkAlive();
        while (bytes.length > 0) bytes = bytes.subarray(handle.writeSync(bytes));
      } finally {
        if (isLast || this.#ended || this.#open.size > MOST_OPEN) {
          this.#open.delete(file);
          handle.close();
        }
      }
    } catch (error) {
      throw fileError(error, "write", file.path);
    }
  }

  async #reopen(file: Staged): Promise<HostFile> {
    const fs = files();
    this.#opening = file;
    if (file.started) {
      // Appending would make the file anew, without its first part, if someone had removed it.
      fs.info(file.temporary);
      return await fs.open(file.temporary, "append");
    }
    // A rename would replace even a file that is protected from writing.
    if (file.replaces) (await fs.open(file.path, "update")).close();
    file.started = true;
    return await fs.open(file.temporary, "create", file.mode === undefined ? undefined : 0o600);
  }

  async #toDevice(file: Staged, bytes: Uint8Array, isLast: boolean): Promise<void> {
    const sink = this.#devices.get(file) ?? await openFileSink(file.path, {});
    this.#devices.set(file, sink);
    if (this.#ended) await sink.abort(undefined);
    await sink.write(bytes);
    if (isLast) await sink.close();
  }

  /** Names every file. If one cannot be named, those before it are put back as they were. */
  commit(): void {
    this.#checkAlive();
    const fs = files();
    const renamed: [from: string, to: string][] = [];
    const rename = (from: string, to: string): void => {
      fs.rename(from, to);
      renamed.push([from, to]);
    };
    const replaced: string[] = [];
    for (const { path, target, temporary, mode, replaces } of this.#staged) {
      if (!temporary) continue;
      try {
        if (mode !== undefined) fs.chmod(temporary, mode);
        if (replaces && infoIfAny(target)?.kind === "file") {
          rename(target, `${temporary}.old`);
          replaced.push(`${temporary}.old`);
        }
        rename(temporary, target);
      } catch (error) {
        for (const [from, to] of renamed.reverse()) attempt(() => fs.rename(to, from));
        throw fileError(error, "write", path);
      }
    }
    this.#ended = true;
    for (const path of [...replaced, ...this.#hidden]) attempt(() => fs.remove(path));
  }

  /** Removes all that was made. Never fails. */
  discard(): void {
    if (this.#ended) return;
    this.#ended = true;
    const remove = (path: string): void => attempt(() => files().remove(path));
    for (const handle of this.#open.values()) attempt(() => handle.close());
    this.#open.clear();
    for (const sink of this.#devices.values()) sink.abort(undefined);
    for (const file of this.#staged) if (file.started) remove(file.temporary);
    // An open in progress may make its file at any moment, but not once the folder is gone.
    for (const hidden of this.#hidden) remove(hidden);
    if (this.#opening) remove(this.#opening.temporary);
    for (const folder of [...this.#hidden, ...this.#madeFolders]) remove(folder);
  }

  #checkAlive(): void {
    if (this.#ended) throw new Error("it has been closed");
  }
}
