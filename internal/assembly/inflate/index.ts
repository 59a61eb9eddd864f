// Reads DEFLATE (RFC 1951). It is a module of its own, with an instance for each stream, and its
// twin is zlib.

export { position } from "./bits";
export { inflate, restart } from "./blocks";
export { crc32 } from "./crc32";
export { written } from "./data";
