/**
 * The kernels in plain TypeScript. These say what each kernel does, and run wherever its SIMD twin
 * in `../assembly/` cannot. Sequences and qualities given to them are checked ASCII.
 *
 * @module
 */

export * from "./count.ts";
export * from "./format.ts";
export * from "./scan.ts";
export * from "./strands.ts";
export * from "./hash.ts";
export * from "./trim.ts";
export * from "./codons.ts";
export * from "./positions.ts";
export * from "./bam.ts";
export * from "./sam.ts";
export * from "./line_break.ts";
export * from "./columns.ts";
export * from "./marks.ts";
export * from "./sketch.ts";
export * from "./choose.ts";
