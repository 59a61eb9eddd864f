const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  EMFILE: "too many files are open",
  ELOOP: "its symbolic links form a loop",
};

const URL_ADVICE = ". A string is a path: pass `new URL(...)` to fetch it";

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** An error shaped like the host's, for a fault that the host would report late or not at all. */
export function hostLikeError(code: string): Error {
  return Object.assign(new Error(REASONS[code]), { code });
}

/** Says in plain words why a file operation failed. */
function reasonFor(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error as Error).message;
}

/** Rewords the host's error. Its class and `code` stay, since programs test for those. */
export function fileError(error: unknown, verb: "read" | "write", name: string): unknown {
  if (!(error instanceof Error) || error.message.startsWith("Cannot ")) return error;
  const isUrlAsPath = errorCode(error) === "ENOENT" && /^https?:\/\//i.test(name);
  const advice = verb === "read" && isUrlAsPath ? URL_ADVICE : "";
  const message = `Cannot ${verb} ${name}: ${reasonFor(error)}${advice}`;
  if (error.stack) Reflect.set(error, "stack", error.stack.replace(error.message, () => message));
  Reflect.set(error, "message", message);
  return error;
}
