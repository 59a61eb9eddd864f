/** The columns of BED, of which every line must have as many (its specification, section 1.5). */

import { quote } from "../internal/errors.ts";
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
export function watchColumns(warn: (code: string, reason: string) => void): (line: string) => void {
  let [before, expected, hasWarned] = ["", 0, false];
  return (line) => {
    const count = countOf(line);
    if (count !== expected && expected > 0) {
      const joined = areTwo(line, expected) ? line : areTwo(before, count) ? before : undefined;
      if (joined !== undefined) {
        // After a skipped line, the next is held against the one that was sound.
        if (joined === before) [before, expected] = [line, count];
        const reason = `${
          quote(joined)
        } looks like two lines. Were files joined without a line end?`;
        throw malformed("BED", "joined-lines", reason);
      }
      if (!hasWarned) {
        warn("columns", `The line has ${count} columns, and the one before ${expected}`);
      }
      hasWarned = true;
    }
    before = line;
    expected = count;
  };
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
