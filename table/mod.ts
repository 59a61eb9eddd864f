/**
 * Typed rows of TSV and CSV, checked by any Standard Schema.
 *
 * ```ts
 * import { parseTable, stringifyTable } from "@seqs/bio/table";
 * import * as z from "npm:zod@4.6.7";
 * import assert from "node:assert/strict";
 *
 * const schema = z.object({ sample: z.string(), lanes: z.array(z.number()) });
 * const rows = parseTable("sample\tlanes\n007\t1,2\n", { schema });
 * assert.deepEqual(rows, [{ sample: "007", lanes: [1, 2] }]);
 * assert.equal(stringifyTable(rows, { delimiter: "," }), 'sample,lanes\n007,"1,2"\n');
 * ```
 *
 * @module
 */

export {
  parseTable,
  readTable,
  type ReadTableOptions,
  type TableHeader,
  type TableParseOptions,
  TableParseStream,
  type TableReader,
} from "./read.ts";
export type { SchemaResult, TableOptions, TableSchema } from "./schema.ts";
export { alignTable, type AlignTableOptions } from "./text.ts";
export {
  createTableWritable,
  stringifyTable,
  type TableStringifyOptions,
  TableStringifyStream,
  writeTable,
  type WriteTableOptions,
} from "./write.ts";
