import { Deflate } from "pako";
import { viewOf } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { fromLatin1 } from "../io/text-codes.js";
import type { Charset } from "./text.js";

const BUFFER = 1 << 15;

/** How the text of a document was stored. */
export interface Storage {
  readonly charset: Charset;
  readonly isCompressed: boolean;
  /** What writing the text again would not bring back. It is known once the document has ended. */
  readonly lost?: string;
}

/** Writes the text of pieces as the document was stored. */
export class DocumentWriter {
  private readonly stored: Storage;
  private readonly sink: (bytes: Uint8Array) => void;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  private readonly compresses: boolean;
  private deflater: Deflate | undefined;
  private buffer = "";

  /** `stored` is looked at only once there is text, when a finder knows it. Without `compresses`, gzip is left off. */
  constructor(stored: Storage, sink: (bytes: Uint8Array) => void, compresses = true) {
    this.compresses = compresses;
    this.stored = stored;
    this.sink = sink;
  }

  readonly write = (text: string): void => {
    // Joining a long text to another would copy it on the heap.
    if (text.length >= BUFFER) this.flush();
    this.buffer += text;
    if (this.buffer.length >= BUFFER) this.flush();
  };

  flush(): void {
    if (this.buffer === "") return;
    const bytes = this.encode(fromLatin1(this.buffer));
    this.buffer = "";
    if (this.compresses && this.stored.isCompressed && !this.deflater) {
      this.deflater = new Deflate({ gzip: true });
      this.deflater.onData = this.sink;
    }
    if (this.deflater) this.deflater.push(bytes);
    else this.sink(bytes);
  }

  end(): void {
    const { lost } = this.stored;
    // A copy that is no longer compressed is for reading, and does not take the document's place.
    if (lost && this.compresses)
      throw new IllegalArgumentException(`cannot write the document back without losing ${lost}`, {
        advice: "Convert it to plain UTF-8 text first.",
      });
    this.flush();
    this.deflater?.push(new Uint8Array(), true);
  }

  private encode(utf8: Uint8Array): Uint8Array {
    const { charset } = this.stored;
    if (charset === "utf-8") return utf8;
    const text = this.decoder.decode(utf8, { stream: true });
    const bytes = new Uint8Array(text.length * 2);
    const view = viewOf(bytes);
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), charset === "utf-16le");
    return bytes;
  }
}
