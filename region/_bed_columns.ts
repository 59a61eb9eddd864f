/** The columns of BED, of which every line must have as many (its specification, section 1.5). */

import { type ParseError, quote } from "../internal/errors.ts";
import { malformed, WHOLE } from "./_line_format.ts";

export function cellsOf(line: string): string[] {
  const cells = line.trimEnd().split("\t").map((cell) => cell.trim());
  const isSpaced = !WHOLE.test(cells[2] ?? "") || !WHOLE.test(cells[1]!);
  return isSpaced && !cells.includes("") ? line.trim().split(/[ \t]+/) : cells;
}

/**
 * Many files mix their numbers of columns, so that gets one warning. But files joined without a line
 * end leave a line that parses, with a wrong end or name and without its second record.
 */
export function watchColumns(
  warn: (code: string, reason: string) => void,
  lenient: boolean,
): (line: string) => void {
  let [before, expected, hasWarned] = ["", 0, false];
  return (line) => {
    const count = countOf(line);
    if (count !== expected && expected > 0) {
      if (areTwo(line, expected)) throw joined(quote(line));
      if (areTwo(before, count)) {
        // That record has been given, and to skip this one would only lose a sound one too.
        const fault = joined(`the record before, ${quote(before)},`);
        if (!lenient) throw fault;
        warn(fault.code, fault.reason);
      } else if (!hasWarned) {
        warn("columns", `The line has ${count} columns, and the one before ${expected}`);
        hasWarned = true;
      }
    }
    before = line;
    expected = count;
  };
}

function joined(what: string): ParseError {
  const reason = `${what} looks like two lines. Were files joined without a line end?`;
  return malformed("BED", "joined-records", reason);
}

function countOf(line: string): number {
  let count = 1;
  for (let at = -1; (at = line.indexOf("\t", at + 1)) >= 0;) count++;
  return count < 3 ? cellsOf(line).length : count;
}

/** Tells whether a line is two of `count` columns, where the last and the first have become one. */
function areTwo(line: string, count: number): boolean {
  const cells = cellsOf(line);
  const [start = "", end = ""] = cells.slice(count);
  return cells.length === 2 * count - 1 && WHOLE.test(start) && WHOLE.test(end) &&
    Number(start) <= Number(end);
}
