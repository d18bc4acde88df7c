// Building text that may have a hundred million characters. Strings that are joined or replaced lie on the heap, and
// those that Node makes from bytes do not, so long text goes through bytes. Each character must be below 256.

import { concatBytes, fromLatin1, toLatin1 } from "../io/text-codes.js";

const LONG = 1 << 18;

/** Joins parts, however many and however long they are. */
export class TextBuilder {
  length = 0;
  private tail = "";
  private readonly chunks: Uint8Array[] = [];

  add(part: string): void {
    this.length += part.length;
    if (this.tail.length + part.length < LONG) {
      this.tail += part;
      return;
    }
    this.chunks.push(fromLatin1(this.tail), fromLatin1(part));
    this.tail = "";
  }

  toString(): string {
    return this.chunks.length === 0 ? this.tail : toLatin1(concatBytes([...this.chunks, fromLatin1(this.tail)]));
  }
}

export function joinText(...parts: string[]): string {
  const text = new TextBuilder();
  for (const part of parts) text.add(part);
  return text.toString();
}

/** `text.replace` for a global `pattern`. A fixed replacement, which must have no `$`, is several times as fast. */
export function replaceEach(text: string, pattern: RegExp, replace: string | ((match: string) => string)): string {
  if (text.length < LONG) return text.replace(pattern, replace as string);
  const result = new TextBuilder();
  let end = 0;
  for (const { 0: match, index } of text.matchAll(pattern)) {
    result.add(text.slice(end, index));
    result.add(typeof replace === "string" ? replace : replace(match));
    end = index + match.length;
  }
  if (end === 0 && result.length === 0) return text;
  result.add(text.slice(end));
  return result.toString();
}

/** Cuts text into lines of `width` characters, of which the first may have fewer. */
export function foldText(text: string, width: number, lineBreak: string, first = width): string {
  const result = new TextBuilder();
  result.add(text.slice(0, first));
  for (let at = first; at < text.length; at += width) result.add(lineBreak + text.slice(at, at + width));
  return result.toString();
}
