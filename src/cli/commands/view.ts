import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { FinderOptions } from "../../input/stream-finder.js";
import { Anatomy } from "../../inspect/anatomy.js";
import { NO_BYTES } from "../../io/arguments.js";
import { StreamReader } from "../../protocol/read/reader.js";
import { embed } from "../../viewer/embedded.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import { isSilentSocket } from "../input/silent-input.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
} from "../options.js";
import { isStandardOutput, writeOutput } from "../output/replace-file.js";

interface ViewFlags extends InputFlags, LibrariesFlags {
  output?: string;
}

export const command = defineCommand<ViewFlags>({
  summary: "write a self-contained HTML page to explore and change the streams in",
  arguments: [fileArgument("a stream or a document; with none, a page to paste into")],
  options: [outputOption(), noLibrariesOption(), ...inputOptions().filter((option) => option.long !== "--scan")],
  examples: ["javaser view session.ser -o session.html", "javaser view -o viewer.html"],
  async run([file], flags, terminal) {
    if (isStandardOutput(flags.output) && terminal.isInteractive)
      throw new UsageError("give -o FILE.html, or redirect the output");
    const page = readFileSync(join(__dirname, "viewer.html"), "utf8");
    const name = file === undefined || file === "-" ? "standard input" : basename(file);
    const input = new Input(file, flags, terminal);
    const save = (bytes: Uint8Array, options: FinderOptions): Promise<void> => {
      const html = embed(page, bytes, { name, options, libraries: flags.libraries !== false });
      return writeOutput({ path: flags.output, terminal, isStream: false, input }, html);
    };
    const isSilent = file === undefined && (await isSilentSocket(input));
    if (isSilent)
      terminal.note("Nothing came on standard input, so the page is empty. Give - as the file to wait for it.");
    if (isSilent || input.isEmpty()) {
      await save(NO_BYTES, {});
      return true;
    }
    // The page gets the input as it is, so that it can give a change back in that form. Of a file that is read from
    // an offset, it gets only the stream.
    const whole = flags.offset === undefined ? input.whole().slice() : undefined;
    const { header, appended, filter, limits } = input.options;
    let bytes: Uint8Array | undefined;
    try {
      return await input.each((stream, options) => {
        bytes = whole ?? input.whole(stream).slice();
        // The page shows a broken stream up to its fault. The exit status must tell of it too.
        new Anatomy(new StreamReader(stream, options)).read(() => {});
      });
    } finally {
      if (bytes)
        await save(bytes, { header, appended, filter, limits, from: whole ? flags.from : [], format: flags.format });
    }
  },
});
