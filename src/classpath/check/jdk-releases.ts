// How the JDK's own classes compare with a stream. They differ from release to release.
import { Flag } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { typeNameOf } from "../../protocol/signatures.js";
import { jdkType } from "../jdk/jdk-types.js";
import { factsFor, isKnownRelease, packageFacts, type ReleaseFact, releaseFacts, uidIn } from "../jdk/releases.js";
import { type Finding, finding, type Verdict } from "./findings.js";

/** The releases that would refuse something, and how sure it is that the user's is among them. */
interface Refusal {
  readonly verdict: Verdict;
  readonly refusing: readonly ReleaseFact[];
}

function refusalBy(
  facts: readonly ReleaseFact[] | undefined,
  release: number | undefined,
  refuses: (fact: ReleaseFact) => boolean,
): Refusal | undefined {
  const possible = facts ? factsFor(facts, release) : [];
  const refusing = possible.filter(refuses);
  if (refusing.length === 0) return undefined;
  const isUnchanged = (some: readonly ReleaseFact[] = []): boolean =>
    new Set(some.map(({ value }) => value)).size === 1;
  const isKnown =
    release === undefined || isKnownRelease(release) || isUnchanged(possible.length > 1 ? possible : facts);
  return { verdict: isKnown && refusing.length === possible.length ? "fails" : "unsure", refusing };
}

/** Such as `JDK 8, 11 and 17`. */
function named(facts: readonly ReleaseFact[]): string {
  const numbers = facts.map(({ release }) => release).join(", ");
  return `JDK ${numbers.replace(/, (?=\d+$)/, " and ")}`;
}

/** That a class or a constant is absent from some releases, as a predicate. */
function absence(facts: ReleaseFact[] | undefined, release: number | undefined): [Verdict, string] | undefined {
  const refusal = refusalBy(facts, release, ({ value }) => value === undefined);
  return refusal && [refusal.verdict, `is not in ${named(refusal.refusing)}`];
}

/** Why Java may not find a class of the JDK, if it may not. */
export function absenceOfClass(name: string, release: number | undefined): [Verdict, string] | undefined {
  return absence(releaseFacts(name) ?? packageFacts(name), release);
}

export function checkJdkConstant(className: string, constant: string, release: number | undefined): Finding[] {
  const facts = releaseFacts(className, constant);
  const isUnknown = !facts && jdkType(className)?.constants?.includes(constant) === false;
  const [verdict, predicate] = isUnknown ? ["unsure" as const, "is in no known JDK"] : (absence(facts, release) ?? []);
  return verdict && predicate ? [finding(verdict, "enum-constant", className, predicate, constant)] : [];
}

/** The serialVersionUID that a class of the JDK has, unless that depends on a release which is not known. */
export function uidOfJdkClass(name: string, release: number | undefined): bigint | undefined {
  const facts = releaseFacts(name) ?? [];
  const isGuess = release !== undefined && !isKnownRelease(release) && factsFor(facts, release).length < 2;
  const uids = new Set(factsFor(facts, isGuess ? undefined : release).map(uidIn));
  return uids.size === 1 ? [...uids][0] : undefined;
}

export function checkJdkDescriptor(descriptor: ClassDescriptor, release: number | undefined): Finding[] {
  const { name, flags, serialVersionUID } = descriptor;
  if (!(flags & (Flag.Serializable | Flag.Externalizable))) return [];
  const facts = releaseFacts(name);
  if (!facts) return [finding("unsure", "unknown-jdk-class", name, "is in a package of the JDK, and in no known JDK")];
  const refusal = refusalBy(facts, release, (fact) => (uidIn(fact) ?? serialVersionUID) !== serialVersionUID);
  const findings = retypedFields(descriptor, release);
  if (!refusal) return findings;
  const having = facts.filter((fact) => uidIn(fact) === serialVersionUID);
  const whose = having.length > 0 ? `of ${named(having)}` : "of no known JDK";
  const predicate = `is stored with the serialVersionUID ${serialVersionUID} ${whose}, and has another in ${named(refusal.refusing)}`;
  return [finding(refusal.verdict, "jdk-serial-version-uid", name, predicate), ...findings];
}

function retypedFields({ name, fields }: ClassDescriptor, release: number | undefined): Finding[] {
  return fields.flatMap((field) => {
    const differs = ({ value = field.signature }: ReleaseFact): boolean => value !== field.signature;
    const refusal = refusalBy(releaseFacts(name, field.name), release, differs);
    if (!refusal) return [];
    const isPrimitive = field.primitive || refusal.refusing.every(({ value }) => value?.length === 1);
    const predicate = `is stored as ${typeNameOf(field.signature)}, and has another type in ${named(refusal.refusing)}`;
    return isPrimitive
      ? finding(refusal.verdict, "primitive-type", name, predicate, field.name)
      : finding("unsure", "field-value", name, predicate, field.name);
  });
}
