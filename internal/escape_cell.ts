const ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };

/** Keeps text from breaking a row or driving a terminal, in a way that can be undone. */
export function escapeCell(text: string): string {
  return text.replace(
    /[\p{Cc}\\]/gu,
    (c) => ESCAPES[c] ?? `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
