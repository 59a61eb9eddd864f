/** How a FASTA record was laid out. It comes with the `layout` option, and writers follow it. */
export interface FastaLayout {
  /** The space or tab after the ID, or `""` if there is none. */
  separator?: string;
  /** The bases in the first line, or 0 if that holds them all. */
  lineWidth?: number;
}

/** A named sequence, as plain data that stays valid for ever. */
export interface FastaRecord {
  /** The header after `>`, up to the first space or tab. */
  id: string;
  /** The rest of the header, or `""`. Spaces at its end are dropped unless `layout` is on. */
  description: string;
  /** The bases or residues, in their original case, without line ends or spaces. */
  sequence: string;
  /** With `keepComments`, any comment lines before or within the record, each with its mark. */
  comments?: string[];
  /** Present with the `layout` option. */
  layout?: FastaLayout;
}

/** A record as writers take it: the description may be left out. */
export interface FastaLike extends Omit<FastaRecord, "description"> {
  /** The rest of the header. */
  description?: string;
}
