import type { FinderOptions } from "../input/stream-finder.js";
import { fromBase64, toBase64 } from "../io/text-codes.js";

/** What a page is told about the input in it. */
export interface Settings {
  name: string;
  options: FinderOptions;
  libraries: boolean;
}

const SLOT = '<script id="embedded" type="text/plain">';

/** Puts an input, which may be empty, into the page. All of it goes in as Base64, so nothing can be taken for markup. */
export function embed(page: string, bytes: Uint8Array, settings: Settings): string {
  // JSON has no Infinity, which lifts a limit.
  const json = JSON.stringify(settings, (_, value) => (value === Infinity ? Number.MAX_VALUE : value));
  const at = page.indexOf(SLOT) + SLOT.length;
  return `${page.slice(0, at)}${toBase64(new TextEncoder().encode(json))} ${toBase64(bytes)}${page.slice(at)}`;
}

/** The inverse of `embed`, from the text of the slot. */
export function extract(text: string): { bytes: Uint8Array; settings: Settings } | undefined {
  const [json, bytes] = text.split(" ").map(fromBase64);
  return json && bytes && { bytes, settings: JSON.parse(new TextDecoder().decode(json)) };
}
