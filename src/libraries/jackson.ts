import { unexpected } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { type Fields, isObject, put } from "../values/fields.js";
import { BigDecimal, toBigDecimal } from "../values/jdk/big-decimal.js";
import { isPlainObject, unwrap } from "../values/jdk/entry.js";
import { fit } from "../values/misfit.js";
import type { Instance } from "./forms/instance.js";
import { type Forms, library } from "./forms/library.js";
import { value } from "./forms/value.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/g;

/** As many as `toExponential` gives. */
const MOST_DIGITS = 100;

/** A number, or a bigint or a decimal where a number would lose digits. */
function exactNumber(text: string): unknown {
  const number = Number(text);
  if (/^-?\d+$/.test(text)) return Number.isSafeInteger(number) ? number : BigInt(text);
  if (text.length > MOST_DIGITS) return toBigDecimal(text);
  const digits = text.replace(/[eE].*|\D/g, "").replace(/^0+|0+$/g, "");
  return !digits || number.toExponential(digits.length - 1).replace(/e.*|\D/g, "") === digits
    ? number
    : toBigDecimal(text);
}

/** From here on every second integer is a number of its own, and none is safe. */
const FIRST_MARK = 2 ** 53;

/** `JSON.parse` rounds numbers. So each that it might is replaced by a mark in the text, and put back afterwards. */
function parseExactly(text: string): unknown {
  const exact: unknown[] = [];
  const marked = text.replace(STRING_OR_NUMBER, (token) => {
    const number = token[0] === '"' ? 0 : exactNumber(token);
    if (typeof number === "number" && Math.abs(number) < FIRST_MARK) return token;
    return ` ${FIRST_MARK + 2 * (exact.push(number) - 1)} `;
  });
  const top: Fields = { json: JSON.parse(marked) };
  const pending = exact.length > 0 ? [top] : [];
  for (const holder of pending) {
    for (const [key, each] of Object.entries(holder)) {
      if (typeof each === "number" && each >= FIRST_MARK) put(holder, key, exact[(each - FIRST_MARK) / 2]);
      else if (isObject(each)) pending.push(each);
    }
  }
  return top.json;
}

/** Serial form: the length, then the JSON in UTF-8. */
function readJson(instance: Instance): unknown {
  const length = instance.readCount();
  const start = instance.take(length);
  instance.spend(length >> 1);
  try {
    return parseExactly(
      new TextDecoder("utf-8", { fatal: true }).decode(instance.bytes.subarray(start, start + length)),
    );
  } catch (error) {
    // It is no UTF-8, no JSON, or too much for the engine.
    fit(![SyntaxError, TypeError, RangeError, IllegalArgumentException].some((type) => error instanceof type));
    throw error;
  }
}

/** Punctuation among the values that are still to be printed. */
class Literal {
  readonly text: string;
  /** The array or object that it ends. */
  readonly closes: unknown;

  constructor(text: string, closes?: unknown) {
    this.text = text;
    this.closes = closes;
  }
}

/** The reverse of `parseExactly`. */
function printExactly(root: unknown): string {
  let text = "";
  const open = new Set<unknown>();
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const next = unwrap(pending.pop());
    if (next instanceof Literal) {
      text += next.text;
      open.delete(next.closes);
    } else if (typeof next === "bigint" || next instanceof BigDecimal) text += String(next);
    else if (next === null || typeof next === "string" || typeof next === "boolean" || Number.isFinite(next))
      text += JSON.stringify(next);
    else {
      const isList = Array.isArray(next);
      if ((!isList && !isPlainObject(next)) || open.has(next)) throw unexpected("a value that JSON can hold", next);
      open.add(next);
      const entries = isList ? Array.from(next, (each) => ["", each]) : Object.entries(next);
      text += isList ? "[" : "{";
      pending.push(new Literal(isList ? "]" : "}", next));
      for (let at = entries.length - 1; at >= 0; at--)
        pending.push(
          entries[at][1],
          new Literal((at > 0 ? "," : "") + (isList ? "" : `${JSON.stringify(entries[at][0])}:`)),
        );
    }
  }
  return text;
}

const forms = (): Forms => ({
  NodeSerialization: value({
    read: readJson,
    write(copy, given) {
      const bytes = new TextEncoder().encode(printExactly(given));
      copy.setData(({ block }) => {
        block.writeInt(bytes.length);
        block.write(bytes);
      });
    },
  }),
});

/** Jackson's `JsonNode`, which reads as `JSON.parse` would read its JSON, but with every digit of its numbers. */
export const jackson: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("com.fasterxml.jackson.databind.node.", forms),
]);
