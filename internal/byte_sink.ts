/** Where bytes go. Calls do not overlap. */
export interface ByteSink {
  /** Resolves once the caller may reuse `bytes`, which is how back-pressure travels. */
  write(bytes: Uint8Array): Promise<void>;
  /**
   * Set if a write never leaves its bytes with something that could read them after `abort`. They
   * may then lie in a slab that is not the caller's to hold back.
   */
  readonly isPrompt?: boolean;
  /** Commits what was written. */
  close(): Promise<void>;
  /** Discards what can be discarded. Never fails. */
  abort(reason: unknown): Promise<void>;
  /** Resolves once a failed write has let go of its bytes, which for an interrupted one is later. */
  idle?(): Promise<unknown>;
}
