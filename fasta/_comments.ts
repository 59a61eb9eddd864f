import type { FastaParseOptions } from "./parser.ts";

export type CommentOptions = Pick<
  FastaParseOptions,
  "hashComments" | "semicolonComments" | "pedantic"
>;

/** Says why a comment that starts with `mark` is an error, if the options make it one. */
export function commentRefusal(mark: number, options: CommentOptions): string | undefined {
  if (options.pedantic) return "the `pedantic` option refuses comments";
  const option = mark === 0x23 ? "hashComments" : "semicolonComments";
  if (options[option] === false) return `found a comment, and the \`${option}\` option is off`;
}
