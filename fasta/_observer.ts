/**
 * Is shown each line as it stands, at the window's `start`, and judges it in the parser's place:
 * with an observer, a fault in the text is not thrown.
 */
export interface FastaObserver {
  /** A header, without its `>`. */
  header(text: Uint8Array): void;
  comment(): void;
  /** More of a line that is neither, up to `end`. */
  text(end: number): void;
  /** The end of such a line, which takes `size` bytes. */
  lineEnd(size: number): void;
  /** A line of text before the first header. */
  headless(reason: string): void;
}

/** Lets the parser read past every fault in the text. */
export const IGNORING: FastaObserver = {
  header() {},
  comment() {},
  text() {},
  lineEnd() {},
  headless() {},
};
