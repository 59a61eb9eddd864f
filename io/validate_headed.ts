/** What the validators of alignments and of variants share: opening, reading and reporting. */

import { Slabs } from "../internal/slabs.ts";
import { Findings } from "./findings.ts";
import { Input, type ReadOptions } from "./input.ts";
import { Notes, type Wording } from "./notes.ts";
import { fill, readHead } from "./read_records.ts";
import { openSource, type Source } from "./source.ts";
import { TextWindow } from "./text_window.ts";
import type { ValidateOptions, ValidationReport } from "./validation.ts";

/** Checks what is whole in a window, and throws what ends the reading. */
export interface WindowCheck {
  take(): void;
}

/** One source being validated. */
export class HeadedValidation {
  /** What the report names. Whoever sees the first bytes keeps it true. */
  format: ValidationReport["format"];
  readonly reading: ReadOptions;
  readonly input: Input;
  readonly notes: Notes;
  readonly window: TextWindow;
  #slabs = new Slabs();

  constructor(
    format: ValidationReport["format"],
    source: Source,
    options: ValidateOptions,
    about?: Wording,
  ) {
    const findings = new Findings(options);
    const onWarning = findings.addFault.bind(findings, "warning");
    this.format = format;
    this.reading = { ...options, signal: options.signal, lenient: false, onWarning };
    this.input = new Input(openSource(source), this.reading);
    this.input.onMissingEnd = (fault) => findings.addFault("error", fault);
    this.notes = new Notes(findings, this.input.name, about);
    this.window = new TextWindow(this.#slabs.bytes(), this.input.name);
  }

  /** `start` sees the first bytes, and returns a check, or else reads and checks the rest itself. */
  async run(start: (head: Uint8Array) => Promise<WindowCheck | void>): Promise<ValidationReport> {
    const { input, notes, window, reading: { signal } } = this;
    let check: WindowCheck | void = undefined;
    let failure: { error: unknown } | undefined;
    try {
      check = await start(await readHead(window, input));
      // What came before a failure to read is checked first.
      for (check?.take(); check && !window.ended && !failure; check.take()) {
        failure = await fill(window, input);
        signal?.throwIfAborted();
      }
      if (failure) throw failure.error;
    } catch (error) {
      signal?.throwIfAborted();
      const cause = failure ? failure.error : await input.rootCause(error);
      const isAtRecord = check && cause === error && !failure;
      notes.findings.addFatal(cause, isAtRecord ? notes.recordNumber : undefined);
    } finally {
      await input.close();
    }
    this.#slabs.release();
    const { findings, lines, records, skipped } = notes;
    return findings.report({ format: this.format, lines, records, skipped });
  }
}
