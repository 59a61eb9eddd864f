import { CR, LF, TAB } from "../ascii.ts";

const BASES = /* @__PURE__ */ Uint8Array.from("=ACMGRSVTWYHKDBN", (base) => base.charCodeAt(0));
const OPERATIONS = "MIDNSHP=X";

// The record in hand, and the text so far. Passing them to every helper costs a third of the time.
let source: Uint8Array;
let text: Uint8Array;
let filled = 0;
let isFaulty = false;

/**
 * Writes checked BAM records, from index `from` up to `to`, as lines of SAM, and returns the index
 * that it reached. The text goes on from `state[0]`, which is moved along. It stops at a record that
 * might pass `room`, or, setting `state[1]`, at one that SAM cannot hold.
 *
 * `names` starts with 32-bit numbers: the size of its longest name, then for each record where in
 * `names` its RNAME is, and its RNEXT. A name is its size, in 32 bits, and its bytes. A line takes
 * at most five bytes for each of the record's, and two names.
 */
export function formatSam(
  bytes: Uint8Array,
  offsets: Int32Array,
  from: number,
  to: number,
  names: Uint8Array,
  out: Uint8Array,
  room: number,
  state: Int32Array,
): number {
  source = bytes;
  text = out;
  isFaulty = false;
  for (; from < to; from++) {
    filled = state[0]!;
    const at = offsets[from]!;
    if (filled + 5 * (4 + int32(bytes, at)) + 2 * int32(names, 0) > room) break;
    line(at, names, 4 + 8 * from);
    if (isFaulty) break;
    state[0] = filled;
  }
  state[1] = +isFaulty;
  source = text = BASES;
  return from;
}

function line(at: number, names: Uint8Array, places: number): void {
  const end = at + 4 + int32(source, at);
  const count = int32(source, at + 20);
  let cigar = at + 36 + source[at + 12]!;
  let operations = int32(source, at + 16) & 0xffff;
  const bases = cigar + 4 * operations;
  const scores = bases + (count + 1 >>> 1);
  let hidden = -1;
  if (operations > 0 && int32(source, cigar) >>> 0 === count * 16 + 4) {
    hidden = findLongCigar(scores + count, end);
    if (hidden >= 0) [cigar, operations] = [hidden + 8, int32(source, hidden + 4)];
  }
  if (source[at + 36] === 0 || source[at + 36] === 0x40) isFaulty = true;
  putText(at + 36);
  putField(int32(source, at + 16) >>> 16);
  putName(names, int32(names, places));
  putField(int32(source, at + 8) + 1);
  putField(source[at + 13]!);
  put(TAB);
  if (operations === 0) put(0x2a);
  for (; operations > 0; operations--, cigar += 4) {
    putInteger(int32(source, cigar) >>> 4);
    put(OPERATIONS.charCodeAt(source[cigar]! & 15));
  }
  putName(names, int32(names, places + 4));
  putField(int32(source, at + 28) + 1);
  putField(int32(source, at + 32));
  putRead(bases, scores, count);
  for (let tag = scores + count; tag < end;) tag = tag === hidden ? tagEnd(tag) : putTag(tag);
  put(LF);
}

function putRead(bases: number, scores: number, count: number): void {
  const [bytes, out] = [source, text];
  put(TAB);
  for (let next = filled, end = filled + count; next < end; bases++) {
    out[next++] = BASES[bytes[bases]! >> 4]!;
    out[next++] = BASES[bytes[bases]! & 15]!;
  }
  filled += count;
  if (count === 0) put(0x2a);
  put(TAB);
  if (count === 0 || bytes[scores] === 0xff) return put(0x2a);
  let outside = 0;
  for (let next = filled, end = filled + count; next < end; scores++) {
    outside |= 93 - bytes[scores]!;
    out[next++] = bytes[scores]! + 33;
  }
  filled += count;
  if (outside < 0) isFaulty = true;
}

/** Returns where the tag ends. */
function putTag(tag: number): number {
  const type = source[tag + 2]!;
  const isInteger = type !== 0x41 && type !== 0x64 && type !== 0x66 && valueSize(type) > 0;
  put(TAB);
  putCharacter(source[tag]!);
  putCharacter(source[tag + 1]!);
  put(0x3a);
  put(isInteger ? 0x69 : type);
  put(0x3a);
  if (type === 0x5a || type === 0x48) return putText(tag + 3);
  const end = tagEnd(tag);
  if (type === 0x41) putCharacter(source[tag + 3]!);
  else if (type !== 0x42) putNumber(type, tag + 3);
  else {
    const kind = source[tag + 3]!;
    put(kind);
    for (let at = tag + 8; at < end; at += valueSize(kind)) {
      put(0x2c);
      putNumber(kind, at);
    }
  }
  return end;
}

