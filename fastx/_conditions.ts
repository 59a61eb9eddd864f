/** The conditions of {@linkcode filter}. Each clears the marks of the records that fail it. */

import { casavaFlag } from "../fastq/casava_flag.ts";
import { encodingOf, errorOf, phredOf } from "../fastq/encoding.ts";
import { QualityCheck } from "../fastq/quality_check.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { kernelsOf } from "../internal/kernels.ts";
import type { Slabs } from "../internal/slabs.ts";
import { HEADER_END, ID_END, MOTIF_STRIDE, QUALITY, SEQUENCE } from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { unmarkErrorProne } from "../internal/twins/choose.ts";
import { markMotif } from "../internal/twins/strands.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import { ByteWeights, oneFor } from "../io/byte_weights.ts";
import { compileMotif } from "../sequence/motif.ts";
import { motifTable } from "./_motif_table.ts";
import type { FilterOptions } from "./filter.ts";

const kernels = /* @__PURE__ */ kernelsOf({ markMotif, unmarkErrorProne });

export interface Condition {
  apply(batch: Batch, marks: Uint8Array): void;
  /** Called after the last batch, to warn. */
  finish?(): void;
}

/** A read of nothing but Q30 must pass Q30, however its sum was rounded. */
const ROUNDING = 1e-9;

export function lengthCondition({ minLength = 0, maxLength = Infinity }: FilterOptions): Condition {
  return {
    apply(batch, marks) {
      for (let i = 0; i < batch.length; i++) {
        const length = batch.size(i);
        if (length < minLength || length > maxLength) marks[i] = 0;
      }
    },
  };
}

/** A condition on the sum of a weight per byte over a field, and that field's length. */
function weighed(
  slabs: Slabs,
  field: number,
  weigh: (byte: number) => number,
  passes: (sum: number, length: number) => boolean,
): Condition {
  const weights = new ByteWeights(slabs, weigh);
  return {
    apply(batch, marks) {
      const sums = weights.sum(batch, field);
      for (let i = 0; i < batch.length; i++) marks[i]! &= +passes(sums[i]!, batch.size(i, field));
    },
  };
}

export function qualityConditions(options: FilterOptions, slabs: Slabs): Condition[] {
  const { minQuality, minBaseQuality } = options;
  const encoding = encodingOf(options);
  const phred = (byte: number): number => phredOf(byte, encoding);
  const check = new QualityCheck(slabs, encoding, options.onWarning);
  const all: Condition[] = [{ apply: (batch) => check.check(batch), finish: () => check.finish() }];
  if (minQuality && options.arithmetic) {
    const least = minQuality - ROUNDING;
    all.push(weighed(slabs, QUALITY, phred, (sum, length) => length > 0 && sum >= least * length));
  } else if (minQuality) {
    const most = errorOf(minQuality - ROUNDING);
    const error = (byte: number): number => errorOf(phred(byte));
    if (encoding === "solexa") {
      all.push(weighed(slabs, QUALITY, error, (sum, length) => length > 0 && sum <= most * length));
    } else {
      const { table } = new ByteWeights(slabs, error);
      all.push({
        apply: ({ bytes, offsets, length }, marks) =>
          kernels.unmarkErrorProne(bytes, offsets, length, table, most, marks),
      });
    }
  }
  if (minBaseQuality) {
    all.push(
      weighed(slabs, QUALITY, (byte) => +(phred(byte) < minBaseQuality), (low) => low === 0),
    );
  }
  return all;
}

export function gcCondition({ minGc = 0, maxGc = 1 }: FilterOptions, slabs: Slabs): Condition {
  return weighed(slabs, SEQUENCE, oneFor("GC"), (count, length) => {
    const share = count && count / length;
    return share >= minGc && share <= maxGc;
  });
}

export function nCondition(maxN: number, slabs: Slabs): Condition {
  return weighed(
    slabs,
    SEQUENCE,
    oneFor("N"),
    (count, length) => (maxN < 1 ? count && count / length : count) <= maxN,
  );
}

export function casavaCondition({ onWarning }: FilterOptions): Condition {
  let unflagged = 0;
  return {
    apply(batch, marks) {
      for (let i = 0; i < batch.length; i++) {
        const failed = casavaFlag(batch.bytes, batch.at(i, ID_END), batch.at(i, HEADER_END));
        if (failed) marks[i] = 0;
        else if (failed === undefined) unflagged++;
      }
    },
    finish() {
      const reason = `Records with no Casava filter flag count as passing: there were ${unflagged}`;
      if (unflagged > 0) onWarning?.(new ParseError("no-casava-flag", reason));
    },
  };
}

