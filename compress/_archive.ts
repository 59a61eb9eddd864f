import type { ByteSource } from "../internal/byte_source.ts";
import { ParseError } from "../internal/errors.ts";
import { type Chunks, Cursor, sourceOf } from "./_cursor.ts";
import { HEAD_SIZE, holdsSequences, isWantedName } from "./_sequence_file.ts";
import type { Archive } from "./codec.ts";
import {
  type Cap,
  capOf,
  type DecompressHints,
  type DecompressOptions,
  lookAhead,
  peel,
  reportMissingEnd,
  type Texts,
} from "./decompress.ts";

/** A file in an archive. Its chunks must be read to their end before the next is asked for. */
export interface Entry {
  path: string;
  size: number | undefined;
  isLink: boolean;
  chunks: Chunks;
}

/** A sequence file, decompressed. */
interface Member {
  name: string;
  read: ByteSource["read"];
}

/** What holds for an archive and all archives inside it. */
interface Walk {
  options: DecompressOptions;
  hints: DecompressHints;
  /** Counts what is unpacked, wanted or not, so that `maxBytes` bounds the work too. */
  cap: Cap;
}

const FORMATS = { zip: () => import("./_zip.ts"), tar: () => import("./_tar.ts") };
const OFFICE = "Cannot read a Word, Excel or other office document: save it as plain text";
const MOST_NESTING = 4;
const OFFICE_PART = /^(\[Content_Types\]\.xml|META-INF\/manifest\.xml)$/;

/** Opens an archive at its first sequence file. */
export async function openArchive(
  source: ByteSource,
  archive: Archive,
  { options, hints }: Pick<Walk, "options" | "hints">,
): Promise<Texts> {
  const walk = { options, hints, cap: capOf(options) };
  const members = membersOf(source, archive, options.name, walk, 1);
  let member: Member | void = await members.next().then(({ value }) => value, async (error) => {
    await source.close(error);
    throw error;
  });
  if (!member) {
    const wanted = hints.wanted === "qualities" ? ".qual" : "FASTA or FASTQ";
    throw wrongFormat(`Cannot read the ${archive} archive: it has no ${wanted} file`, options.name);
  }
  return {
    name: () => member?.name ?? options.name,
    read: (into) => member?.read(into) ?? Promise.resolve(0),
    next: async () => Boolean(member = (await members.next()).value),
    async close(reason) {
      await source.close(reason);
      // This waits its turn behind a read, which may be one that never ends.
      members.return().catch(() => {});
    },
  };
}

async function* membersOf(
  source: ByteSource,
  archive: Archive,
  name: string | undefined,
  walk: Walk,
  depth: number,
): AsyncGenerator<Member, void> {
  if (depth > MOST_NESTING) {
    const reason = `Cannot read archives that are nested more than ${MOST_NESTING} deep`;
    throw new ParseError("limit", reason, { source: name });
  }
  const { entries } = await FORMATS[archive]();
  const cursor = new Cursor(archive === "tar" ? walk.cap(source) : source, archive, name);
  const scrap = new Uint8Array(64 * 1024);
  for await (const entry of entries(cursor)) {
    const path = entry.path.replace(/^(\.?\/)+/, "").replace(/\p{Cc}/gu, encodeURIComponent);
    const inner = name === undefined ? path : `${name}/${path}`;
    // Office documents are zip archives, told by a file that all of them hold.
    if (depth === 1 && OFFICE_PART.test(path)) throw wrongFormat(OFFICE, name);
    const data = sourceOf(entry.chunks);
    const body = blaming(archive === "zip" ? walk.cap(data) : data, name, inner);
    try {
      const isWanted = isWantedName(entry.path, walk.hints.wanted ?? "sequences");
      if (isWanted && entry.isLink) warn(walk, inner, "a link, which has no data of its own");
      else if (isWanted !== false) {
        yield* lookInto(body, { ...entry, inner, isWanted }, walk, depth);
      }
      while (await body.read(scrap) > 0);
    } finally {
      await data.close();
    }
  }
}

async function* lookInto(
  body: ByteSource,
  file: Entry & { inner: string; isWanted: true | undefined },
  walk: Walk,
  depth: number,
): AsyncGenerator<Member, void> {
  const { inner: name, isWanted, size } = file;
  // Threads read ahead, which only suits a file that is sure to be read to its end.
  const threads = isWanted ? walk.options.threads : 1;
  const options = { ...walk.options, name, threads, lenient: false };
  let lacksEnd = false;
  const hints = { size, onMissingEnd: () => lacksEnd = true };
  const peeled = await peel({ read: body.read, close: () => Promise.resolve() }, options, hints);
  let { source } = peeled;
  try {
    if (peeled.archive) return yield* membersOf(source, peeled.archive, name, walk, depth + 1);
    if (!isWanted) {
      const start = await lookAhead(source, (head) => head.length >= HEAD_SIZE);
      if (start.failure) throw start.failure.error;
      const holds = walk.hints.wanted !== "qualities" && holdsSequences(start.head);
      if (holds === "doubtful") warn(walk, name, "a file that only starts like FASTA or FASTQ");
      if (holds !== true) return;
      source = start.source;
    }
    const read = async (into: Uint8Array): Promise<number> => {
      const count = await source.read(into);
      if (count === 0 && lacksEnd) {
        lacksEnd = false;
        reportMissingEnd({ ...walk.options, name }, walk.hints);
      }
      return count;
    };
    yield { name, read };
  } finally {
    await source.close();
  }
}

function wrongFormat(reason: string, source: string | undefined): ParseError {
  return new ParseError("wrong-format", reason, { source, byteOffset: 0 });
}

function warn({ options }: Walk, source: string, what: string): void {
  options.onWarning?.(new ParseError("skipped-member", `Passed over ${what}`, { source }));
}

/** A fault of the archive that is met inside a member is named for that member. */
function blaming(body: ByteSource, archive: string | undefined, member: string): ByteSource {
  return {
    ...body,
    read: (into) =>
      body.read(into).catch((error) => {
        if (!(error instanceof ParseError) || error.source !== archive) throw error;
        throw new ParseError(error.code, error.reason, { ...error, source: member });
      }),
  };
}
