import { IOException } from "../io/errors.js";
import { limitExceeded, type ResolvedLimits } from "../protocol/limits.js";
import { printable } from "../protocol/path.js";
import type { ClassInfo } from "./class-info.js";
import type { ClassRoot } from "./jars/class-roots.js";
import { ofClasspath } from "./jars/entries.js";
import { isJdkClass, jdkType } from "./jdk/jdk-types.js";
import { factsFor, packageFacts } from "./jdk/releases.js";
import { SerialClass } from "./serial-class.js";

/** A root, and whether it was named, unlike one that only a manifest's `Class-Path` leads to. */
export interface SearchedRoot {
  readonly root: ClassRoot;
  readonly isNamed: boolean;
}

/** A name from a stream becomes a path, so it must be one that a class can have. */
const BINARY_NAME = /^(?!\.|.*\.\.|.*\.$)[^/\\;[\0]+$/s;

/** Finds classes by name as a JVM would: in the JDK, and then in each root in turn. It reads no more than it must. */
export class ClassLoader {
  /** The Java release that will run the classes, if it was given. */
  readonly release: number | undefined;
  readonly #unopened: Iterator<SearchedRoot>;
  readonly #opened: SearchedRoot[] = [];
  /** Why the next root cannot be opened. Later searches fail on it too, and never take a class in it for missing. */
  #failure: unknown;
  readonly #limits: ResolvedLimits;
  readonly #loaded = new Map<string, SerialClass | undefined>();

  constructor(roots: Iterable<SearchedRoot>, limits: ResolvedLimits, release?: number) {
    this.release = release;
    this.#unopened = roots[Symbol.iterator]();
    this.#limits = limits;
  }

  /** Whether a class is the JDK's. One that later releases lack, such as JAXB's, is so only for a `release` that has it. */
  isJdk(name: string): boolean {
    if (isJdkClass(name)) return true;
    const facts = this.release === undefined ? undefined : packageFacts(name);
    return facts !== undefined && factsFor(facts, this.release).some(({ value }) => value) && !this.#rootOf(name);
  }

  /** The other versions of a class that Java may load in its place, since it takes the jars of `lib/*` in any order. */
  rivalsOf({ name, info }: SerialClass): ClassInfo[] {
    const group = info.code && this.#rootOf(name)?.group;
    if (group === undefined) return [];
    const rivals: ClassInfo[] = [];
    try {
      for (const { root } of this.#roots()) {
        const rival = root.group === group ? root.read(name) : undefined;
        if (rival?.code && !info.code?.isSameAs(rival.code)) rivals.push(rival);
      }
    } catch (error) {
      // A damaged jar after the one that has the class is no fault until a search needs it.
      if (error !== this.#failure) throw error;
    }
    return rivals;
  }

  /** The names of all classes in the roots that were named, sorted. */
  names(): string[] {
    const names = [...this.#roots()].flatMap(({ root, isNamed }) => (isNamed ? root.names() : []));
    return [...new Set(names)].sort();
  }

  /** Undefined for a class that is missing, or that is in the JDK and not in its table. */
  load(name: string): SerialClass | undefined {
    try {
      return this.#loaded.get(name) ?? this.#loadAnew(name);
    } catch (error) {
      throw ofClasspath(error);
    }
  }

  #loadAnew(name: string): SerialClass | undefined {
    const loaded = this.#loaded;
    // Each class here waits for the one after it, which is a supertype of it.
    const waiting: ClassInfo[] = [];
    const begin = (next: string): void => {
      if (waiting.some((each) => each.name === next))
        throw new IOException(`by its class files, ${printable(next)} is a supertype of itself`);
      if (waiting.length >= this.#limits.hierarchy) throw limitExceeded("hierarchy", this.#limits);
      const info = isJdkClass(next) ? jdkType(next) : this.#rootOf(next)?.read(next);
      if (info) waiting.push(info);
      else loaded.set(next, undefined);
    };
    if (!loaded.has(name)) begin(name);
    for (let info = waiting.at(-1); info; info = waiting.at(-1)) {
      const above = info.superclass ? [info.superclass, ...info.interfaces] : info.interfaces;
      const next = above.find((each) => !loaded.has(each));
      if (next !== undefined) begin(next);
      else {
        const found = (each: string) => loaded.get(each) ?? (this.isJdk(each) ? "unknown" : "missing");
        loaded.set(info.name, new SerialClass(info, new Map(above.map((each) => [each, found(each)]))));
        waiting.pop();
      }
    }
    return loaded.get(name);
  }

  #rootOf(name: string): ClassRoot | undefined {
    if (!BINARY_NAME.test(name)) return undefined;
    for (const { root } of this.#roots()) if (root.has(name)) return root;
    return undefined;
  }

  *#roots(): Generator<SearchedRoot> {
    for (let index = 0; index < this.#opened.length || this.#openNext(); index++) yield this.#opened[index];
  }

  #openNext(): boolean {
    if (this.#failure) throw this.#failure;
    try {
      const { done, value } = this.#unopened.next();
      if (!done) this.#opened.push(value);
      return !done;
    } catch (error) {
      this.#failure = error;
      throw ofClasspath(error);
    }
  }
}
