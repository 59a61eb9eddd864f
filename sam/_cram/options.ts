import type { IndexedFasta } from "../../fasta/indexed_fasta.ts";
import type { SeekableSource } from "../../io/random_access.ts";
import type { ReadSamOptions } from "../read.ts";

/** The reader's options, as decoding CRAM takes them. */
export type DecodeOptions = Omit<ReadSamOptions, "reference"> & {
  reference?: SeekableSource | IndexedFasta;
  fillMd?: boolean;
};
