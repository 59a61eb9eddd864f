import { compressionForName } from "../compress/codec.ts";
import { encodeText } from "../internal/text.ts";

/** What some system reads as more than text: anywhere, at either end, or as a device of Windows. */
const SPECIAL =
  /[\p{Cc}\p{Cf}\p{Cs}/\\:*?"<>|%]|^[-.~ ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./giu;

/**
 * Makes a name from the data fit to be part of a file's name, by writing what is special as in a
 * URL: `../x` becomes `%2E.%2Fx`. Different names stay different.
 */
export function toFileName(name: string): string {
  const escape = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  const text = name.replace(SPECIAL, (special) => Array.from(encodeText(special), escape).join(""));
  return choosesCompression(text) ? text.replaceAll(".", "%2E") : text;
}

/** A name such as `x.gz`, at the end of a path, would decide how the file is written. */
function choosesCompression(name: string): boolean {
  try {
    return compressionForName(name) !== "none";
  } catch {
    return true;
  }
}

/** Equal for names that are one file on macOS or Windows, where results may be copied later. */
export function foldName(name: string): string {
  return (/[^ -~]/.test(name) ? name.normalize("NFC").toUpperCase() : name).toLowerCase();
}
