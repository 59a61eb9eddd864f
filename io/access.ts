import { checkChoice, checkOptions } from "../internal/errors.ts";
import { files } from "../internal/host.ts";
import { fileError, hostLikeError } from "./_file_error.ts";
import { followLinks, infoIfAny, isDevice } from "./_file_sink.ts";
import { splitPath, toPath } from "./_path.ts";

/** Options for {@linkcode checkReadable} and {@linkcode checkWritable}. */
export interface AccessOptions {
  /** What the path should be. Default: `"file"`, which takes in pipes and devices. */
  kind?: "file" | "folder";
}

/**
 * Rejects, with the reason, unless a file or folder can be read.
 *
 * @example Usage
 * ```ts
 * import { checkReadable } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * await checkReadable("examples", { kind: "folder" });
 * await assert.rejects(checkReadable("examples"), /Cannot read examples: it is a folder/);
 * ```
 */
export async function checkReadable(
  path: string | URL,
  options: AccessOptions = {},
): Promise<void> {
  await check(path, "read", checkOptions(options), async (name) => {
    const { kind } = files().info(name);
    checkKind(kind, options);
    if (kind !== "other") (await files().open(name, "read")).close();
  });
}

/**
 * Rejects, with the reason, unless a file can be written or made, or files can be made in a
 * folder. It changes no file: it makes an empty one of its own and removes it.
 *
 * @example Usage
 * ```ts
 * import { checkWritable } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 *
 * await assert.rejects(checkWritable("nowhere/out.fq"), /no such file or folder/);
 * ```
 */
export async function checkWritable(
  path: string | URL,
  options: AccessOptions = {},
): Promise<void> {
  await check(path, "write", checkOptions(options), async (name) => {
    const info = options.kind === "folder" ? files().info(name) : infoIfAny(name);
    if (info) checkKind(info.kind, options);
    if (info?.kind === "other") return;
    if (info?.kind === "file") (await files().open(name, "update")).close();
    const target = info?.kind === "folder" ? `${name}/` : followLinks(name);
    if (info?.kind === "file" && isDevice(target)) return;
    const [folder] = splitPath(target);
    const probe = `${folder}.${Math.random().toString(36).slice(2)}.tmp`;
    (await files().open(probe, "create")).close();
    files().remove(probe);
  });
}

async function check(
  path: string | URL,
  verb: "read" | "write",
  options: AccessOptions,
  test: (name: string) => Promise<void>,
): Promise<void> {
  checkChoice("kind", options.kind ?? "file", ["file", "folder"]);
  const name = toPath(path);
  if (name === undefined) throw new TypeError(`Cannot check ${path}: expected a path or file URL`);
  await test(name).catch((error) => Promise.reject(fileError(error, verb, name)));
}

function checkKind(kind: string, options: AccessOptions): void {
  if (options.kind !== "folder" && kind === "folder") throw hostLikeError("EISDIR");
  if (options.kind === "folder" && kind !== "folder") throw new Error("it is not a folder");
}
