// `--offset` and `--scan`: streams inside binary files.

import { whyNotToSearch } from "../../input/diagnose.js";
import { wrap } from "../../input/encodings/table.js";
import { findHeader, isHeaderAt, measure } from "../../input/extent.js";
import { loneStream, type Passage, passageFor, type StoredStream } from "../../input/stored-stream.js";
import type { FinderOptions } from "../../input/stream-finder.js";
import { type Undone, undoForms } from "../../input/unwrap.js";
import { counted } from "../../inspect/output.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { EOFException, IllegalArgumentException, IOException, type JavaserError } from "../../io/errors.js";
import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import type { InputFlags } from "../options.js";

/** A wrong guess at an embedded stream can read to the end of the file, so only so many may fail. */
const MOST_FALSE_STARTS = 100;

/** Files whose readers would notice any change, by how they start. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
const CHECKSUMMED = /^(PK\x03\x04|REDIS\d{4}|VALKEY\d{3}|\x89PNG)/;

type Note = (text: string) => void;

/** The stream at `--offset`, or each that `--scan` finds. Their offsets are those of the whole file. */
export function* embeddedPieces(
  input: Uint8Array,
  flags: InputFlags,
  options: FinderOptions & { isHeld?: boolean },
  note: Note,
): Generator<Passage> {
  const container = unwrapped(input, flags, options);
  const { bytes } = container;
  const advice = whyNotToSearch(bytes);
  if (advice) throw new IOException("a search in this file would give wrong values", { advice });
  const streams =
    flags.offset === undefined ? scan(bytes, options, note) : atOffset(bytes, flags.offset, options, note);
  if (options.isHeld) yield passageOf(container, [...streams], note);
  else for (const stream of streams) yield passageFor(stream);
}

/** The file may hold the length of a stream anywhere, so each keeps its own. */
function passageOf({ bytes, layers }: Undone, streams: StoredStream[], note: Note): Passage {
  const rewrite: Passage["rewrite"] = (replacer) => {
    if (CHECKSUMMED.test(toLatin1(bytes.subarray(0, 9))))
      throw new IllegalArgumentException("cannot change a stream inside this file, which has a checksum over it", {
        advice: "Take the stream out with the file's own tool, or write it by itself with --to raw.",
      });
    const changed = Uint8Array.from(bytes);
    for (const stream of streams) changed.set(fromLatin1(replacer(stream)?.text ?? ""), stream.offset);
    note("The rest of the file stays as it is. If it has a checksum over a stream, that is now wrong.");
    return toLatin1(wrap(changed, layers));
  };
  return { text: "", streams, rewrite };
}

function unwrapped(input: Uint8Array, { offset, from, header }: InputFlags, options: StreamOptions): Undone {
  const hasStream = (bytes: Uint8Array): boolean =>
    offset === undefined ? findHeader(bytes) >= 0 : header === false || isHeaderAt(bytes, offset);
  try {
    return undoForms(input, { ...options, from }, hasStream);
  } catch (error) {
    if (error instanceof IOException && !from) return { bytes: input, layers: [], notes: [] };
    throw error;
  }
}

function* atOffset(bytes: Uint8Array, offset: number, options: StreamOptions, note: Note): Iterable<StoredStream> {
  if (offset >= bytes.length)
    throw new EOFException(`the offset is past the input's ${counted(bytes.length, "byte")}`, { offset });
  const { end, fault } = measure(bytes.subarray(offset), options, true);
  yield streamAt(bytes, offset, end ? offset + end : bytes.length);
  const rest = bytes.length - offset - end;
  if (!end || rest === 0) return;
  const more = fault && fault.offset !== end ? ", which start like another item but are none" : "";
  note(`The stream ends at offset ${offset + end}, before ${counted(rest, "more byte")}${more}.`);
}

/** A copy of the file must not leave out a stream, so there the first that cannot be read is an error. */
function* scan(bytes: Uint8Array, options: FinderOptions, note: Note): Iterable<StoredStream> {
  let found = 0;
  let failed = 0;
  let failure: JavaserError | undefined;
  for (let at = findHeader(bytes); at >= 0 && failed < MOST_FALSE_STARTS; ) {
    const { end, fault } = measure(bytes.subarray(at), options, true);
    if (end > 0) {
      note(`Stream ${++found} is at offset ${at} and has ${counted(end, "byte")}.`);
      yield streamAt(bytes, at, at + end);
    } else if (fault && (fault.offset !== 4 || fault.name === "EOFException")) {
      failure = fault.locate(at + (fault.offset ?? 0), undefined);
      if (options.isCopied) throw failure;
      failed++;
      note(`A stream at offset ${at} cannot be read: ${fault.message}`);
    }
    at = findHeader(bytes, at + (end || 1));
  }
  if (failure && (found === 0 || failed === MOST_FALSE_STARTS)) throw failure;
  if (found === 0) throw new IOException("found no stream in the input");
}

function streamAt(container: Uint8Array, offset: number, end: number): StoredStream {
  const bytes = container.subarray(offset, end);
  const data = new DataInputStream(bytes);
  data.base = offset;
  return loneStream({ bytes, data, offset, fixedLength: bytes.length });
}
