/**
 * The one file that touches the host runtime. Deno is reached through its own API, because
 * loading `node:fs` there costs more than scanning 100 MB. Node and Bun are reached through their
 * built-in modules, found at run time so that bundlers never see them. Browsers have neither.
 *
 * @module
 */

import type * as Fs from "node:fs";
import { checkInteger } from "./errors.ts";

/** What is known about a file. */
export interface FileInfo {
  kind: "file" | "folder" | "other";
  size: number;
  /** Permission bits. */
  mode: number;
  /** Equal for two names of one file. Empty where the host cannot tell. */
  identity: string;
  /** When its bytes were last written, in milliseconds. Copying tools may set this back. */
  modified: number;
  /** When it was last written, moved or linked. */
  changed: number;
}

/** An open file, pipe or device. */
export interface HostFile {
  info(): FileInfo;
  /** Reads at the current position, without blocking the thread. 0 is the end. */
  read(into: Uint8Array): Promise<number>;
  /** Reads a regular file at a position. 0 is the end. */
  readAt(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array): Promise<number>;
  writeSync(bytes: Uint8Array): number;
  truncate(size: number): void;
  close(): void;
}

/** `create` fails if the file exists, `update` if it does not, and `replace` empties it. */
export type OpenMode = "read" | "create" | "update" | "replace" | "append";

/** The file operations that this package uses. */
export interface FileSystem {
  open(path: string, how: OpenMode, mode?: number): Promise<HostFile>;
  /** Follows symbolic links. */
  info(path: string): FileInfo;
  readLink(path: string): string;
  realPath(path: string): string;
  rename(from: string, to: string): void;
  remove(path: string): void;
  chmod(path: string, mode: number): void;
  makeFolder(path: string): void;
  makeTempFolder(): string;
}

/** Standard output or standard error. */
export interface Terminal {
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

/** What a command needs of its process. */
export interface HostProcess {
  args: string[];
  stdin: { read(into: Uint8Array): Promise<number | null>; isTerminal(): boolean };
  stdout: Terminal;
  stderr: Terminal;
  noColor: boolean;
  columns(): number;
  exit(code: number): never;
  /** Calls `handler` with the exit code that the signal stands for. */
  onInterrupt(handler: (code: number) => void): void;
}

const deno = (globalThis as { Deno?: typeof Deno }).Deno;

/** Returns one of the host's `node:` modules, or `undefined` where it has none. */
export function builtin<Module>(name: string): Module | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Module | undefined;
}

/** Tells whether a path may be used without a prompt or a refusal from Deno. */
export function isGranted(name: "read" | "write", path: string | URL): boolean {
  return !deno || deno.permissions.querySync({ name, path }).state === "granted";
}

/** Returns the `threads` option, which counts the caller's own thread, or its default. */
export function threadCount(threads: number | undefined): number {
  const cores = globalThis.navigator?.hardwareConcurrency ?? 1;
  return checkInteger("threads", threads ?? Math.min(cores, 4), 1, 256);
}

/**
 * Returns a switch for whether a worker keeps the process alive, or `undefined` where a process
 * would never end. Deno has the switch under a symbol with no name; a page needs none.
 */
export function keepAliveSwitch(): ((worker: Worker, on: boolean) => void) | undefined {
  type Methods = Record<string | symbol, ((on?: boolean) => void) | undefined>;
  if (!deno) return (worker, on) => (worker as unknown as Methods)[on ? "ref" : "unref"]?.();
  const key = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  return key && ((worker, on) => {
    // Deno's switch is a counter, so it is told of changes only.
    if (on !== released.has(worker)) return;
    released[on ? "delete" : "add"](worker);
    (worker as unknown as Methods)[key]!(on);
  });
}

const released = /* @__PURE__ */ new WeakSet<Worker>();

/** Returns the host's files. Throws where it has none. */
export function files(): FileSystem {
  if (deno) return denoFiles;
  const fs = builtin<typeof Fs>("node:fs");
  if (fs) return nodeFiles(fs);
  throw new TypeError("Cannot use a path: this runtime has no files. Pass a Blob or a stream");
}

function toInfo(kind: FileInfo["kind"], stat: Deno.FileInfo | Fs.Stats): FileInfo {
  const identity = stat.ino ? `${stat.dev}:${stat.ino}` : "";
  const [modified, changed] = [Number(stat.mtime), Number(stat.ctime)];
  const mode = (stat.mode ?? 0o666) & 0o7777;
  return { kind, size: stat.size, mode, identity, modified, changed };
}

function denoInfo(stat: Deno.FileInfo): FileInfo {
  return toInfo(stat.isFile ? "file" : stat.isDirectory ? "folder" : "other", stat);
}

const DENO_MODES: Record<OpenMode, Deno.OpenOptions> = {
  read: { read: true },
  create: { write: true, createNew: true },
  update: { write: true },
  replace: { write: true, create: true, truncate: true },
  append: { append: true, create: true },
};

