import { isDigit, isResidue } from "../internal/ascii.ts";
import { describeByte } from "../internal/errors.ts";
import { isContigName } from "../region/contig.ts";
import { Alphabet, guessAlphabet, SAMPLE_SIZE } from "./_alphabet.ts";
import type { Place, RecordFindings } from "./_record_findings.ts";
import type { ValidateFastaOptions } from "./validate.ts";

/** One symbol of a sequence, and where it stands. */
export interface Sighting extends Place {
  byte: number;
  record: RecordFindings;
  /** In its line, from 1. */
  column: number;
  /** In its sequence, from 0. */
  position: number;
}

/** Holds symbols to an alphabet. Until that is guessed, they wait as the sample to guess from. */
export class SymbolCheck {
  alphabet: Alphabet | undefined;
  /** 1 for each byte that need not be shown to {@linkcode check}, unless it starts a sequence. */
  plain: Uint8Array = new Uint8Array(256);
  #options: ValidateFastaOptions;
  #waiting: Sighting[] = [];

  constructor(options: ValidateFastaOptions) {
    const { alphabet = "auto", letters, countOnly } = this.#options = options;
    if (countOnly) this.plain = this.plain.map((_, byte) => Number(isResidue(byte)));
    else if (letters !== undefined) this.#choose("letters");
    else if (alphabet !== "auto") this.#choose(alphabet);
  }

  #choose(name: Alphabet["name"]): void {
    this.alphabet = new Alphabet(name, this.#options);
    this.plain = this.alphabet.allowed;
  }

  check(sighting: Sighting): void {
    const { byte, record, position } = sighting;
    const { alphabet } = this;
    if (!alphabet && !this.#options.countOnly) {
      if (this.#waiting.push(sighting) === SAMPLE_SIZE) this.finish();
      return;
    }
    if (position === 0 && alphabet?.name === "base" && record.id && !isContigName(record.id)) {
      record.add("warning", "invalid-name", () => "has a name that SAM and VCF do not allow");
    }
    if (this.plain[byte]) return;
    const unreadable = isDigit(byte) ? "digits" : "invalid-base";
    const code = alphabet ? alphabet.judge(byte, position) : unreadable;
    if (!code) return;
    record.add(code === "gap" ? "warning" : "error", code, () => {
      const found = `has ${describeByte(byte)} at column ${sighting.column}`;
      if (code === "gap") return `${found}, a gap, as in an alignment`;
      if (code === "digits") return `${found}, as in a .qual file or text pasted with numbers`;
      return alphabet ? `${found}, ${alphabet.expected(byte)}` : found;
    }, sighting);
  }

  /** Guesses from what there is, and checks that. */
  finish(): void {
    const waiting = this.#waiting.splice(0);
    if (waiting.length > 0) this.#choose(guessAlphabet(waiting.map(({ byte }) => byte)));
    for (const sighting of waiting) this.check(sighting);
  }
}