/** Lets all the mates pass a condition that one of them meets. */
export function anyMate(condition: Condition, mates: number): Condition {
  if (mates === 1) return condition;
  const own = new Uint8Array(BATCH_CAPACITY);
  return {
    ...condition,
    apply(batch, marks) {
      condition.apply(batch, own.fill(1));
      for (let i = 0; i < batch.length; i += mates) {
        if (!own.subarray(i, i + mates).includes(1)) marks[i] = 0;
      }
    },
  };
}

/** A pair may be listed without the `/1` and `/2`, or `.1` and `.2`, of its mates. */
export function idCondition(
  ids: Iterable<string>,
  { onWarning }: FilterOptions,
  mates: number,
): Condition {
  const met = new Map<string, boolean>();
  for (const id of ids) met.set(id, false);
  const meet = (id: string): number => {
    if (!met.has(id)) return 0;
    met.set(id, true);
    return 1;
  };
  return {
    apply(batch, marks) {
      for (let i = 0; i < batch.length; i += mates) {
        const id = batch.id(i);
        let found = meet(id);
        for (let mate = 1; mate < mates; mate++) {
          const other = batch.id(i + mate);
          found |= meet(other);
          if (mate === 1) found |= meet(pairId(id, other));
        }
        marks[i]! &= found;
      }
    },
    finish() {
      if (met.size === 0) onWarning?.(new ParseError("no-ids", "The list of IDs is empty"));
      const missing = [...met.keys()].filter((id) => !met.get(id));
      if (missing.length === 0) return;
      const shown = missing.slice(0, 10).map((id) => quote(id)).join(", ");
      const more = missing.length > 10 ? ` and ${missing.length - 10} more` : "";
      const reason = `${missing.length} of ${met.size} IDs matched no record: ${shown}${more}`;
      onWarning?.(new ParseError("unmatched-ids", reason));
    },
  };
}

/** A last `.1` is a mate's number only where the other mate has another. */
function pairId(first: string, second: string): string {
  const dots = first !== second && first.slice(0, -1) === second.slice(0, -1);
  return first.replace(dots ? /[/.][1-4]$/ : /\/[1-4]$/, "");
}

export function nameCondition(name: RegExp): Condition {
  const pattern = new RegExp(name.source, name.flags.replace(/[gy]/g, ""));
  return {
    apply(batch, marks) {
      for (let i = 0; i < batch.length; i++) {
        if (!marks[i]) continue;
        const header = decodeText(batch.header(i));
        marks[i] = +(pattern.test(header) || pattern.test(header.split(/[ \t]/, 1)[0]!));
      }
    },
  };
}

export function motifCondition(
  motifs: readonly string[],
  options: FilterOptions,
  slabs: Slabs,
): Condition {
  const search = (literal: boolean | undefined): (batch: Batch) => Uint8Array => {
    const patterns = motifs.flatMap((motif) => compileMotif(motif, { ...options, literal }));
    const tables = patterns.map((pattern) => motifTable(pattern, slabs));
    const found = slabs.bytes(BATCH_CAPACITY);
    return ({ bytes, offsets, length }) => {
      found.fill(0, 0, length);
      for (const table of tables) {
        kernels.markMotif(bytes, offsets, length, table, table.length / MOTIF_STRIDE, found);
      }
      return found;
    };
  };
  const [asGiven, asProtein] = [search(options.literal), search(true)];
  // MKV is a fine nucleotide motif too, so a FASTA record has to show that it is a protein.
  const residues = new ByteWeights(slabs, oneFor("EFILPQ"));
  return {
    apply(batch, marks) {
      const found = asGiven(batch);
      const evidence = batch.format === "fasta" ? residues.sum(batch, SEQUENCE) : undefined;
      let inProtein: Uint8Array | undefined;
      for (let i = 0; i < batch.length; i++) {
        const isProtein = evidence && evidence[i]! * 20 > batch.size(i);
        marks[i]! &= (isProtein ? inProtein ??= asProtein(batch) : found)[i]!;
      }
    },
  };
}