const denoFiles: FileSystem = {
  async open(path, how, mode) {
    const file = await Deno.open(path, { ...DENO_MODES[how], mode });
    let at = 0;
    return {
      info: () => denoInfo(file.statSync()),
      read: async (into) => await file.read(into) ?? 0,
      readAt(into, position) {
        if (position !== at) file.seekSync(position, Deno.SeekMode.Start);
        const count = file.readSync(into) ?? 0;
        at = position + count;
        return count;
      },
      write: (bytes) => file.write(bytes),
      writeSync: (bytes) => file.writeSync(bytes),
      truncate: (size) => file.truncateSync(size),
      close: () => file.close(),
    };
  },
  info: (path) => denoInfo(Deno.statSync(path)),
  readLink: (path) => Deno.readLinkSync(path),
  realPath: (path) => Deno.realPathSync(path),
  rename: (from, to) => Deno.renameSync(from, to),
  remove: (path) => Deno.removeSync(path),
  chmod: (path, mode) => Deno.chmodSync(path, mode),
  makeFolder: (path) => Deno.mkdirSync(path, { recursive: true }),
  makeTempFolder: () => Deno.makeTempDirSync({ prefix: "seqs-" }),
};

function nodeFiles(fs: typeof Fs): FileSystem {
  const { O_WRONLY } = fs.constants;
  const flags = { read: "r", create: "wx", update: O_WRONLY, replace: "w", append: "a" };
  const info = (stat: Fs.Stats): FileInfo =>
    toInfo(stat.isFile() ? "file" : stat.isDirectory() ? "folder" : "other", stat);
  return {
    async open(path, how, mode) {
      const fd = await called<number>((done) => fs.open(path, flags[how], mode, done));
      return {
        info: () => info(fs.fstatSync(fd)),
        read: (into) => called((done) => fs.read(fd, into, 0, into.length, null, done)),
        readAt: (into, position) => fs.readSync(fd, into, 0, into.length, position),
        write: (bytes) => called((done) => fs.write(fd, bytes, done)),
        writeSync: (bytes) => fs.writeSync(fd, bytes),
        truncate: (size) => fs.ftruncateSync(fd, size),
        close: () => fs.closeSync(fd),
      };
    },
    info: (path) => info(fs.statSync(path)),
    readLink: (path) => fs.readlinkSync(path),
    realPath: (path) => fs.realpathSync.native(path),
    rename: fs.renameSync,
    remove: (path) => fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path),
    chmod: fs.chmodSync,
    makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
    makeTempFolder: () =>
      fs.mkdtempSync(`${builtin<{ tmpdir(): string }>("node:os")!.tmpdir()}/seqs-`),
  };
}

function called<T>(start: (done: (error: unknown, value: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((e, value) => e ? reject(e) : resolve(value)));
}

const SIGNALS = [["SIGHUP", 129], ["SIGINT", 130], ["SIGTERM", 143]] as const;

/** Returns the running process. For commands only. */
export function hostProcess(): HostProcess {
  if (!deno) return nodeProcess(globalThis.process, builtin<typeof Fs>("node:fs")!);
  return {
    args: deno.args,
    stdin: deno.stdin,
    stdout: deno.stdout,
    stderr: deno.stderr,
    noColor: deno.noColor,
    columns: () => deno.consoleSize().columns,
    exit: deno.exit,
    onInterrupt(handler) {
      for (const [name, code] of SIGNALS) {
        if (name !== "SIGINT" && deno.build.os === "windows") continue;
        deno.addSignalListener(name, () => handler(code));
      }
    },
  };
}

let stdinChunks: AsyncIterator<Uint8Array> | undefined;
let stdinRest: Uint8Array | undefined;

/**
 * Reads a pipe or a terminal through Node's event loop. `fs.read` would block a thread, and the
 * process could not exit until more input came.
 */
async function readNodeStdin(
  node: typeof globalThis.process,
  fs: typeof Fs,
  into: Uint8Array,
): Promise<number | null> {
  if (!stdinChunks) {
    const stat = fs.fstatSync(0);
    if (!stat.isFIFO() && !stat.isSocket() && !stat.isCharacterDevice()) {
      return await called<number>((done) => fs.read(0, into, 0, into.length, null, done)) || null;
    }
    stdinChunks = node.stdin[Symbol.asyncIterator]();
  }
  if (!stdinRest?.length) stdinRest = (await stdinChunks.next()).value;
  if (!stdinRest) return null;
  const part = stdinRest.subarray(0, into.length);
  into.set(part);
  stdinRest = stdinRest.subarray(part.length);
  return part.length;
}

function nodeProcess(node: typeof globalThis.process, fs: typeof Fs): HostProcess {
  const isTerminal = (fd: number): boolean =>
    builtin<{ isatty(fd: number): boolean }>("node:tty")!.isatty(fd);
  const output = (fd: number): Terminal => ({
    isTerminal: () => isTerminal(fd),
    writeSync(bytes) {
      try {
        return fs.writeSync(fd, bytes);
      } catch (error) {
        // A full pipe that some other process made non-blocking: nothing written, try again.
        if ((error as { code?: string }).code === "EAGAIN") return 0;
        throw error;
      }
    },
  });
  return {
    args: node.argv.slice(2),
    stdin: { isTerminal: () => isTerminal(0), read: (into) => readNodeStdin(node, fs, into) },
    stdout: output(1),
    stderr: output(2),
    noColor: Boolean(node.env.NO_COLOR),
    columns: () => node.stderr.columns,
    exit(code) {
      // `exit` waits for any call that is blocked on a named pipe. Dying of the signal does not.
      const signal = SIGNALS.find(([name, means]) => means === code && node.listenerCount(name));
      if (signal && node.platform !== "win32") {
        node.removeAllListeners(signal[0]).kill(node.pid, signal[0]);
      }
      return node.exit(code);
    },
    onInterrupt(handler) {
      for (const [name, code] of SIGNALS) node.on(name, () => handler(code));
    },
  };
}
