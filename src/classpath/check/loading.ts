// The classes that Java loads on its way to an object, besides the object's own: to look at it by reflection, to verify
// its code, and to run its static initializer and a constructor. Any of them that is missing is an error.
import { Op } from "../class-file/bytecode.js";
import type { MemberGroup } from "../class-file/class-code.js";
import { hasAll, Modifier, NEWEST_RELEASE } from "../class-file/class-file.js";
import type { ClassLoader } from "../class-loader.js";
import type { SerialClass } from "../serial-class.js";
import { type Cause, type Finding, finding, type Verdict } from "./findings.js";
import { absenceOfClass } from "./jdk-releases.js";

/** Why Java cannot load a class. `name` is that class, or a supertype of it. */
interface LoadFault {
  readonly verdict: Verdict;
  readonly cause: Cause;
  readonly name: string;
  readonly predicate: string;
}

const INITIALIZER = "<clinit>()V";
const INITIALIZES: readonly number[] = [Op.New, Op.Getstatic, Op.Putstatic, Op.Invokestatic];

function faultOf(name: string, loader: ClassLoader): LoadFault | undefined {
  const local = loader.load(name);
  for (const each of local?.supertypes ?? [name]) {
    const fault = ownFaultOf(each, loader);
    if (fault) return fault;
  }
  return undefined;
}

function ownFaultOf(name: string, loader: ClassLoader): LoadFault | undefined {
  const { release } = loader;
  if (loader.isJdk(name)) {
    const absence = absenceOfClass(name, release);
    return absence && { verdict: absence[0], cause: "missing-class", name, predicate: absence[1] };
  }
  const fault = (cause: Cause, predicate: string): LoadFault => ({ verdict: "fails", cause, name, predicate });
  const local = loader.load(name);
  if (!local) return fault("missing-class", "is not on the classpath");
  const compiledFor = local.info.code?.release ?? 0;
  if (release !== undefined && compiledFor > release)
    return fault("newer-class", `is compiled for Java ${compiledFor}, which Java ${release} cannot load`);
  const { superclass, info } = local;
  const isUnextendable = superclass && (superclass.isInterface || hasAll(superclass.info.modifiers, Modifier.Final));
  const misfit = isUnextendable
    ? superclass.name
    : info.interfaces.find((each) => loader.load(each)?.isInterface === false);
  return misfit ? fault("missing-class", `was compiled against another version of ${misfit}`) : undefined;
}

/** That `user` cannot have the class `name`, if it cannot. `how` is what it does, such as "has a member that needs". */
function need(name: string, user: SerialClass, how: string, loader: ClassLoader, isCertain = true): Finding[] {
  const fault = faultOf(name, loader);
  if (!fault) return [];
  const what = fault.name === name ? "it" : `its subtype ${name}`;
  const predicate = `${fault.predicate}, and ${user.name} ${how} ${what}`;
  const found = finding(isCertain ? fault.verdict : "unsure", fault.cause, fault.name, predicate);
  return [{ ...found, isDependency: true }];
}

/** What Java finds as it loads a class that is on the classpath. */
export function checkLoading(local: SerialClass, loader: ClassLoader): Finding[] {
  const fault = faultOf(local.name, loader);
  if (fault && fault.name !== local.name) return need(fault.name, local, "extends or implements", loader);
  if (fault) return [{ ...finding(fault.verdict, fault.cause, fault.name, fault.predicate), isDependency: true }];
  return supertypesOf(local, loader).flatMap((each) => doubtsAbout(each, loader));
}

function supertypesOf(local: SerialClass, loader: ClassLoader): SerialClass[] {
  return [...local.supertypes].flatMap((name) => loader.load(name) ?? []).filter(({ info }) => info.code);
}

function doubtsAbout(local: SerialClass, loader: ClassLoader): Finding[] {
  const { name, info } = local;
  const findings = loader.rivalsOf(local).map((rival) => {
    const predicate = `has two versions, and Java may take either: ${info.code?.label} and ${rival.code?.label}`;
    return { ...finding("unsure", "duplicate-class", name, predicate), isGrave: rival.uid() !== info.uid() };
  });
  const compiledFor = info.code?.release ?? 0;
  const predicate = `is compiled for Java ${compiledFor}, and is checked by the rules of Java ${NEWEST_RELEASE}`;
  return compiledFor > NEWEST_RELEASE ? [...findings, finding("reads", "newer-class", name, predicate)] : findings;
}

/** What Java finds as it looks for the `serialVersionUID`, `readObject` and so on of a class that a stream describes. */
export function checkReflection(local: SerialClass, loader: ClassLoader): Finding[] {
  if (!local.isSerializable || local.kind === "enum") return [];
  const { levels, lineage } = local;
  const plain = lineage.slice(levels.length);
  const listed = levels.flatMap((level): [SerialClass, MemberGroup][] => [
    [level, "fields"],
    [level, "methods"],
  ]);
  // The search for each of these methods goes up to the first class that declares it.
  for (const hook of ["writeReplace", "readResolve"] as const) {
    const above = lineage.slice(levels.length - 1);
    const end = above.findIndex(({ info }) => info[hook]);
    for (const each of above.slice(1, end < 0 ? undefined : end + 1)) listed.push([each, "methods"]);
  }
  for (const [index, level] of levels.entries()) {
    if (level.kind !== "serializable" || level.info.hasDefaultUID) listed.push([level, "constructors"]);
    const above = levels[index + 1] ?? plain[0];
    if (level.kind === "serializable" && above) listed.push([above, "constructors"]);
  }
  const run = new DryRun(local, loader);
  // Java gets a serialVersionUID from the initialized class, but takes a record's to be 0 unless it is declared.
  if (local.kind === "record" && local.info.hasDefaultUID) run.link(local);
  else run.initialize(local);
  return [...listed.flatMap(([owner, group]) => checkMembers(owner, group, loader)), ...run.finish()];
}

