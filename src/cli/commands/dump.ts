import { printDump } from "../../inspect/dump/print-dump.js";
import { defineCommand } from "../command.js";
import { streamHeadings } from "../each-item.js";
import { Input } from "../input/input.js";
import { allOption, fileArgument, type InputFlags, inputOptions } from "../options.js";

interface DumpFlags extends InputFlags {
  all?: boolean;
}

export const command = defineCommand<DumpFlags>({
  summary: "print every byte with its offset and meaning",
  arguments: [fileArgument()],
  options: [allOption("long payloads"), ...inputOptions()],
  examples: ["javaser dump user.ser", "javaser dump --all session.ser | grep serialVersionUID"],
  run([file], flags, terminal) {
    // A terminal that does not know its size says 0.
    const width = (terminal.isInteractive && process.stdout.columns) || undefined;
    const heading = streamHeadings(terminal);
    return new Input(file, flags, terminal).each(
      (stream, options, place) => {
        heading(place);
        printDump(stream, options, { all: flags.all, width, paint: terminal.paint }, terminal.write);
      },
      { joinRows: true },
    );
  },
});
