import { IllegalArgumentException } from "../../io/errors.js";
import type { DocumentFormat } from "./names.js";

/** Formats that read alike up to the first backslash. */
export interface Dialect {
  name: DocumentFormat;
  /** Whether a backslash starts an escape. */
  hasEscapes: boolean;
}

/**
 * Which of several dialects a document is in. `1<TAB>rO0AB…` may be TSV or a row of `COPY`, and `INSERT … X'ACED…'` may be
 * for SQLite or MySQL. The choice is made once, at the first text that tells them apart. Until then, nothing is written
 * that one of them would read as something else.
 */
export class DialectChoice<Kind extends Dialect> {
  current: Kind;
  isSettled = false;
  /** New text that matches this does not mean the same in all of the dialects. */
  ambiguous: RegExp;
  private readonly names: string;
  /** Whether `current` is so much the likeliest that it is written until the document speaks against it. */
  private isPresumed: boolean;
  private hasReliedOnIt = false;

  constructor(first: Kind, names: string, ambiguous: RegExp, isPresumed: boolean) {
    this.current = first;
    this.names = names;
    this.ambiguous = ambiguous;
    this.isPresumed = isPresumed;
  }

  settle(dialect: Kind): void {
    if (this.isSettled) return;
    if (this.hasReliedOnIt && dialect.hasEscapes !== this.current.hasEscapes) throw this.unclear();
    this.current = dialect;
    this.isSettled = true;
  }

  /** Notes that the document has text which would suit another dialect as well. */
  doubt(): void {
    if (this.hasReliedOnIt) throw this.unclear();
    this.isPresumed = false;
  }

  /** Throws unless `text`, which was quoted for `dialect`, is sure to be read as it is meant. */
  approve(text: string, dialect: Kind): void {
    if ((this.isSettled && dialect.hasEscapes === this.current.hasEscapes) || !this.ambiguous.test(text)) return;
    if (this.isSettled || !this.isPresumed) throw this.unclear();
    this.hasReliedOnIt = true;
  }

  private unclear(): IllegalArgumentException {
    return new IllegalArgumentException(
      "the start of the document does not show its format, on which the quoting depends",
      {
        advice: `Name it with --format: ${this.names}.`,
      },
    );
  }
}
