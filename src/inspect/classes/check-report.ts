import { causeOf } from "../../classpath/check/check-blob.js";
import { type Cause, VERDICTS, type Verdict, worstOf } from "../../classpath/check/findings.js";
import type { CountedFinding, Source, Tally } from "../../classpath/check/tally.js";
import { printable } from "../../protocol/path.js";
import { counted, grouped, type Paint, type Role, type Write } from "../output.js";

const LABELS: Record<Verdict, [Role, string]> = {
  fails: ["alert", "fails "],
  unsure: ["number", "unsure"],
  reads: ["faint", "note  "],
};

/** Writes each cause with its count and one example: failures first, and then the commonest first. */
export function printFindings(tally: Tally, paint: Paint, write: Write): void {
  for (const verdict of VERDICTS) {
    const findings = tally.findings.filter((each) => each.verdict === verdict).sort((a, b) => b.streams - a.streams);
    for (const { message, streams, source, path } of findings) {
      const at = path && path !== "." && `at ${path}`;
      const count =
        tally.streams > 1 && `${counted(streams, "blob")}${streams > 1 && (source.label || at) ? ", first" : ""}`;
      const where = [count, source.label && `in ${printable(source.label)}`, at].filter(Boolean);
      write(`${paint(...LABELS[verdict])}  ${message}\n`);
      if (where.length > 0) write(`        ${paint("faint", where.join(" "))}\n`);
    }
  }
}

/** The sentence that ends a report. */
export function summaryOf({ streams, verdicts: { fails, unsure, reads } }: Tally): string {
  if (streams === 1) {
    if (fails) return "Java cannot read this blob.";
    return unsure ? "It is unsure whether Java reads this blob." : "Java reads this blob.";
  }
  const parts = [
    fails && `cannot read ${grouped(fails)}`,
    reads && `reads ${reads === streams ? "all" : grouped(reads)}`,
  ].filter(Boolean);
  const clauses = [
    parts.length > 0 && `Java ${parts.join(", and ")}`,
    unsure && `${unsure === streams ? "all" : grouped(unsure)} ${unsure === 1 ? "is" : "are"} unsure`,
  ];
  return `Of ${counted(streams, "blob")}, ${clauses.filter(Boolean).join("; ")}.`;
}

/** What to do about the failures, if `migrate` can mend any. */
export function remedyFor({ findings }: Tally): string | undefined {
  const has = (...causes: Cause[]): boolean =>
    findings.some(({ verdict, cause, isDependency }) => verdict === "fails" && !isDependency && causes.includes(cause));
  const remedies = [
    has("serial-version-uid") && "gives blobs the new serialVersionUIDs",
    has("jdk-serial-version-uid") && "gives the JDK's classes the serialVersionUIDs of --release",
    has("primitive-type", "field-value") && "converts numbers, constants and collections where nothing is lost",
    has("missing-class", "enum-constant") && "follows a class or a constant that was renamed, with --rename",
  ].filter(Boolean);
  return remedies.length > 0 ? `javaser migrate ${remedies.join(", and ")}.` : undefined;
}

function whereIs({ file, line, key, isAlone }: Source): Source {
  return isAlone ? { file } : { file, line, key };
}

/** Writes the JSON of `check`. Each blob is written when it has been checked, so that there can be any number. */
export class JsonReport {
  readonly #write: Write;
  #blobs = 0;

  constructor(write: Write) {
    this.#write = write;
    write('{"blobs": [');
  }

  blob(source: Source, findings: readonly CountedFinding[]): void {
    this.#item(
      { ...whereIs(source), verdict: worstOf(findings), causes: findings.map(({ index }) => index) },
      this.#blobs++,
    );
  }

  /** A blob that is no whole stream, or is past a limit. */
  unreadable(source: Source, error: string): void {
    this.#item({ ...whereIs(source), verdict: "unreadable", error }, this.#blobs++);
  }

  /** `ok` is whether the command succeeds. */
  end(tally: Tally, ok: boolean): void {
    this.#write('\n], "causes": [');
    for (const found of tally.findings) {
      const example = { ...whereIs(found.source), path: found.path };
      this.#item(causeOf(found, found.streams, example), found.index);
    }
    this.#write(`\n], "counts": ${JSON.stringify(tally.verdicts)}, "ok": ${ok}}\n`);
  }

  #item(value: object, index: number): void {
    this.#write(`${index > 0 ? "," : ""}\n  ${printable(JSON.stringify(value))}`);
  }
}
