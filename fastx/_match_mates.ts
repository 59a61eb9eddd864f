/** Finds the pairs among reads that are sorted by a hash of their names. */

import { stemLength } from "../fastq/mates.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { ItemCursor } from "../io/external_sort.ts";
import { type Entry, entryOf } from "./_repair_entries.ts";

/** What was learnt of the inputs while they were read. */
export interface Naming {
  sources: (string | undefined)[];
  /** Whether a last `.1` or `.2` marks the mate, rather than counting reads. */
  dots: boolean;
  onWarning: ((warning: ParseError) => void) | undefined;
}

/** The reads of one name, as first mates and second mates. They pair up if equally many. */
export type Namesakes = [first: Entry[], second: Entry[]];

/** Names repeated more often than this are no names, and would not fit any budget. */
const MOST_NAMESAKES = 10_000;

/** Yields the reads of each name. They last until the next are asked for. */
export function* matchMates(items: ItemCursor, naming: Naming): Generator<Namesakes> {
  const warned = new Set<string>();
  const warn = (entry: Entry, code: string, reason: string): void => {
    if (!warned.has(code)) naming.onWarning?.(fault(entry, naming, code, reason));
    warned.add(code);
  };
  for (const group of groupsOf(items, naming)) {
    for (const entries of byStem(group, naming.dots)) {
      const sides: Namesakes = [[], []];
      for (const entry of entries) sides[sideOf(entry, sides, naming)]!.push(entry);
      const [first, second] = sides;
      const repeat = first[1] ?? second[1];
      if (repeat) {
        const reason = "is a name that repeats. Such reads are paired in their order if both " +
          "mates have equally many, and are orphans if not";
        warn(repeat, "duplicate-id", reason);
      } else if (first[0]?.mate && first[0].mate === second[0]?.mate) {
        warn(second[0], "same-mate", "says it is the same mate in both inputs");
      }
      yield sides;
    }
  }
}

function fault(entry: Entry, naming: Naming, code: string, reason: string): ParseError {
  const recordId = decodeText(entry.id);
  const position = { source: naming.sources[entry.input], line: entry.line, recordId };
  return new ParseError(code, `${quote(recordId)} ${reason}`, position);
}

function* groupsOf(items: ItemCursor, naming: Naming): Generator<Entry[]> {
  let bytes = new Uint8Array(1024);
  let view = new DataView(bytes.buffer);
  for (let more = items.next(); more;) {
    const group: Entry[] = [];
    for (let { key } = items, end = 0; more && items.key === key; more = items.next()) {
      const item = items.bytes.subarray(items.start, items.end);
      if (end + item.length > bytes.length) {
        bytes = new Uint8Array(Math.max(bytes.length * 2, item.length));
        view = new DataView(bytes.buffer);
        end = 0;
      }
      bytes.set(item, end);
      group.push(entryOf({ key, bytes, start: end, end: end += item.length }, view));
      if (group.length > MOST_NAMESAKES) {
        const reason = `is the name of over ${MOST_NAMESAKES} reads, so names cannot tell mates`;
        throw fault(group.at(-1)!, naming, "duplicate-id", reason);
      }
    }
    yield group;
  }
}

function byStem(group: Entry[], dots: boolean): Iterable<Entry[]> {
  const lengths = group.map(({ id }) =>
    stemLength({ bytes: id, start: 0, idEnd: id.length, end: id.length }, dots)
  );
  const first = group[0]!.id;
  const isLikeFirst = ({ id }: Entry, i: number): boolean => {
    let shared = 0;
    while (i > 0 && shared < lengths[i]! && id[shared] === first[shared]) shared++;
    return i === 0 || (shared === lengths[i] && shared === lengths[0]);
  };
  if (group.every(isLikeFirst)) return [group];
  const stems = new Map<string, Entry[]>();
  for (const [i, entry] of group.entries()) {
    const stem = decodeText(entry.id.subarray(0, lengths[i]));
    stems.set(stem, stems.get(stem) ?? []).get(stem)!.push(entry);
  }
  return stems.values();
}

/** Of two inputs each is one side. In one, the name tells, or else reads take turns. */
function sideOf(entry: Entry, [first, second]: Namesakes, naming: Naming): number {
  if (naming.sources.length > 1) return entry.input;
  const mate = naming.dots ? entry.id.at(-1)! - 0x30 : entry.mate;
  return Number(mate > 0 ? mate > 1 : first.length > second.length);
}
