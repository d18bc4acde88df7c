import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { DescribedNode, type EnumNode, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { ClassLoader } from "../class-loader.js";
import { isStandIn } from "../jdk/stand-ins.js";
import { keysOf, membersOf } from "../nodes.js";
import { classOfValue, isAssignable } from "./assignment.js";
import { checkDescriptor, missingClasses } from "./descriptors.js";
import { KeyMethods } from "./equality.js";
import { type Finding, finding } from "./findings.js";
import { bindInstance, type InstanceBinding } from "./instances.js";
import { checkJdkConstant } from "./jdk-releases.js";
import { keyMethodOf } from "./keys.js";

const known = new WeakMap<ClassLoader, Matches>();

/** How each descriptor compares with the classes. Streams share descriptors, so this outlives the check of one. */
export class Matches {
  readonly loader: ClassLoader;
  readonly findings: DescriptorMap<Finding[]>;
  readonly missing: DescriptorMap<Finding[]>;
  readonly bindings: DescriptorMap<InstanceBinding>;
  readonly keyMethods: KeyMethods;
  /** By the signature of a place. A stand-in has the class that it stands for before that. */
  readonly #fits = new DescriptorMap((_: ClassDescriptor) => new Map<string, boolean | undefined>());

  static of(loader: ClassLoader): Matches {
    const matches = known.get(loader) ?? new Matches(loader);
    known.set(loader, matches);
    return matches;
  }

  private constructor(loader: ClassLoader) {
    this.loader = loader;
    this.findings = new DescriptorMap((descriptor) => checkDescriptor(descriptor, loader));
    this.missing = new DescriptorMap((descriptor) => missingClasses(descriptor, loader));
    this.bindings = new DescriptorMap((descriptor) => bindInstance(descriptor, loader));
    this.keyMethods = new KeyMethods(loader);
  }

  /** Whether Java can assign a value to a place with this signature. Undefined if class files do not tell. */
  fits(node: GraphNode, signature: string): boolean | undefined {
    if (node.kind === "null" || signature === "Ljava/lang/Object;") return true;
    if (node.kind === "string" && signature === "Ljava/lang/String;") return true;
    if (node instanceof DescribedNode && this.missing.get(node.descriptor).length > 0)
      return node.kind === "array" || signature === "Ljava/lang/String;" ? false : undefined;
    if (!(node instanceof DescribedNode) || node.kind === "class") return isAssignable(node, signature, this.loader);
    const answers = this.#fits.get(node.descriptor);
    const key = isStandIn(node.className) ? classOfValue(node) + signature : signature;
    if (!answers.has(key)) answers.set(key, isAssignable(node, signature, this.loader));
    return answers.get(key);
  }

  /** Whether a node is a set or a map with keys whose equality or order the classes decide. */
  hasOwnKeys(node: ObjectNode): boolean {
    const members = membersOf(node);
    if (!members || !keyMethodOf(members)) return false;
    const isOwn = (key: GraphNode): boolean =>
      key instanceof ObjectNode
        ? this.bindings.get(key.descriptor).isOwnKey
        : key.kind === "enum" && members.storage?.isSorted === true;
    return keysOf(members).some(isOwn);
  }

  checkConstant({ className, name }: EnumNode): Finding[] {
    const { loader } = this;
    if (loader.isJdk(className)) return checkJdkConstant(className, name.value, loader.release);
    if (loader.load(className)?.info.constants?.includes(name.value) !== false) return [];
    return [finding("fails", "enum-constant", className, "is no longer a constant", name.value)];
  }
}