function findLongCigar(tag: number, end: number): number {
  while (tag < end && (source[tag] !== 0x43 || source[tag + 1] !== 0x47)) tag = tagEnd(tag);
  return tag < end && source[tag + 2] === 0x42 && source[tag + 3] === 0x49 ? tag : -1;
}

function tagEnd(tag: number): number {
  const type = source[tag + 2]!;
  if (type === 0x42) return tag + 8 + valueSize(source[tag + 3]!) * int32(source, tag + 4);
  return valueSize(type) ? tag + 3 + valueSize(type) : source.indexOf(0, tag + 3) + 1;
}

function valueSize(type: number): number {
  const lower = type | 0x20;
  if (lower === 0x63 || lower === 0x61) return 1;
  return lower === 0x73 ? 2 : lower === 0x69 || lower === 0x66 ? 4 : lower === 0x64 ? 8 : 0;
}

function int32(bytes: Uint8Array, at: number): number {
  return bytes[at]! | bytes[at + 1]! << 8 | bytes[at + 2]! << 16 | bytes[at + 3]! << 24;
}

function put(byte: number): void {
  text[filled++] = byte;
}

function putWord(word: string): void {
  for (let i = 0; i < word.length; i++) put(word.charCodeAt(i));
}

function putCharacter(byte: number): void {
  if (byte <= CR && (byte === 0 || byte === TAB || byte === LF || byte === CR)) isFaulty = true;
  put(byte);
}

/** Copies up to a zero byte, and returns the place after it. */
function putText(at: number): number {
  while (source[at]) putCharacter(source[at++]!);
  return at + 1;
}

function putName(names: Uint8Array, at: number): void {
  put(TAB);
  const end = at + 4 + int32(names, at);
  for (at += 4; at < end; at++) put(names[at]!);
}

function putField(value: number): void {
  put(TAB);
  putInteger(value);
}

function putInteger(value: number): void {
  if (value < 0) put(0x2d);
  value = Math.abs(value);
  for (let power = 10; power <= value; power *= 10) filled++;
  let at = filled++;
  do text[at--] = 0x30 + value % 10; while ((value = value / 10 >>> 0) > 0);
}

function putNumber(type: number, at: number): void {
  if (type === 0x66 || type === 0x64) {
    const view = new DataView(source.buffer, source.byteOffset + at);
    return putFloat(type === 0x66 ? view.getFloat32(0, true) : view.getFloat64(0, true));
  }
  const spare = 32 - 8 * valueSize(type);
  const raised = int32(source, at) << spare;
  putInteger(type < 0x61 ? raised >>> spare : raised >> spare);
}

/** Six significant digits, as C's `%g` gives them. */
function putFloat(value: number): void {
  if (value < 0 || Object.is(value, -0)) put(0x2d);
  value = Math.abs(value);
  if (value === 0 || !isFinite(value)) return putWord(value === 0 ? "0" : value ? "inf" : "nan");
  let [exponent, up, down] = [5, 1, 1];
  for (; value / down >= 1e6; exponent++) down *= 10;
  for (; value * up / down < 1e5; exponent--) {
    if ((up *= 10) > 1e99) [value, up] = [value * up, 1];
  }
  const scaled = value * up / down;
  let digits = Math.round(scaled);
  if (digits - scaled === 0.5) digits &= ~1;
  if (digits === 1e6) [digits, exponent] = [1e5, exponent + 1];
  const isPlain = exponent >= -4 && exponent < 6;
  let whole = isPlain ? exponent + 1 : 1;
  if (whole <= 0) putWord("0.000".slice(0, 2 - whole));
  for (let power = 1e5; digits > 0 || whole > 0; digits %= power, power /= 10) {
    put(0x30 + Math.floor(digits / power));
    if (--whole === 0 && digits % power > 0) put(0x2e);
  }
  if (isPlain) return;
  putWord((exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : ""));
  putInteger(Math.abs(exponent));
}
