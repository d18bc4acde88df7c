import { diagnose } from "../../input/diagnose.js";
import { streamsIn } from "../../input/held-streams.js";
import { contentLines } from "../../input/pasted.js";
import { loneStream, type StoredStream } from "../../input/stored-stream.js";
import type { FinderOptions } from "../../input/stream-finder.js";
import { encodingOf } from "../../input/text.js";
import { undoForms } from "../../input/unwrap.js";
import { streamJson } from "../../inspect/json/stream-json.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { limitExceeded, resolveLimits } from "../../protocol/limits.js";
import { quote } from "../../protocol/path.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import type { InputFlags } from "../options.js";
import type { Terminal } from "../terminal.js";
import type { Input } from "./input.js";

/** The JSON of one blob, on one line. */
type ToJson = (stream: DataInputStream, options: StreamOptions) => string;

/** A line is one string, and engines allow about 500 million characters. */
const MOST_CHARS = 1 << 28;

/** The lines of a text, as they arrive. One that is too long is given as undefined. */
function* linesOf(raw: DataInputStream, most: number): Generator<string | undefined> {
  raw.has(4);
  const decoder = new TextDecoder(encodingOf(raw.bytes.subarray(0, raw.end)));
  let line: string | undefined = "";
  let afterReturn = false;
  while (raw.has(1)) {
    const text = decoder.decode(raw.readNBytes(raw.available()), { stream: true });
    const [first, ...others] = (afterReturn ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    line = line === undefined || line.length + first.length > most ? undefined : line + first;
    for (const next of others) {
      yield line;
      line = next.length > most ? undefined : next;
    }
  }
  if (line !== "") yield line;
}

/** The blob that is all of a line, or else those that stand among other things on it. */
function blobsOn(line: string, options: FinderOptions): StoredStream[] {
  const input = new TextEncoder().encode(line);
  try {
    // Most lines are one value, for which this is the quicker way.
    if (!/[,;\t]/.test(line)) return [loneStream(undoForms(input, options))];
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
  }
  return streamsIn(input, options);
}

function jsonOf({ bytes, error }: StoredStream, options: StreamOptions, toJson: ToJson): string {
  try {
    if (error) throw error;
    return toJson(new DataInputStream(bytes), options);
  } catch (fault) {
    throw bytes.length > 0 ? diagnose(fault, bytes, options) : fault;
  }
}

/** Writes one line of JSON for each encoded blob, and an error record for each line that has none or a bad one. */
export function convertLines(
  input: Input,
  flags: InputFlags & { expand?: boolean },
  terminal: Terminal,
  toJson: ToJson = (stream, options) => streamJson(stream, options, flags),
): boolean {
  const options = { ...input.options, from: flags.from, format: flags.format };
  const limits = resolveLimits(flags.limit);
  let total = 0;
  let failed = 0;
  const recordingFault = (line: number, action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      failed++;
      terminal.write(`{"@error":${quote(`${error.name}: ${error.message}`)},"@line":${line}}\n`);
    }
  };
  const areReadable = input.eachFile(({ raw }) => {
    let number = 0;
    for (const line of linesOf(raw, Math.min(limits.bytes * 4, MOST_CHARS))) {
      number++;
      if (line !== undefined && contentLines(line).next().done) continue;
      recordingFault(number, () => {
        if (line === undefined) throw limitExceeded("bytes", limits);
        for (const blob of blobsOn(line, options)) {
          for (const note of blob.notes) input.runner.note(`line ${number}`, note);
          recordingFault(number, () => terminal.write(`${jsonOf(blob, options, toJson)}\n`));
        }
      });
    }
    total += number;
  });
  if (failed > 0) terminal.note(`${failed} of ${total} lines could not be read. Each has an "@error" record.`);
  return areReadable && failed === 0;
}
