// The generated table says how the releases of the JDK differ. A line has a name, and then a cell for each release. An
// empty or missing cell repeats the one before it, and `-` says that the release lacks the thing.
//
//   @javax.swing +               a package, which the lines under it are in
//   ImageIcon -7b4glcg 41oclpz   a serializable class, with its serialVersionUID in base 36, or `?` if any will do
//   Compiler + + + -             any other type, listed only if it was removed from its package
//   Type#NAME - +                an enum constant, listed only if the enum was ever without it
//   Type#name I J                a field, listed only if its type changed
import { RELEASE_TABLE, RELEASES } from "./generated-releases.js";
import { linesByPackage, packageOf } from "./jdk-types.js";

const ABSENT = "-";

/** What one release has under a name. */
export interface ReleaseFact {
  readonly release: number;
  /** Undefined if the release lacks it. */
  readonly value: string | undefined;
}

const linesOf = linesByPackage(() => RELEASE_TABLE);

function factsIn(line: string): ReleaseFact[] {
  const cells = line.split(" ").slice(1);
  let latest = ABSENT;
  return RELEASES.map((release, index) => {
    latest = cells[index] || latest;
    return { release, value: latest === ABSENT ? undefined : latest };
  });
}

/** For the package of a class. Undefined if no release has it. */
export function packageFacts(className: string): ReleaseFact[] | undefined {
  const lines = linesOf(packageOf(className));
  return lines === undefined ? undefined : factsIn(lines.slice(0, lines.indexOf("\n")));
}

/** For a class, or one of its members. Undefined if the table has no line for it. */
export function releaseFacts(className: string, member?: string): ReleaseFact[] | undefined {
  const home = packageOf(className);
  const name = className.slice(home.length + 1) + (member === undefined ? "" : `#${member}`);
  const lines = linesOf(home) ?? "";
  const start = /\s/.test(name) ? 0 : lines.indexOf(`\n${name} `) + 1;
  return start === 0 ? undefined : factsIn(lines.slice(start, lines.indexOf("\n", start)));
}

/**
 * The facts that may hold for a release: its own, or else those of the known releases on either side of it. Without a
 * release they are all since the thing was added, as data is seldom read by an older JDK than wrote it.
 */
export function factsFor(facts: readonly ReleaseFact[], release: number | undefined): ReleaseFact[] {
  if (release === undefined) return facts.slice(facts.findIndex(({ value }) => value !== undefined));
  const nearest = [facts.findLast((each) => each.release <= release), facts.find((each) => each.release >= release)];
  return facts.filter((each) => nearest.includes(each));
}

/** Whether the table was made with this very release. */
export function isKnownRelease(release: number): boolean {
  return RELEASES.includes(release);
}

/** The serialVersionUID in a class's cell. Undefined if Java does not compare it, or the class is not serializable. */
export function uidIn({ value = "?" }: ReleaseFact): bigint | undefined {
  if (value === "?" || value === "+") return undefined;
  const size = [...value.replace("-", "")].reduce((sum, digit) => sum * 36n + BigInt(Number.parseInt(digit, 36)), 0n);
  return value[0] === "-" ? -size : size;
}
