import { decodeText } from "../../input/text.js";
import { JavaserError } from "../../io/errors.js";
import { limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { joinPath, memberStep, quote } from "../../protocol/path.js";

/** A JSON document is malformed, or is not what it should be. */
export class JsonError extends JavaserError {
  override name = "JsonError";
}

/** A number, as it was written. */
export class JsonNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A JSON value that knows where it stands. */
export interface Json {
  readonly value: null | boolean | string | JsonNumber | Json[] | Map<string, Json>;
  /** The index in the text. */
  readonly at: number;
  readonly parent: Json | undefined;
  readonly key: string | number;
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const QUOTE_OR_ESCAPE = /["\\]/g;

/**
 * Parses JSON with what `JSON.parse` loses: the place of each value, the digits of large numbers, the order of keys that
 * look like integers, and keys that are given twice.
 */
export class JsonSource {
  private readonly text: string;
  private readonly limits: ResolvedLimits;
  private at = 0;
  private count = 0;

  /** The text may be UTF-8 or UTF-16, with or without a byte-order mark. */
  constructor(bytes: Uint8Array, limits: ResolvedLimits) {
    const text = decodeText(bytes, true);
    if (text === undefined) throw new JsonError("the input is not UTF-8 or UTF-16 text, or is too long for one string");
    this.text = text;
    this.limits = limits;
  }

  /** An error about a value, or about an index in the text. */
  error(finding: string, where: Json | number, advice?: string): JsonError {
    const at = typeof where === "number" ? where : where.at;
    let line = 1;
    let lineStart = 0;
    for (let end = this.text.indexOf("\n"); end >= 0 && end < at; end = this.text.indexOf("\n", end + 1), line++)
      lineStart = end + 1;
    const steps: string[] = [];
    for (let json = typeof where === "number" ? undefined : where; json?.parent; json = json.parent) {
      steps.push(typeof json.key === "number" ? `[${json.key}]` : memberStep(json.key));
    }
    return new JsonError(`${finding} at line ${line}, column ${at - lineStart + 1}`, {
      path: joinPath(steps.reverse()),
      advice,
    });
  }

  /** The documents in the text, of which there must be at least one. */
  documents(): Json[] {
    const documents = [this.document()];
    while (this.peek()) documents.push(this.document());
    return documents;
  }

  private document(): Json {
    const root = this.value(undefined, "");
    for (let open: Json | undefined = root; open; ) {
      const { value } = open;
      const isArray = Array.isArray(value);
      if (!isArray && !(value instanceof Map)) open = open.parent;
      else if (this.peek() === (isArray ? "]" : "}")) {
        this.at++;
        open = open.parent;
      } else {
        if ((isArray ? value.length : value.size) > 0) this.expect(",", `"," or "${isArray ? "]" : "}"}"`);
        const child = this.value(open, isArray ? value.length : this.key(value));
        if (isArray) value.push(child);
        else value.set(child.key as string, child);
        open = child;
      }
    }
    return root;
  }

  private key(members: Map<string, Json>): string {
    if (this.peek() !== '"') throw this.unexpected("a key in double quotes");
    const { at } = this;
    const key = this.string();
    if (members.has(key)) throw this.error(`found the key ${quote(key)} a second time`, at);
    this.expect(":", '":"');
    return key;
  }

  /** A scalar, or an array or object that is still empty. */
  private value(parent: Json | undefined, key: string | number): Json {
    if (++this.count > this.limits.totalValues) throw limitExceeded("totalValues", this.limits);
    const char = this.peek();
    const { at } = this;
    if (char === '"') return { value: this.string(), at, parent, key };
    if (char === "[" || char === "{") {
      this.at++;
      this.count += char === "{" ? 2 : 0;
      return { value: char === "[" ? [] : new Map(), at, parent, key };
    }
    LITERAL.lastIndex = at;
    const [literal] = LITERAL.exec(this.text) ?? [];
    if (!literal || /[\w.]/.test(this.text[at + literal.length] ?? "")) throw this.unexpected("a JSON value");
    this.at += literal.length;
    return { value: char >= "a" ? JSON.parse(literal) : new JsonNumber(literal), at, parent, key };
  }

  private string(): string {
    const { text, at } = this;
    QUOTE_OR_ESCAPE.lastIndex = at + 1;
    while (QUOTE_OR_ESCAPE.exec(text)?.[0] === "\\") QUOTE_OR_ESCAPE.lastIndex++;
    this.at = QUOTE_OR_ESCAPE.lastIndex;
    try {
      return JSON.parse(text.slice(at, this.at));
    } catch {
      throw this.error("found a string that is not closed or has a bad escape", at);
    }
  }

  /** The next character after white space, or "" at the end. */
  private peek(): string {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
    return this.text.charAt(this.at);
  }

  private expect(char: string, expected: string): void {
    if (this.peek() !== char) throw this.unexpected(expected);
    this.at++;
  }

  private unexpected(expected: string): JsonError {
    const found = this.text.slice(this.at, this.at + 12).split(/\s/)[0];
    return this.error(`expected ${expected}, found ${found ? quote(found) : "the end"}`, this.at);
  }
}
