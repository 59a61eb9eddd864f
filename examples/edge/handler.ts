// POST /stats, /findings or /filter with reads, plain or compressed. GET /region?at=chr1:1-100.

import { IndexedFasta, validateFasta } from "@seqs/bio/fasta";
import { validateFastq } from "@seqs/bio/fastq";
import { filter, readFastx, writeFastx } from "@seqs/bio/fastx";
import { type Destination, ParseError } from "@seqs/bio/io";
import { summarize } from "@seqs/bio/stats";

export interface Settings {
  /** The URL of a FASTA file, plain or BGZF, with its indexes beside it. */
  REFERENCE?: string;
  /** The most text that a request may unpack to. */
  MAX_BYTES?: string;
}

const MiB = 1024 * 1024;
/** Each chunk of a response is garbage once sent, and V8 lets large ones pile up to some 60 MB. */
const CHUNK_SIZE = 8 * 1024;

export async function handle(request: Request, settings: Settings): Promise<Response> {
  const { pathname, searchParams: query } = new URL(request.url);
  const number = (name: string) => query.has(name) ? Number(query.get(name)) : undefined;
  const { signal } = request;
  const maxBytes = Number(settings.MAX_BYTES ?? 1024 * MiB);
  const limits = { signal, maxBytes, maxRecordBytes: 8 * MiB, maxHeaderBytes: MiB, threads: 1 };
  try {
    switch (`${request.method} ${pathname}`) {
      case "POST /stats":
        return Response.json(await summarize(request, limits));
      case "POST /findings": {
        // Finding repeated IDs means keeping them all, so this takes less than the others.
        const options = { ...limits, maxBytes: Math.min(maxBytes, 16 * MiB) };
        const validate = query.get("format") === "fasta" ? validateFasta : validateFastq;
        const report = await validate(request, options);
        return Response.json(report, { status: report.counts.limit ? 413 : 200 });
      }
      case "POST /filter": {
        const conditions = { minLength: number("minLength"), minQuality: number("minQuality") };
        const kept = filter(readFastx(request, limits), conditions);
        return await streamed(signal, (body, signal) => writeFastx(body, kept, { signal }));
      }
      case "GET /region":
        if (!settings.REFERENCE) break;
        return await streamed(signal, async (body, signal) => {
          // Opened for each request, since workerd does not let requests share a connection.
          await using genome = await IndexedFasta.open(new URL(settings.REFERENCE!), { signal });
          await genome.write(body, [query.get("at") ?? ""], { signal });
        });
    }
    return Response.json({ error: "Not found" }, { status: 404 });
  } catch (error) {
    if (signal.aborted) return new Response(null, { status: 499 });
    if (error instanceof RangeError) {
      return Response.json({ error: error.message }, { status: 400 });
    }
    // A fault in the reference is not the client's.
    if (!(error instanceof ParseError) || error.source) throw error;
    const { reason, code, line, byteOffset, recordId } = error;
    const status = code === "limit" ? 413 : 400;
    return Response.json({ error: reason, code, line, byteOffset, recordId }, { status });
  }
}

/** Answers at the first bytes. A failure before them is thrown; a later one breaks the response. */
function streamed(
  signal: AbortSignal,
  write: (body: Destination, signal: AbortSignal) => Promise<unknown>,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    const answer = () => resolve(response);
    // Once the answer has begun, its cancelling may be the only sign that the client has left.
    const left = new AbortController();
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>(
      {
        transform(chunk, controller) {
          controller.enqueue(chunk);
          answer();
        },
        cancel: (reason) => left.abort(reason),
      },
      undefined,
      { highWaterMark: 1 },
    );
    const response = new Response(readable, { headers: { "content-type": "text/plain" } });
    const writer = writable.getWriter();
    const body = {
      async write(bytes: Uint8Array) {
        const chunk = bytes.slice(0, CHUNK_SIZE);
        const { length } = chunk;
        await writer.write(chunk);
        return length;
      },
    };
    write(body, AbortSignal.any([signal, left.signal]))
      .then(() => writer.close())
      .then(answer, (error) => {
        reject(error);
        writer.abort(error).catch(() => {});
      });
  });
}
