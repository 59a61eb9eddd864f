/**
 * Variants: VCF and BCF.
 *
 * @module
 */

export { ParseError } from "../internal/errors.ts";
