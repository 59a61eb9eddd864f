/** Checksums. Web Crypto has no MD5, and no hash that streams or is synchronous. */

import { builtin } from "./host.ts";

export type HashName = "md5" | "sha256";

/** A hash that is being fed. */
export interface Hasher {
  update(bytes: Uint8Array): void;
  /** Ends it, and returns it in lowercase hexadecimal. */
  hex(): string;
}

export interface Hash {
  start(): Hasher;
  /** Hashes a whole message, which for a short one costs half as much as a `Hasher`. */
  hex(message: Uint8Array): string;
}

interface NodeCrypto {
  createHash(name: string): { update(bytes: Uint8Array): unknown; digest(as: "hex"): string };
  hash?(name: string, message: Uint8Array): string;
}

export async function loadHash(name: HashName): Promise<Hash> {
  const { createHash, hash } = builtin<NodeCrypto>("node:crypto") ?? {};
  if (!createHash || !hash) return await loadPortableHash(name);
  return {
    start() {
      const state = createHash(name);
      return { update: (bytes) => void state.update(bytes), hex: () => state.digest("hex") };
    },
    hex: (message) => hash(name, message),
  };
}

/** For a host that has no `node:crypto`. */
export async function loadPortableHash(name: HashName): Promise<Hash> {
  const hash = name === "md5"
    ? (await import("@noble/hashes/legacy.js")).md5
    : (await import("@noble/hashes/sha2.js")).sha256;
  const { bytesToHex } = await import("@noble/hashes/utils.js");
  return {
    start() {
      const state = hash.create();
      return { update: (bytes) => void state.update(bytes), hex: () => bytesToHex(state.digest()) };
    },
    hex: (message) => bytesToHex(hash(message)),
  };
}
