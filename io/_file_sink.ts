import type { ByteSink } from "../internal/byte_sink.ts";
import { type FileInfo, files, type HostFile, isGranted, type OpenMode } from "../internal/host.ts";
import { errorCode, fileError, hostLikeError } from "./_file_error.ts";
import { splitPath } from "./_path.ts";

export interface FileOptions {
  append?: boolean;
  atomic?: boolean;
  mode?: number;
}

/** How one way of writing ends. `discard` is synchronous, so that it can run as a process exits. */
interface Plan {
  file: HostFile;
  /** Pipes and devices can block, so they are written without holding the thread. */
  regular: boolean;
  commit?(): void;
  discard?(): void;
}

export async function openFileSink(path: string, options: FileOptions): Promise<ByteSink> {
  const fail = (error: unknown): never => {
    throw fileError(error, "write", path);
  };
  const plan = await choosePlan(path, options).catch(fail);
  let state: "open" | "closed" | "settled" = "open";
  const closeFile = (): void => {
    if (state !== "open") return;
    state = "closed";
    plan.file.close();
  };
  return {
    isPrompt: plan.regular,
    async write(bytes) {
      try {
        while (bytes.length > 0) {
          if (state !== "open") throw new Error("it has been closed");
          const count = plan.regular ? plan.file.writeSync(bytes) : await plan.file.write(bytes);
          bytes = bytes.subarray(count);
        }
      } catch (error) {
        fail(error);
      }
    },
    close: () =>
      new Promise<void>((resolve) => {
        if (state !== "open") throw new Error("it has been closed");
        closeFile();
        plan.commit?.();
        state = "settled";
        resolve();
      }).catch(fail),
    abort() {
      if (state !== "settled") [plan.discard, closeFile].forEach(attempt);
      state = "settled";
      return Promise.resolve();
    },
  };
}

/** Clean-up must not hide the error that called for it. */
export function attempt(step: (() => void) | undefined): void {
  try {
    step?.();
  } catch {
    // The first error is the one reported.
  }
}

export function isDevice(path: string): boolean {
  return /^\/dev\/(?!shm\/)|^\/proc\//.test(path);
}

/** `/dev/stdout` may lead to a regular file that the shell holds open; that must not be emptied. */
async function asDevice(path: string): Promise<Plan> {
  return { file: await files().open(path, "append"), regular: false };
}

/** Opens a file that exists. The host applies a mode only to files that it makes. */
async function inPlace(path: string, how: OpenMode, mode: number | undefined): Promise<HostFile> {
  const file = await files().open(path, how, mode);
  try {
    if (mode !== undefined) files().chmod(path, mode);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

async function choosePlan(path: string, options: FileOptions): Promise<Plan> {
  const fs = files();
  const { append, atomic = true, mode } = options;
  if (isDevice(path)) return await asDevice(path);

  const mayLook = isGranted("read", path);
  const existing = mayLook ? infoIfAny(path) : undefined;
  if (existing?.kind === "folder") throw hostLikeError("EISDIR");
  if (existing?.kind === "other") return { file: await fs.open(path, "update"), regular: false };

  const folder = splitPath(path)[0] || ".";
  if (append || !atomic || !(isGranted("read", folder) && isGranted("write", folder))) {
    try {
      const file = await fs.open(path, "create", mode);
      if (mode !== undefined) fs.chmod(path, mode);
      return { file, regular: true, discard: () => fs.remove(path) };
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
  if (append) {
    const size = (existing ?? infoIfAny(path))?.size ?? 0;
    const file = await inPlace(path, "append", mode);
    return { file, regular: true, discard: () => file.truncate(size) };
  }
  if (!atomic) return { file: await inPlace(path, "replace", mode), regular: true };
  try {
    return await replacement(path, mode);
  } catch (error) {
    if ((error as Error).name !== "NotCapable") throw error;
    (error as Error).message = `Cannot replace ${path} safely: its folder needs both ` +
      `--allow-read=${folder} and --allow-write=${folder}`;
    throw error;
  }
}

/** Writes beside the file that `path` leads to, then renames over it. */
async function replacement(path: string, mode: number | undefined): Promise<Plan> {
  const fs = files();
  const existing = infoIfAny(path);
  const target = followLinks(path);
  if (isDevice(target)) return await asDevice(target);
  // A rename would replace even a file that is protected from writing.
  if (existing) (await fs.open(path, "update")).close();
  const [folder, name] = splitPath(target);
  const temporary = `${folder}.${name.slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`;
  mode ??= existing?.mode;
  const file = await fs.open(temporary, "create", mode);
  return {
    file,
    regular: true,
    commit() {
      if (mode !== undefined) fs.chmod(temporary, mode);
      fs.rename(temporary, target);
    },
    discard: () => fs.remove(temporary),
  };
}

export function infoIfAny(path: string): FileInfo | undefined {
  try {
    return files().info(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/** Follows symbolic links to their end, which need not exist yet, or to a device. */
export function followLinks(path: string): string {
  for (let hops = 0; hops < 40; hops++) {
    if (isDevice(path)) return path;
    let target: string;
    try {
      target = files().readLink(path);
    } catch (error) {
      if ((error as Error).name === "NotCapable") throw error;
      return path;
    }
    path = /^([a-z]:)?[/\\]/i.test(target) ? "" : splitPath(path)[0];
    for (const part of target.split(/(?<=\/)/)) {
      // With limited permissions Deno drops `folder/..` as text, though the folder may be a link.
      if (part === "../" && path) path = `${files().realPath(path)}/`;
      path += part;
    }
  }
  throw hostLikeError("ELOOP");
}
