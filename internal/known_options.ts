import { checkOptions } from "./errors.ts";
import { nearest } from "./nearest.ts";

/** What callers hand to every step of a chain alike. */
const SHARED = ["signal", "onWarning", "onProgress"];

/** Refuses every option but the `known`. An operation that ignored one would leave work undone. */
export function checkKnownOptions<T extends object>(
  options: T,
  known: readonly (keyof T & string)[],
  instead?: Record<string, string>,
): T {
  for (const [name, value] of Object.entries(checkOptions(options, instead))) {
    if (value === undefined || SHARED.includes(name) || known.some((own) => own === name)) continue;
    const expected = nearest(name, known) ?? `one of ${known.join(", ")}`;
    throw new TypeError(`Cannot use ${name}: it is no option here, expected ${expected}`);
  }
  return options;
}

/** Returns those of a command's options that {@linkcode checkKnownOptions} lets through. */
export function pickKnown<T extends object>(options: T, known: readonly string[]): T {
  const isKnown = ([name]: [string, unknown]): boolean =>
    SHARED.includes(name) || known.includes(name);
  return Object.fromEntries(Object.entries(options).filter(isKnown)) as T;
}
