/** How a FASTQ record was laid out. It comes with the `layout` option, and writers follow it. */
export interface FastqLayout {
  /** The space or tab after the ID, or `""` if there is none. */
  separator?: string;
  /**
   * The text after `+`, or `true` if that repeats the header, whatever the header becomes. Text
   * that differs from the header comes only with `lenient`, and writers refuse it.
   */
  plus?: string | true;
}

/** A read, as plain data that stays valid for ever. */
export interface FastqRecord {
  /** The header after `@`, up to the first space or tab. */
  id: string;
  /** The rest of the header, or `""`. */
  description: string;
  /** The bases, in their original case. */
  sequence: string;
  /** One character for each base. A colour-space read may have none for its primer. */
  quality: string;
  /** Present with the `layout` option. */
  layout?: FastqLayout;
}

/** A read as writers take it: the description may be left out. */
export interface FastqLike extends Omit<FastqRecord, "description"> {
  /** The rest of the header. */
  description?: string;
}
