/**
 * Typed rows of TSV and CSV.
 *
 * @module
 */

export { ParseError } from "../internal/errors.ts";
