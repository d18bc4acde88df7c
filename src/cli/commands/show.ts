import { Option } from "commander";
import { printTree } from "../../inspect/tree/print-tree.js";
import { treeItems } from "../../inspect/tree/tree-items.js";
import { resolveLimits } from "../../protocol/limits.js";
import { defineCommand } from "../command.js";
import { printEachItem, streamHeadings } from "../each-item.js";
import { Input } from "../input/input.js";
import { convertLines } from "../input/lines.js";
import { classesFor } from "../libraries.js";
import {
  allOption,
  filesArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  linesOption,
  noLibrariesOption,
  parseCount,
  whereOption,
} from "../options.js";

interface ShowFlags extends InputFlags, LibrariesFlags {
  all?: boolean;
  depth?: number;
  lines?: boolean;
}

export const command = defineCommand<ShowFlags>({
  summary: "print the values as a tree with class names (the default)",
  arguments: [filesArgument()],
  options: [
    allOption("long collections and strings"),
    new Option("--depth <levels>", "go only this deep").argParser(parseCount),
    noLibrariesOption(),
    whereOption(),
    linesOption(),
    ...inputOptions(),
  ],
  examples: ["javaser session.ser", "javaser show --depth 1 session.ser user.ser", "echo rO0ABXQABWhlbGxv | javaser"],
  async run(files, flags, terminal) {
    const input = new Input(files, flags, terminal);
    if (flags.lines) return convertLines(input, flags, terminal);
    const classes = classesFor(flags);
    const heading = streamHeadings(terminal);
    const treeOptions = {
      all: flags.all,
      depth: flags.depth,
      paint: terminal.paint,
      limits: resolveLimits(flags.limit),
      nested: { filter: flags.filter, limits: flags.limit, classes },
    };
    return printEachItem(input, terminal, {
      itemsOf(stream, options, place) {
        heading(place);
        return treeItems(stream, { ...options, classes });
      },
      print: (item) => printTree(item, treeOptions, terminal.write),
    });
  },
});
