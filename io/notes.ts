import { quote } from "../internal/errors.ts";
import type { Findings } from "./findings.ts";
import type { Finding } from "./validation.ts";

type Severity = Finding["severity"];
export type Wording = (recordId: string, text: string) => string;

const aboutRead: Wording = (id, text) => `Read ${quote(id)} ${text}`;

/** How many names a check remembers, where the input decides how many there are. */
export const MOST_NAMES = 2 ** 16;

/** Adds findings at the place in hand, which whoever walks the file keeps true. */
export class Notes {
  readonly findings: Findings;
  readonly source: string | undefined;
  /** Counted from 1. In a binary format, only the header has lines. */
  line: number | undefined;
  /** Counted from 1, in a binary format. */
  recordNumber: number | undefined;
  /** Gives the name of the record in hand. */
  id: () => string | undefined = () => undefined;
  lines = 0;
  records = 0;
  skipped = 0;
  #about: Wording;
  #said = new Set<string>();

  /** `about` words a finding about a record, by default as `Read "name"` and then the text. */
  constructor(findings: Findings, source: string | undefined, about: Wording = aboutRead) {
    this.#about = about;
    this.findings = findings;
    this.source = source;
  }

  /** Outside a record, `text` is the whole message. */
  add(severity: Severity, code: string, text: string): void {
    this.findings.add(severity, code, this.line, () => {
      const recordId = this.id();
      const message = recordId === undefined ? text : this.#about(recordId, text);
      return { message, source: this.source, recordId };
    }, this.recordNumber);
  }

  error(code: string, text: string): void {
    this.add("error", code, text);
  }

  warn(code: string, text: string): void {
    this.add("warning", code, text);
  }

  /** For one cause that shows in many records: a line that the header lacks, or a writer's habit. */
  once(severity: Severity, code: string, text: string, subject = ""): void {
    const key = subject ? `${code} ${quote(subject, 256)}` : code;
    if (this.#said.has(key)) return;
    if (!subject || this.#said.size < MOST_NAMES) this.#said.add(key);
    this.add(severity, code, `${text}. Later ones are not reported`);
  }
}
