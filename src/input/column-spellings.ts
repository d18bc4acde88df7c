import { IllegalArgumentException } from "../io/errors.js";
import { base64 } from "./encodings/base64.js";
import type { Layer, Spelling } from "./encodings/encoding.js";
import { linesOf } from "./encodings/lines.js";
import { encodeText } from "./encodings/table.js";
import type { StoredStream } from "./stored-stream.js";

/** The choices that one blob may leave open: one without `+`, `/`, `-` or `_` does not show its alphabet. */
const CHOICES = { isUrlSafe: "alphabet", isPadded: "padding", lineLength: "line length" } as const;
type Choice = keyof typeof CHOICES;

const OPEN_CHOICES: Partial<Record<Layer["form"], Choice[]>> = {
  base64: ["isUrlSafe", "isPadded", "lineLength"],
  hex: ["lineLength"],
  letters: ["lineLength"],
};

const MOST_COLUMNS = 1000;

/** What is known of one choice in one column. */
interface Evidence {
  /** The spelling of the last blob that showed it. */
  shown?: Spelling;
  isMixed?: boolean;
  /** What was written for a blob that did not show it, where that was a guess or a wrong one would not load. */
  written?: Spelling[Choice];
}

/** Spells a new blob as its column is spelled, and notices if a later row contradicts what was written. */
export class ColumnSpellings {
  private readonly evidence = new Map<string, Evidence>();
  private readonly isUrlSafe: boolean | undefined;

  /** `isUrlSafe` is the alphabet that the user asked for, if any. */
  constructor(isUrlSafe?: boolean) {
    this.isUrlSafe = isUrlSafe;
  }

  /** Whether an alphabet was written that no row has confirmed. */
  get hasGuessedAlphabet(): boolean {
    return [...this.evidence].some(
      ([name, { shown, written }]) => name.startsWith("isUrlSafe") && !shown && written !== undefined,
    );
  }

  learn({ layers, column }: StoredStream): void {
    for (const [index, { form, spelling }] of layers.entries()) {
      for (const choice of OPEN_CHOICES[form] ?? []) {
        if (spelling[choice] === undefined) continue;
        const evidence = this.evidenceOf(choice, column, index);
        if (evidence.written !== undefined && evidence.written !== spelling[choice]) throw contradiction(choice);
        evidence.isMixed ||= evidence.shown !== undefined && evidence.shown[choice] !== spelling[choice];
        evidence.shown = spelling;
      }
    }
  }

  /** Whether the stream or its column has shown every choice. */
  isKnownFor({ layers, column }: StoredStream): boolean {
    const isKnown = ({ form, spelling }: Layer, index: number): boolean =>
      (OPEN_CHOICES[form] ?? []).every(
        (choice) => spelling[choice] !== undefined || this.evidenceOf(choice, column, index).shown,
      );
    return layers.every(isKnown);
  }

  /** The text for `bytes` in the place of `stream`. */
  spell(stream: StoredStream, bytes: Uint8Array): string {
    const open = stream.layers.map(({ form, spelling }) =>
      (OPEN_CHOICES[form] ?? []).filter(
        (choice) => spelling[choice] === undefined && !(choice === "isUrlSafe" && this.isUrlSafe !== undefined),
      ),
    );
    const layers = stream.layers.map((layer, index) => {
      const spelling = { ...layer.spelling, isUrlSafe: this.isUrlSafe ?? layer.spelling.isUrlSafe };
      for (const choice of open[index]) {
        const { shown, isMixed } = this.evidenceOf(choice, stream.column, index);
        // Padding goes with the alphabet, so a blob in the other one says nothing of it.
        if (
          choice === "isPadded" &&
          (isMixed || (spelling.isUrlSafe !== undefined && shown?.isUrlSafe === !spelling.isUrlSafe))
        )
          continue;
        Object.assign(
          spelling,
          { [choice]: shown?.[choice] },
          choice === "lineLength" && { lineBreak: shown?.lineBreak },
        );
      }
      return { ...layer, spelling };
    });
    return encodeText(bytes, layers, (text, index) => {
      if (open[index].length === 0) return;
      const made: Spelling = layers[index].form === "base64" ? base64.spellingOf(text) : linesOf(text);
      for (const choice of open[index].filter((each) => made[each] !== undefined)) {
        const evidence = this.evidenceOf(choice, stream.column, index);
        // Whatever reads a column with two kinds of padding or lines reads both. Two alphabets may have two readers.
        if (evidence.isMixed && choice === "isUrlSafe") throw contradiction(choice);
        if ((!evidence.shown || choice === "isUrlSafe") && this.isUrlSafe === undefined)
          evidence.written = made[choice];
      }
    });
  }

  private evidenceOf(choice: Choice, column: string, layer: number): Evidence {
    // An object with a member for each id has no end of columns, so from some point on they count as one.
    const own = `${choice} ${layer} ${column}`;
    const name = this.evidence.has(own) || this.evidence.size < MOST_COLUMNS ? own : `${choice} ${layer}`;
    const evidence = this.evidence.get(name) ?? {};
    this.evidence.set(name, evidence);
    return evidence;
  }
}

function contradiction(choice: Choice): IllegalArgumentException {
  return new IllegalArgumentException(
    `the rows of this column disagree on the ${CHOICES[choice]} of a blob that does not show its own`,
    {
      advice: "Say which Base64 its reader takes, with --to base64 or --to base64url.",
    },
  );
}
