import { checkChoice, checkInteger } from "../internal/errors.ts";

/** Where a tile lies in its lane. All numbers count from 1. */
export interface Tile {
  /** The side of the flow cell. */
  surface: "top" | "bottom";
  /** The column of tiles. */
  swath: number;
  /** Only in the five-digit tiles of instruments with several cameras. */
  camera?: number;
  /** The tile's place in its swath. */
  number: number;
}

const SURFACES = ["top", "bottom"] as const;

/**
 * Takes a tile of four or five digits apart. Any other, such as the plain count of a Genome
 * Analyzer, gives `undefined`.
 *
 * @example Usage
 * ```ts
 * import { splitTile } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(splitTile(2304), { surface: "bottom", swath: 3, number: 4 });
 * ```
 */
export function splitTile(tile: number): Tile | undefined {
  const [, surface, swath, camera, number] = /^([12])([1-9])([1-9])?(\d\d)$/.exec(`${tile}`) ?? [];
  if (!Number(number)) return;
  return {
    surface: SURFACES[Number(surface) - 1]!,
    swath: Number(swath),
    ...camera && { camera: Number(camera) },
    number: Number(number),
  };
}

/**
 * Returns a tile as a read's name has it: the reverse of {@linkcode splitTile}.
 *
 * @example Usage
 * ```ts
 * import { joinTile } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(joinTile({ surface: "bottom", swath: 3, number: 4 }), 2304);
 * ```
 */
export function joinTile({ surface, swath, camera, number }: Tile): number {
  const side = SURFACES.indexOf(checkChoice("surface", surface, SURFACES)) + 1;
  let tile = side * 10 + checkInteger("swath", swath, 1, 9);
  if (camera !== undefined) tile = tile * 10 + checkInteger("camera", camera, 1, 9);
  return tile * 100 + checkInteger("number", number, 1, 99);
}
