// The text of each view of a stream, without starting the command.
import { DataInputStream, parse } from "../../src/index.js";
import { ClassCensus } from "../../src/inspect/classes/class-census.js";
import { printJavaListing } from "../../src/inspect/classes/java-listing.js";
import { printTypeScriptListing } from "../../src/inspect/classes/typescript-listing.js";
import { printDump } from "../../src/inspect/dump/print-dump.js";
import { buildFromExactJson } from "../../src/inspect/exact/build-exact.js";
import { printExactJson } from "../../src/inspect/exact/print-exact.js";
import { labelledItems } from "../../src/inspect/labelled-items.js";
import { NO_PAINT } from "../../src/inspect/output.js";
import { printTree } from "../../src/inspect/tree/print-tree.js";
import { treeItems } from "../../src/inspect/tree/tree-items.js";
import { printJson } from "../../src/json/print-json.js";
import { resolveLimits } from "../../src/protocol/limits.js";
import { StreamReader } from "../../src/protocol/read/reader.js";

function collect(print) {
  const pieces = [];
  print((text) => pieces.push(text));
  return pieces.join("");
}

function perItem(bytes, withClasses, options, print) {
  return Array.from((withClasses ? treeItems : labelledItems)(new DataInputStream(bytes), options, false), (item) =>
    collect((write) => print(item, write)),
  );
}

export const jsonOf = (bytes, options = {}) =>
  perItem(bytes, false, options, (item, write) =>
    printJson(item, { compact: true, ...options }, resolveLimits(options.limits), write),
  ).join("\n");

export const treeOf = (bytes, options = {}) =>
  perItem(bytes, true, options, (item, write) =>
    printTree(item, { ...options, paint: NO_PAINT, limits: resolveLimits(options.limits) }, write),
  ).join("");

export const dumpOf = (bytes, options = {}) =>
  collect((write) => printDump(new DataInputStream(bytes), options, { ...options, paint: NO_PAINT }, write));

function classesIn(bytes, options) {
  const census = new ClassCensus();
  census.read(new StreamReader(new DataInputStream(bytes), options));
  return census.classes;
}

export const javaListingOf = (bytes, options = {}) =>
  collect((write) => printJavaListing(classesIn(bytes, options), NO_PAINT, write));
export const typeScriptOf = (bytes, options = {}) =>
  collect((write) => printTypeScriptListing(classesIn(bytes, options), write));
export const exactJsonOf = (bytes, options = {}) => collect((write) => printExactJson(parse(bytes, options), write));
export const buildExact = (text, limits = undefined) =>
  buildFromExactJson(typeof text === "string" ? Buffer.from(text) : text, resolveLimits(limits));
export const throughExactJson = (bytes, options = {}) => buildExact(exactJsonOf(bytes, options));
