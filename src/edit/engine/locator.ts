import { JavaserError } from "../../io/errors.js";
import { unwrap } from "../../values/jdk/entry.js";
import { type Parts, Spelled } from "../../values/model/parts.js";
import { keySteps } from "../../values/model/places.js";
import { formatPath, indexStep, joinPaths, nameStep, type PathStep } from "../../values/path.js";
import type { Counterparts } from "../match/counterparts.js";

/** Where an object is: in which other, at which of its parts. */
interface Link {
  readonly holder: unknown;
  readonly parts: Parts;
  readonly index: number;
}

/** The step to one of the parts. */
export function stepTo(parts: Parts, index: number): PathStep {
  if (parts.kind === "object") return nameStep(parts.names[index]);
  if (parts.kind !== "map") return indexStep(index);
  if (index % 2 === 0) return { kind: "key", index: index / 2 };
  return keySteps(parts.keys().map((key) => (key instanceof Spelled ? key.natural : key)))[(index - 1) / 2];
}

/** Gives errors their path. It looks for that only once there is an error, so an edit that works pays nothing. */
export class Locator {
  private readonly counterparts: Counterparts;
  /** The array of the top-level values. */
  private readonly top: unknown;
  private readonly located = new Set<unknown>();
  private links: Map<unknown, Link | undefined> | undefined = undefined;

  constructor(counterparts: Counterparts, top: unknown) {
    this.counterparts = counterparts;
    this.top = top;
  }

  /** Does something for a part of the new value. What is wrong with an object that was taken out of it is no error. */
  guard(value: unknown, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (error instanceof JavaserError && this.counterparts.boundTo(value) && !this.linksByValue().has(value)) return;
      throw this.locate(error, value);
    }
  }

  /** Puts the path of a value, or of one of its parts, before the path that the error has. */
  locate(error: unknown, value: unknown, parts?: Parts, index = 0): unknown {
    if (!(error instanceof JavaserError) || this.located.has(error)) return error;
    this.located.add(error);
    return error.locate(undefined, joinPaths(this.pathOf(value, parts, index), error.path));
  }

  /** The path of a value, or of one of its parts. */
  pathOf(value: unknown, parts?: Parts, index = 0): string {
    const links = this.linksByValue();
    const steps: PathStep[] = [];
    let link = parts ? { holder: value, parts, index } : links.get(value);
    for (; link && link.holder !== this.top; link = links.get(link.holder)) steps.push(stepTo(link.parts, link.index));
    return steps.length > 0 ? formatPath(steps.reverse()) : "";
  }

  private linksByValue(): Map<unknown, Link | undefined> {
    if (this.links) return this.links;
    const links = new Map<unknown, Link | undefined>([[this.top, undefined]]);
    for (const holder of links.keys()) {
      const parts = this.counterparts.partsOf(holder);
      for (const [index, part] of parts?.values.entries() ?? []) {
        const value = unwrap(part instanceof Spelled ? part.natural : part);
        if (parts && typeof value === "object" && !links.has(value)) links.set(value, { holder, parts, index });
      }
    }
    this.links = links;
    return links;
  }
}
