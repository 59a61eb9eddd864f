import { quote } from "../internal/errors.ts";
import type { Findings } from "../io/findings.ts";
import type { Finding } from "../io/validation.ts";

export interface Place {
  line: number;
  byteOffset?: number;
}

/** The findings of one record. It gets one of each code, or a chromosome could have millions. */
export class RecordFindings {
  readonly id: string;
  #findings: Findings;
  #source: string | undefined;
  #line: number;
  #codes: string[] = [];

  constructor(findings: Findings, id: string, source: string | undefined, line: number) {
    this.id = id;
    this.#findings = findings;
    this.#source = source;
    this.#line = line;
  }

  /** `describe` goes on from `Record "x"`. The place is by default the header. */
  add(severity: Finding["severity"], code: string, describe: () => string, place?: Place): void {
    if (this.#codes.includes(code)) return;
    this.#codes.push(code);
    this.#findings.add(severity, code, place?.line ?? this.#line, () => ({
      message: `Record ${quote(this.id)} ${describe()}`,
      source: this.#source,
      byteOffset: place?.byteOffset,
      recordId: this.id,
    }));
  }
}
