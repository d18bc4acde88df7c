import { DataInputStream } from "../../io/data/data-input-stream.js";
import type { ResolvedLimits } from "../../protocol/limits.js";
import { joinPath, memberStep, quote } from "../../protocol/path.js";
import { errorAt, type JsonError } from "./json-error.js";
import { JsonScanner } from "./json-scanner.js";
import { type JsonTape, Token } from "./json-tape.js";

/** JSON text, whole or as it arrives. */
export type JsonInput = Uint8Array | DataInputStream;

/** A number, as it was written. */
export class JsonNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type JsonValue = null | boolean | string | JsonNumber | Json[] | Map<string, Json>;

/** A JSON value that knows where it stands. Its content stays on the tape until it is asked for. */
export class Json {
  readonly parent: Json | undefined;
  readonly key: string | number;
  readonly line: number;
  readonly column: number;
  readonly token: Token;
  private readonly tape: JsonTape;
  /** Where its text or its members are on the tape. */
  private readonly start: number;
  private readonly end: number;
  private known: JsonValue | undefined = undefined;

  /** Takes the value at the tape's cursor. */
  constructor(tape: JsonTape, parent: Json | undefined, key: string | number) {
    this.tape = tape;
    this.parent = parent;
    this.key = key;
    this.line = tape.readCount();
    this.column = tape.readCount();
    this.token = tape.readToken();
    this.start = tape.skipContent(this.token);
    this.end = tape.cursor;
  }

  /** An array's or object's members are made on the first use, and kept from then on. */
  get value(): JsonValue {
    this.known ??= this.read();
    return this.known;
  }

  /** The bytes of a string that is plain ASCII, which may be longer than the engine allows a string to be. */
  get ascii(): Uint8Array | undefined {
    return this.token === Token.PlainString ? this.tape.bytes(this.start, this.end) : undefined;
  }

  /** The members of an array or object, one at a time. None is kept, so a list of any length takes no memory. */
  *members(): Generator<Json> {
    const { tape } = this;
    for (let at = this.start, index = 0; at < this.end; index++) {
      tape.cursor = at;
      const member = new Json(tape, this, this.token === Token.Array ? index : this.readKey());
      at = member.end;
      yield member;
    }
  }

  /** An error about this value, with its line, column and path. */
  error(finding: string, advice?: string): JsonError {
    const steps: string[] = [];
    for (let json: Json = this; json.parent; json = json.parent)
      steps.push(typeof json.key === "number" ? `[${json.key}]` : memberStep(json.key));
    return errorAt(this, finding, advice, joinPath(steps.reverse()));
  }

  private readKey(): string {
    const { tape } = this;
    const token = tape.readToken();
    return tape.text(token, tape.skipContent(token), tape.cursor);
  }

  private read(): JsonValue {
    const { token } = this;
    if (token < Token.Number) return token === Token.Null ? null : token === Token.True;
    if (token === Token.Array) return [...this.members()];
    if (token === Token.Object) return this.readObject();
    const text = this.tape.text(token, this.start, this.end);
    return token === Token.Number ? new JsonNumber(text) : text;
  }

  private readObject(): Map<string, Json> {
    const members = new Map<string, Json>();
    for (const member of this.members()) {
      const key = String(member.key);
      if (members.has(key)) throw member.error(`found the key ${quote(key)} a second time`);
      members.set(key, member);
    }
    return members;
  }
}

/**
 * Parses JSON with what `JSON.parse` loses: the place of each value, the digits of large numbers, the order of keys that
 * look like integers, and keys that are given twice.
 */
export class JsonSource {
  private readonly scanner: JsonScanner;

  /** The text may be UTF-8 or UTF-16, with or without a byte-order mark. */
  constructor(input: JsonInput, limits: ResolvedLimits) {
    this.scanner = new JsonScanner(input instanceof DataInputStream ? input : new DataInputStream(input), limits);
  }

  /** The documents in the text, of which there must be at least one. They may be held whole, within `totalValues`. */
  documents(): Json[] {
    const documents = [this.next(true)];
    while (!this.scanner.atEnd()) documents.push(this.next(true));
    return documents;
  }

  /** The documents one at a time, for a caller that bounds by itself how many of their values it holds. */
  *eachDocument(): Generator<Json> {
    do yield this.next(false);
    while (!this.scanner.atEnd());
  }

  private next(isHeldWhole: boolean): Json {
    const { tape } = this.scanner;
    const start = tape.size;
    this.scanner.document(isHeldWhole);
    tape.cursor = start;
    return new Json(tape, undefined, "");
  }
}
