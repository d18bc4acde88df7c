import { gzipSync } from "node:zlib";

/** Beyond this many bytes, the rest is taken to compress as they did. */
const SAMPLE = 1 << 24;

/** Estimates the size of a stream under gzip from its start. */
export class GzipMeter {
  private readonly pieces: Uint8Array[] = [];
  private size = 0;

  readonly add = (bytes: Uint8Array): void => {
    const piece = bytes.slice(0, SAMPLE - this.size);
    if (piece.length > 0) this.pieces.push(piece);
    this.size += piece.length;
  };

  sizeOf(total: number): number {
    return Math.round(gzipSync(Buffer.concat(this.pieces)).length * (total / (this.size || 1)));
  }
}
