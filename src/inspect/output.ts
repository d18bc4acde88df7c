export type { Write } from "../values/model/printing.js";

/** What a piece of text is, for colour. */
export type Role = "class" | "key" | "string" | "number" | "keyword" | "faint" | "alert" | "heading" | ByteKind;

/** The five kinds that every byte of a stream is exactly one of. */
export type ByteKind = "header" | "descriptors" | "references" | "structure" | "payload";

export const BYTE_KINDS: readonly ByteKind[] = ["header", "descriptors", "references", "structure", "payload"];

export type Paint = (role: Role, text: string) => string;

export const NO_PAINT: Paint = (_, text) => text;

/** `1234` is `1,234`, in every locale. */
export function grouped(count: number): string {
  const digits = String(count);
  return digits.length <= 3 ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}