/** What Java finds as it makes a proxy class, which has every method of its interfaces. */
export function checkProxied(local: SerialClass, loader: ClassLoader): Finding[] {
  if (local.info.code?.isSealed)
    return [finding("fails", "no-constructor", local.name, "is sealed, so it can have no proxy")];
  const run = new DryRun(local, loader);
  run.link(local);
  return [
    ...supertypesOf(local, loader).flatMap((each) => checkMembers(each, "public methods", loader)),
    ...run.finish(),
  ];
}

function checkMembers(owner: SerialClass, group: MemberGroup, loader: ClassLoader): Finding[] {
  const types = [...(owner.info.code?.typesOf(group) ?? [])];
  return types.flatMap((name) => need(name, owner, "has a member that needs", loader));
}

/** What Java finds as it makes an instance of a class, or looks up a constant of an enum. */
export function checkConstruction(local: SerialClass, loader: ClassLoader): Finding[] {
  if (faultOf(local.name, loader)) return [];
  const run = new DryRun(local, loader);
  run.initialize(local);
  const constructed = local.kind === "serializable" ? local.levels.at(-1)?.superclass : local;
  // A record's constructor is a doubt already, unless it only stores the fields.
  if (constructed && local.kind !== "enum" && local.kind !== "record") run.call(constructed, "<init>()V");
  return [...(local.kind === "enum" ? checkMembers(local, "public methods", loader) : []), ...run.finish()];
}

/** What Java finds as it calls a method on an instance of `local`, which has it from `owner`. */
export function checkCall(local: SerialClass, owner: SerialClass, method: string, loader: ClassLoader): Finding[] {
  const run = new DryRun(local, loader);
  run.call(owner, method);
  return run.finish();
}

/**
 * Follows the code that is sure to run, from call to call. In the class's own hierarchy, code that may not run is looked
 * at too. It is not in other classes, since libraries are full of code for dependencies that are optional.
 */
class DryRun {
  readonly #subject: SerialClass;
  readonly #loader: ClassLoader;
  readonly #findings: Finding[] = [];
  readonly #linked = new Set<SerialClass>();
  /** By class and method. It grows while `finish` goes through it. */
  readonly #calls = new Map<string, [SerialClass, string]>();

  constructor(subject: SerialClass, loader: ClassLoader) {
    this.#subject = subject;
    this.#loader = loader;
  }

  link(local: SerialClass): void {
    for (const each of supertypesOf(local, this.#loader)) {
      if (!this.#linked.has(each)) this.#verify(each);
      this.#linked.add(each);
    }
  }

  initialize(local: SerialClass): void {
    this.link(local);
    for (const each of local.isInterface ? [local] : supertypesOf(local, this.#loader))
      if (each === local || !each.isInterface || each.info.code?.hasDefaultMethods) this.call(each, INITIALIZER);
  }

  call(owner: SerialClass, method: string): void {
    this.#calls.set(`${owner.name};${method}`, [owner, method]);
  }

  finish(): Finding[] {
    for (const [owner, method] of this.#calls.values()) this.#follow(owner, method);
    return this.#findings;
  }

  /** To see that a value fits a place, the JVM loads the place's class, and unless that is an interface the value's. */
  #verify(local: SerialClass): void {
    const { assignments = [], release = 0 } = local.info.code ?? {};
    for (const { from, to } of assignments) {
      const names = this.#loader.load(to)?.isInterface === false ? [to, from] : [to];
      // Older class files go through another verifier, which loads some of these and not others.
      for (const name of names)
        this.#findings.push(
          ...need(name, local, "has code that Java cannot verify without", this.#loader, release >= 6),
        );
    }
  }

  #follow(caller: SerialClass, method: string): void {
    const isOwn = this.#subject.supertypes.has(caller.name);
    for (const { op, owner, member, isCertain, isGuarded } of caller.info.code?.usesIn(method) ?? []) {
      if (isGuarded || !(isCertain || isOwn)) continue;
      const how = `${isCertain ? "runs" : "may run"} code that needs`;
      const faults = need(owner, caller, how, this.#loader, isCertain);
      this.#findings.push(...faults);
      const used = isCertain && faults.length === 0 ? this.#loader.load(owner) : undefined;
      if (!used?.info.code) continue;
      // The only object whose class is known is the one being made.
      const isOnSubject = op === Op.Invokevirtual && isOwn && this.#subject.supertypes.has(owner);
      const target = isOnSubject ? this.#subject : op === Op.Invokestatic || op === Op.Invokespecial ? used : undefined;
      const declaring = target?.lineage.find(({ info }) => member && info.code?.usesIn(member));
      if (INITIALIZES.includes(op)) this.initialize(declaring ?? used);
      if (declaring && member) this.call(declaring, member);
    }
  }
}
