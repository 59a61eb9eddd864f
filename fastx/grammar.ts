import { fastaGrammar, type FastaParseOptions } from "../fasta/parser.ts";
import { fastqGrammar, type FastqParseOptions } from "../fastq/parser.ts";
import { AT_SIGN, GREATER_THAN } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { firstLine } from "../io/first_line.ts";
import type { Grammar, Parser, ParserContext } from "../io/record_format.ts";
import type { FastxRecord } from "./record.ts";

/** Parses FASTA or FASTQ, whichever the first record is. */
export function fastxGrammar(options: FastaParseOptions & FastqParseOptions): Grammar<FastxRecord> {
  const [fasta, fastq] = [fastaGrammar(options), fastqGrammar(options)];
  const choose = (context: ParserContext): Parser<FastxRecord> | undefined => {
    const { window, maxHeaderBytes } = context;
    const line = firstLine(window, true);
    if (!line && window.pending <= maxHeaderBytes) return;
    if (line?.[0] === AT_SIGN) return fastq.start(context);
    if (!line?.length || line[0] === GREATER_THAN || line[0] === 0xef) return fasta.start(context);
    // Only the FASTQ parser can skip damage, and it refuses an input that is nothing else.
    if (options.lenient) return fastq.start(context);
    const at = line.byteOffset - window.bytes.byteOffset;
    for (let end; (end = window.lineEnd(window.start)) >= 0 && end < at;) window.skipLine(end);
    const reason = `Cannot parse FASTA or FASTQ: found ${quote(decodeText(line), 40)}, ` +
      'expected a header that starts with ">" or "@"';
    throw window.error("missing-header", reason, window.line, at);
  };
  return {
    formats: ["fasta", "fastq"],
    start(context) {
      let parser: Parser<FastxRecord> | undefined;
      return {
        batches: () => (parser ??= choose(context))?.batches() ?? [],
        get skipped() {
          return parser?.skipped ?? 0;
        },
        get endsWhole() {
          return parser?.endsWhole ?? false;
        },
      };
    },
  };
}
