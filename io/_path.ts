/** Returns the path that a string or `file:` URL stands for, or `undefined` for anything else. */
export function toPath(place: unknown): string | undefined {
  if (typeof place === "string") return place;
  if (!(place instanceof URL) || place.protocol !== "file:") return;
  const path = decodeURIComponent(place.pathname).replace(/^\/(?=[a-z]:\/)/i, "");
  return place.host ? `//${place.host}${path}` : path;
}

/** Splits a path into its folder, with the slash, and its last name. */
export function splitPath(path: string): [folder: string, name: string] {
  const backslash = /^(?:[a-z]:|\.{1,2}|\\)\\/i.test(path) ? path.lastIndexOf("\\") : -1;
  const cut = Math.max(path.lastIndexOf("/"), backslash) + 1;
  return [path.slice(0, cut), path.slice(cut)];
}
