import { expect } from "vitest";
import { defineClass, edit, serialize } from "../../src/index.js";
import { treeOf } from "./views.js";

export const classWith = (name, fields, more = {}) => defineClass({ name, serialVersionUID: 1n, fields, ...more });

/** Expects a change to turn `before` into `after`, with every class, and returns the code and path of each warning. */
export function warningsOf(before, change, after, options = {}) {
  const warnings = [];
  const onWarning = ({ code, path }) => warnings.push(`${code} ${path}`);
  expect(treeOf(edit(serialize(before), change, { ...options, onWarning }))).toBe(treeOf(serialize(after)));
  return warnings;
}
