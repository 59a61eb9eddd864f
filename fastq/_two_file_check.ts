import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import {
  cite,
  idOf,
  pair,
  type PairCheck,
  type Read,
  readsOf,
  report,
  reportOrphans,
} from "./_pair_check.ts";
import { kinship, stemLength } from "./mates.ts";

/** How many reads ahead two files are searched for a place where they agree again. */
const LOOKAHEAD = 10_000;

/** One of two files: the reads that wait for their mates. */
class Side {
  reads: Read[] = [];
  next = 0;
  gap = 0;
  count = 0;
  skipped = 0;
  ended = false;

  get left(): number {
    return this.reads.length - this.next;
  }

  at(ahead: number): Read | undefined {
    return this.reads[this.next + ahead];
  }

  /** The damaged records before the read that is `ahead`, or before the end. */
  gapsUpTo(ahead: number): number {
    let gaps = 0;
    for (let i = 0; i <= ahead; i++) gaps += this.at(i)?.gap ?? this.gap;
    return gaps;
  }
}

/** For first mates in one file and second mates in another. */
export class TwoFileCheck implements PairCheck {
  #findings: Findings;
  #names: (string | undefined)[];
  #sides = [new Side(), new Side()] as const;
  /** What can still be compared. */
  #compares: "names" | "counts" | "nothing";

  constructor(
    findings: Findings,
    names: (string | undefined)[],
    options: { ignoreNames?: boolean },
  ) {
    this.#findings = findings;
    this.#names = names;
    this.#compares = options.ignoreNames ? "counts" : "names";
  }

  add(index: number, batch: Batch): void {
    const side = this.#sides[index]!;
    side.count += batch.length;
    if (this.#compares !== "names") return;
    side.reads = side.reads.slice(side.next).concat(readsOf(batch, side.gap));
    side.next = side.gap = 0;
    this.#match();
  }

  skip(index: number): void {
    this.#sides[index]!.gap++;
    this.#sides[index]!.skipped++;
  }

  end(index: number): void {
    const [a, b] = this.#sides;
    this.#sides[index]!.ended = true;
    this.#match();
    if (this.#compares !== "counts" || !a.ended || !b.ended) return;
    if (a.count - b.count <= b.skipped && b.count - a.count <= a.skipped) return;
    const [first, source] = this.#names;
    const message = `The input has ${b.count} reads, expected ${a.count} as in ${first}`;
    this.#findings.add("error", "missing-mate", undefined, () => ({ message, source }));
  }

  abandon(): void {
    this.#compares = "nothing";
  }

  wants(index: number): boolean {
    return this.#compares !== "names" || this.#sides[index]!.left < LOOKAHEAD;
  }

  #match(): void {
    const [a, b] = this.#sides;
    while (this.#compares === "names") {
      for (; a.left > 0 && b.left > 0 && pair(this.#findings, a.at(0)!, b.at(0)!); b.next++) {
        a.next++;
      }
      if (a.left + b.left === 0) return;
      if (this.#sides.some((side) => !side.ended && side.left < LOOKAHEAD)) return;
      const meeting = findMeeting(a, b);
      if (meeting) this.#drop(...meeting);
      else if (a.ended && b.ended) this.#drop(a.left, b.left);
      else {
        // Where one file has simply ended, the counts say it all.
        if (a.left > 0 && b.left > 0) this.#reportStrangers(". No later names were compared");
        this.#compares = "counts";
      }
    }
  }

  /** Passes over reads that have no mates, and reports them unless damage explains it. */
  #drop(fromA: number, fromB: number): void {
    const [a, b] = this.#sides;
    const [lostA, lostB] = [fromA > b.gapsUpTo(fromB), fromB > a.gapsUpTo(fromA)];
    if (lostA && lostB) {
      const extent = `. Reads without a mate from here: ${fromA} and ${fromB}`;
      this.#reportStrangers(fromA + fromB > 2 ? extent : "");
    } else if (lostA) reportOrphans(this.#findings, a.at(0)!, fromA, ` in ${this.#names[1]}`);
    else if (lostB) reportOrphans(this.#findings, b.at(0)!, fromB, ` in ${this.#names[0]}`);
    a.next += fromA;
    b.next += fromB;
  }

  #reportStrangers(more: string): void {
    const [a, b] = this.#sides;
    const describe = (id: string): string =>
      `Read ${id} is not the mate of ${cite(a.at(0)!)}${more}`;
    report(this.#findings, "not-mates", b.at(0)!, describe);
  }
}

/** Returns how far ahead on each side the nearest pair is, in time linear in that distance. */
function findMeeting(a: Side, b: Side): [number, number] | undefined {
  const seen = [new Map<string, number>(), new Map<string, number>()] as const;
  for (let ahead = 0; ahead < Math.min(LOOKAHEAD, Math.max(a.left, b.left)); ahead++) {
    for (const [index, side] of [a, b].entries()) {
      const read = side.at(ahead);
      if (!read) continue;
      const stem = idOf({ ...read, idEnd: read.start + stemLength(read, true) });
      const other = seen[1 - index]!.get(stem);
      if (other !== undefined) {
        const [i, j] = index === 0 ? [ahead, other] : [other, ahead];
        if (kinship(a.at(i)!, b.at(j)!) !== "unrelated") return [i, j];
      }
      if (!seen[index]!.has(stem)) seen[index]!.set(stem, ahead);
    }
  }
}
