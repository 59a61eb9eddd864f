/** Random access by HTTP range requests (RFC 9110, section 14). */

import { closedError } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import type { RandomAccessOptions, RandomAccessSource } from "./random_access.ts";
import { checkMessage, fetchError, nameOf } from "./source.ts";

/** The first request learns the size, and brings along the start, which every format looks at. */
const HEAD_SIZE = 16 * 1024;

interface Answer {
  bytes: Uint8Array;
  size: number;
  tag: string | null;
}

export async function openRemote(
  url: URL,
  options: RandomAccessOptions,
): Promise<RandomAccessSource> {
  const name = nameOf(url)!;
  const running = new Set<AbortController>();
  const stop = (reason: unknown): void => running.forEach((aborter) => aborter.abort(reason));
  const onAbort = (): void => stop(options.signal!.reason);
  let first: Answer | undefined;
  let warned = false;

  const request = async (position: number, length: number): Promise<Answer> => {
    const aborter = new AbortController();
    if (running.add(aborter).size === 1) options.signal?.addEventListener("abort", onAbort);
    try {
      const range = `bytes=${position}-${position + length - 1}`;
      const headers = { range, "accept-encoding": "identity" };
      const response = await fetch(url, { headers, signal: aborter.signal });
      if (response.status === 200 && !warned && Number(sizeOf(response) ?? Infinity) > length) {
        warned = true;
        const reason = "The server ignores `Range`, so each read downloads the file up to there";
        options.onWarning?.(new ParseError("range-ignored", reason, { source: name }));
      }
      return await readAnswer(response, { name, position, length, size: first?.size });
    } catch (error) {
      throw aborter.signal.aborted ? aborter.signal.reason : fetchError(error, url);
    } finally {
      aborter.abort();
      running.delete(aborter);
      if (running.size === 0) options.signal?.removeEventListener("abort", onAbort);
    }
  };

  const { bytes: head, size, tag } = first = await request(0, HEAD_SIZE);
  return {
    name,
    size,
    async readAt(position, length) {
      if (position + length <= head.length) return head.subarray(position, position + length);
      const answer = await request(position, length);
      if (answer.size === size && (!tag || !answer.tag || answer.tag === tag)) return answer.bytes;
      throw new Error(`Cannot read ${name}: it has changed on the server since it was opened`);
    },
    close: () => stop(closedError()),
  };
}

function sizeOf(response: Response): string | null {
  return response.headers.get("content-length");
}

interface Asked {
  name: string;
  position: number;
  length: number;
  /** Unknown until the first answer. */
  size: number | undefined;
}

async function readAnswer(response: Response, asked: Asked): Promise<Answer> {
  const { name, position, length } = asked;
  const fault = (reason: string): Error => new Error(`Cannot read ${name}: ${reason}`);
  const tag = response.headers.get("etag");
  // No range of an empty file exists.
  if (response.status === 416) return { bytes: new Uint8Array(), size: 0, tag };
  checkMessage(response, name);
  const encoding = response.headers.get("content-encoding") ?? "identity";
  if (encoding !== "identity") {
    throw fault(
      `the server sent \`Content-Encoding: ${encoding}\`, so places in the file cannot be ` +
        "found. Serve it as it is stored, or download it",
    );
  }
  if (response.status !== 206) {
    const size = sizeOf(response) ?? asked.size;
    const { bytes, seen } = await cut(response, position, length, size === undefined);
    return { bytes, size: Number(size ?? seen), tag };
  }
  const range = response.headers.get("content-range");
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(range ?? "")?.map(Number) ?? [];
  if (size === undefined) {
    throw fault(
      range
        ? `the server's \`Content-Range\` is "${range}", which gives no size`
        : "the server's answer has no `Content-Range`. For a browser, CORS must expose that header",
    );
  }
  if (start! > position) throw fault(`asked for byte ${position} on, and got byte ${start} on`);
  return { bytes: (await cut(response, position - start!, length, false)).bytes, size, tag };
}

/** Keeps `length` bytes of a body from `start`, and reads no further unless told `toEnd`. */
async function cut(
  response: Response,
  start: number,
  length: number,
  toEnd: boolean,
): Promise<{ bytes: Uint8Array; seen: number }> {
  const bytes = new Uint8Array(length);
  const reader = response.body?.getReader();
  const isWhole = Number(sizeOf(response)) === start + length;
  let seen = 0;
  // A body read to its end leaves the connection open for the next request.
  while (reader && (toEnd || isWhole || seen < start + length)) {
    const { value } = await reader.read();
    if (!value) break;
    const part = value.subarray(Math.max(0, start - seen), Math.max(0, start + length - seen));
    if (part.length > 0) bytes.set(part, Math.max(0, seen - start));
    seen += value.length;
  }
  return { bytes: bytes.subarray(0, Math.max(0, seen - start)), seen };
}
