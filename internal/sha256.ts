import { builtin } from "./host.ts";

/** A hash that is being fed. */
export interface Hasher {
  update(bytes: Uint8Array): void;
  /** Ends it, and returns it in lowercase hexadecimal. */
  hex(): string;
}

/** SHA-256. Web Crypto has none that streams, or is synchronous. */
export interface Sha256 {
  start(): Hasher;
  /** Hashes a whole message, which for a short one costs half as much as a `Hasher`. */
  hex(message: Uint8Array): string;
}

interface NodeCrypto {
  createHash(name: string): { update(bytes: Uint8Array): unknown; digest(as: "hex"): string };
  hash?(name: string, message: Uint8Array): string;
}

export async function loadSha256(): Promise<Sha256> {
  const { createHash, hash } = builtin<NodeCrypto>("node:crypto") ?? {};
  if (!createHash || !hash) return await loadPortableSha256();
  return {
    start() {
      const state = createHash("sha256");
      return { update: (bytes) => void state.update(bytes), hex: () => state.digest("hex") };
    },
    hex: (message) => hash("sha256", message),
  };
}

/** For a host that has no `node:crypto`. */
export async function loadPortableSha256(): Promise<Sha256> {
  const { sha256 } = await import("@noble/hashes/sha2.js");
  const { bytesToHex } = await import("@noble/hashes/utils.js");
  return {
    start() {
      const state = sha256.create();
      return { update: (bytes) => void state.update(bytes), hex: () => bytesToHex(state.digest()) };
    },
    hex: (message) => bytesToHex(sha256(message)),
  };
}
