/** The columns that a table of records can have, by the type of their values. */
export interface ColumnValues {
  /** The header up to its first space or tab. */
  id: string;
  /** The rest of the header. */
  description: string;
  /** The whole header, without `@` or `>`. */
  header: string;
  /** The bases. This column alone holds a FASTA record in memory whole. */
  sequence: string;
  /** The quality characters, or `null` in FASTA. */
  quality: string | null;
  /** The path, URL or `name` of the input. */
  file: string | null;
  /** The number of positions, gaps included. */
  length: number;
  /** The share of G and C, from 0 to 1, or `null` for a protein. */
  gc: number | null;
  /** The share of A, T and U, from 0 to 1, or `null` for a protein. */
  at: number | null;
  /** How many positions have one of these letters, in either case: `count:N`. */
  [letters: `count:${string}`]: number;
  /** The share of positions with one of these letters, from 0 to 1: `share:AG`. */
  [letters: `share:${string}`]: number;
  /** The mean error probability, as a Phred score. */
  meanQuality: number;
  /** The sum of the error probabilities. */
  expectedErrors: number;
  /** The share of scores that are 20 or more. */
  q20: number;
  /** The share of scores that are 30 or more. */
  q30: number;
  /** The least Phred score. */
  minScore: number;
  /** The greatest Phred score. */
  maxScore: number;
  /** The plain mean of the Phred scores. */
  meanScore: number;
  /** The median Phred score. */
  medianScore: number;
  /** The sample variance of the Phred scores. */
  scoreVariance: number;
  /** The instrument. This and what follows are `null` where the name does not say. */
  instrument: string | null;
  /** The run's number. */
  run: number | null;
  /** The flow cell. */
  flowCell: string | null;
  /** The lane. */
  lane: number | null;
  /** The tile as it is written, such as 2304. */
  tile: number | null;
  /** The tile's surface. */
  surface: "top" | "bottom" | null;
  /** The tile's swath. */
  swath: number | null;
  /** The tile's place in its swath. */
  tileNumber: number | null;
  /** The cluster's place across the tile. */
  x: number | null;
  /** The cluster's place along the tile. */
  y: number | null;
  /** The UMI of a Casava name. */
  umi: string | null;
  /** The mate, from `/1` or `1:N:0:` in any name. */
  mate: number | null;
  /** Whether the read failed the chastity filter, from `1:Y:0:` in any name. */
  filtered: boolean | null;
  /** The control bits. */
  control: number | null;
  /** The index bases or the sample's number. */
  index: string | null;
  /** The value of a `key=value` field in any header: `field:ch`. */
  [key: `field:${string}`]: string | null;
}

/** The name of a column. */
export type Column = keyof ColumnValues;
