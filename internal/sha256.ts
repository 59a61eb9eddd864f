import { builtin } from "./host.ts";

/** A hash that is being fed. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** Returns a way to start SHA-256 hashes. Web Crypto has none that streams, or is synchronous. */
export async function loadSha256(): Promise<() => Hasher> {
  const crypto = builtin<{ createHash(name: string): Hasher }>("node:crypto");
  return crypto ? () => crypto.createHash("sha256") : await loadPortableSha256();
}

/** For a host that has no `node:crypto`. */
export async function loadPortableSha256(): Promise<() => Hasher> {
  const { sha256 } = await import("@noble/hashes/sha2.js");
  return () => sha256.create();
}
