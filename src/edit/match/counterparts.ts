import { JsonForms, Reference } from "../../json/decode.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { Aligner } from "../../values/model/align.js";
import { isSameLeaf } from "../../values/model/equality.js";
import { Parts, partsOf, Spelled, strayProperty } from "../../values/model/parts.js";
import type { Source } from "../engine/source.js";
import type { Original } from "../snapshot.js";

/**
 * Knows which object of the stream each object of a new value is. One that was read is itself. For a copy, `pairCopies` works
 * that out from the places and the content.
 */
export class Counterparts {
  private readonly original: Original;
  /** The source that each object of a copy is, and the other way round. */
  private readonly sources = new Map<unknown, Source>();
  private readonly values = new Map<Source, unknown>();
  /** Sources that changed and cannot be changed in place, so that their values count as new. */
  private readonly released = new Set<Source>();
  /** The references that were taken for what they meant when they were printed. */
  private readonly reinterpreted = new Set<Reference>();
  readonly forms = new JsonForms();
  private knownAligner: Aligner | undefined = undefined;

  constructor(original: Original) {
    this.original = original;
  }

  get aligner(): Aligner {
    this.knownAligner ??= new Aligner({
      newParts: (value) => this.followedParts(value, (reference) => reference.before ?? reference.now),
      oldParts: (value) => this.original.sources.get(value)?.parts,
      unclone: (value) => this.original.clones.originalsOf(value)[0],
      identify: (value) => {
        if (value instanceof Spelled) return this.boundTo(value.replaces)?.identity ?? value.replaces;
        const source = this.boundTo(value);
        return source?.isImmutable ? undefined : source?.identity;
      },
      isAlike: (value, old) => {
        if (typeof value !== "number") return isSameLeaf(value, old);
        const asLong = this.original.options.longs === "string" ? String(value) : value;
        return isSameLeaf(value, old) || Object.is(Math.fround(value), old) || Object.is(asLong, old);
      },
    });
    return this.knownAligner;
  }

  /** The source that a value is, even one that was released. */
  boundTo(value: unknown): Source | undefined {
    if (typeof value !== "object") return undefined;
    return this.original.sources.get(value) ?? this.sources.get(value);
  }

  sourceOf(value: unknown): Source | undefined {
    const source = this.boundTo(value);
    return source && this.released.has(source) ? undefined : source;
  }

  /** What a source is in the new value. */
  valueOf(source: Source): unknown {
    return this.values.get(source) ?? source.value;
  }

  release(source: Source): void {
    this.released.add(source);
  }

  /** Has `"@ref"` and the other forms in `json` understood. `printedFrom` is the value that it was printed from. */
  expectJson(json: unknown, printedFrom?: unknown): void {
    this.forms.scan(json, printedFrom, (value) => this.original.sources.get(value)?.parts);
  }

  /** Whether a place that held `old` can keep its node for `value`. What is inside may have changed. */
  isSame(value: unknown, old: unknown): boolean {
    const source = typeof old === "object" ? this.original.sources.get(old) : undefined;
    if (!source || source.isImmutable) return isSameLeaf(value, old);
    const own = this.boundTo(value);
    if (own || source.parts) return own === source && !this.released.has(source);
    return isSameLeaf(value, source.snapshot) && isSameLeaf(this.valueOf(source), source.snapshot);
  }

  /** Whether what is directly inside a source is different in the new value. */
  hasChanged(source: Source): boolean {
    const value = this.valueOf(source);
    const old = source.parts;
    if (!old) return !isSameLeaf(value, source.snapshot);
    if (strayProperty(value, source.value) !== undefined) return true;
    const parts = this.contentFor(value, old.kind, source);
    if (parts?.values.length !== old.values.length) return true;
    if (parts.className !== undefined && parts.className !== old.className) return true;
    if (old.names.some((name, index) => name !== parts.names[index])) return true;
    return parts.values.some(
      (part, index) => !Object.is(part, old.values[index]) && !this.isSame(part, old.values[index]),
    );
  }

  /**
   * The parts of a new value. `holder` is the source that it stands for. Removing an element changes where pointers lead,
   * so a `"@ref"` to something that the holder had before still means that.
   */
  partsOf(value: unknown, holder?: Source): Parts | undefined {
    let held: Map<GraphNode | undefined, unknown> | undefined;
    return this.followedParts(value, (reference) => {
      const nodeOf = (old: unknown): GraphNode | undefined => this.original.sources.get(old)?.nodes[0];
      const node = nodeOf(reference.before);
      held ??= new Map(holder?.parts?.values.map((old) => [nodeOf(old), old]));
      const meant = node && held.get(node);
      if (meant) this.reinterpreted.add(reference);
      return meant ?? reference;
    });
  }

  /** The parts of a new value, with what `follow` gives in place of each reference. */
  followedParts(value: unknown, follow: (reference: Reference) => unknown): Parts | undefined {
    const { forms } = this;
    const parts = partsOf(value);
    if (!parts || forms.isEmpty) return parts;
    const values = parts.values.map((part) => {
      const form = forms.read(part);
      return form instanceof Reference ? forms.read(follow(form)) : form;
    });
    return new Parts(parts.kind, values, parts.names, parts.className);
  }

  /** The parts of a value as the content of a container of this kind. Undefined if they cannot be that. */
  contentFor(value: unknown, kind: Parts["kind"], holder?: Source): Parts | undefined {
    const parts = this.partsOf(value, holder);
    if (!parts?.suits(kind)) return undefined;
    return kind === "map" ? parts.asMap() : parts;
  }

  /** What a JSON form stands for. Any other value stays as it is. */
  resolve(value: unknown): unknown {
    const form = this.forms.read(value);
    if (!(form instanceof Reference)) return this.forms.resolve(value);
    if (form.now === undefined && form.before !== undefined) return form.before;
    const [target, meant] = [this.forms.resolve(form), this.original.sources.get(form.before)];
    if (meant && this.values.has(meant) && this.sources.get(target) !== meant)
      throw form.error("leads to another object than before, since elements have moved");
    return target;
  }

  /** Says that a value is a source. Several equal values may be the same one. */
  bind(value: unknown, source: Source): void {
    this.sources.set(value, source);
    if (!this.values.has(source)) this.values.set(source, value);
  }

  /** The sources that `bind` was given, each with its first value. */
  get bound(): ReadonlyMap<Source, unknown> {
    return this.values;
  }

  /** The first reference whose pointer no longer leads to what it meant, if that is among `changed`. */
  findDoubtful(changed: ReadonlySet<Source | undefined>): Reference | undefined {
    return [...this.reinterpreted].find(({ before, now }) => {
      const meant = this.original.sources.get(before);
      return changed.has(meant) && this.boundTo(this.forms.read(now)) !== meant;
    });
  }
}
