import { InvalidArgumentError } from "commander";
import { withKey } from "../input/stored-stream.js";
import { counted, grouped } from "../inspect/output.js";
import type { StreamSize } from "../inspect/size/size-summary.js";
import { printable } from "../protocol/path.js";
import type { Terminal } from "./terminal.js";

const UNITS: Record<string, number> = { "": 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };

export function parseBytes(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([kmg]i?b|)$/.exec(text.toLowerCase()) ?? [];
  const bytes = Number(number) * UNITS[unit];
  if (unit ? bytes >= 0 : Number.isInteger(bytes)) return Math.floor(Number(bytes.toPrecision(15)));
  throw new InvalidArgumentError("Give a number of bytes, such as 4096, 64kB or 1MiB.");
}

/** Names each stream that is larger than `--max`. */
export class SizeBudget {
  private readonly most: number;
  private readonly terminal: Terminal;
  private over = 0;

  constructor(most: number, terminal: Terminal) {
    this.most = most;
    this.terminal = terminal;
  }

  readonly check = ({ source, key, bytes }: StreamSize): void => {
    if (bytes <= this.most) return;
    this.over++;
    this.terminal.error(
      "Too large",
      `${printable(withKey(source, key))} has ${counted(bytes, "byte")}, ${grouped(bytes - this.most)} more than --max`,
    );
  };

  /** Says whether all streams were within the budget. If not, that is also the last line of the output. */
  finish(): boolean {
    const { over } = this;
    if (over > 0)
      this.terminal.error("Failed", `found ${counted(over, "stream")} of more than ${counted(this.most, "byte")}`);
    return over === 0;
  }
}
