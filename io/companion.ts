/** The files that lie beside another: its indexes and its dictionary. */

import { files } from "../internal/host.ts";
import { errorCode, fileError } from "./_file_error.ts";
import { toPath } from "./_path.ts";
import { checkMessage, fetchError, nameOf } from "./source.ts";

/**
 * Returns the path or URL that `rename` makes of a source's, such as `ref.fa.fai` of `ref.fa`. A
 * URL keeps its query. Sources of other kinds have nothing beside them.
 */
export function beside(
  source: unknown,
  rename: (path: string) => string,
): string | URL | undefined {
  const path = toPath(source);
  if (path !== undefined) return rename(path);
  if (!(source instanceof URL)) return;
  const url = new URL(source);
  url.pathname = rename(url.pathname);
  return url;
}

/** Returns the path of a file that is to get an index beside it. */
export function pathToIndex(file: string | URL): string {
  const path = toPath(file);
  if (path !== undefined) return path;
  throw new TypeError("Cannot write an index beside anything but a file: expected a path");
}

/** Tells whether a file was written or put in place after its index. Only paths can tell. */
export function isNewer(source: unknown, index: unknown): boolean {
  const paths = [toPath(source), toPath(index)];
  if (paths.includes(undefined)) return false;
  const [file, companion] = paths.map((path) => files().info(path!));
  return file!.modified > companion!.modified || file!.changed > companion!.changed;
}

/** Tells whether a file exists. Any other failure, such as a refused permission, is thrown. */
export async function exists(place: string | URL, signal?: AbortSignal): Promise<boolean> {
  const path = toPath(place);
  if (path !== undefined) {
    try {
      return files().info(path).kind !== "folder";
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return false;
      throw fileError(error, "read", path);
    }
  }
  try {
    // Not HEAD, which a signed URL does not allow.
    const response = await fetch(place, { headers: { range: "bytes=0-0" }, signal });
    await response.body?.cancel();
    // Object stores answer 403 for a missing key to whoever may not list the bucket.
    if ([403, 404, 410].includes(response.status)) return false;
    if (response.status !== 416) checkMessage(response, nameOf(place)!);
    return true;
  } catch (error) {
    throw signal?.aborted ? signal.reason : fetchError(error, place as URL);
  }
}
