import { Flag } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { innermostOf, primitiveOf, sourceNameOf, typeNameOf } from "../../protocol/signatures.js";
import type { ClassLoader } from "../class-loader.js";
import type { SerialClass } from "../serial-class.js";
import { type Finding, finding, worstOf } from "./findings.js";
import { absenceOfClass, checkJdkDescriptor } from "./jdk-releases.js";
import { checkLoading, checkProxied, checkReflection } from "./loading.js";

/** The classes that Java loads for a descriptor: its own, an array's element, a proxy's interfaces. */
function classesNamedBy({ name, interfaces }: ClassDescriptor): readonly string[] {
  return interfaces ?? [innermostOf(sourceNameOf(name))];
}

/** The classes of a descriptor that Java does not find. It reads null in place of a value that has any. */
export function missingClasses(descriptor: ClassDescriptor, loader: ClassLoader): Finding[] {
  return classesNamedBy(descriptor).flatMap((name) => {
    if (!loader.isJdk(name))
      return loader.load(name) ? [] : finding("fails", "missing-class", name, "is not on the classpath");
    const absence = absenceOfClass(name, loader.release);
    return absence ? { ...finding(absence[0], "missing-class", name, absence[1]), isGrave: false } : [];
  });
}

/** What Java makes of one descriptor as soon as it has read it, wherever in the stream it stands. */
export function checkDescriptor(descriptor: ClassDescriptor, loader: ClassLoader): Finding[] {
  return classesNamedBy(descriptor).flatMap((name) => {
    const isOwnClass = name === descriptor.name && !descriptor.interfaces;
    if (loader.isJdk(name)) return isOwnClass ? checkJdkDescriptor(descriptor, loader.release) : [];
    const local = loader.load(name);
    if (!local) return [];
    const loading = checkLoading(local, loader);
    if (local.missingSupertype) return loading;
    if (descriptor.interfaces && !local.isInterface)
      return [finding("fails", "missing-class", name, "is no longer an interface")];
    if (descriptor.interfaces) return [...loading, ...checkProxied(local, loader)];
    if (!isOwnClass) return loading;
    // A class that cannot be loaded has nothing more to show of what it needs.
    const needs = worstOf(loading) === "fails" ? [] : checkReflection(local, loader);
    return [...loading, ...needs, ...compare(descriptor, local)];
  });
}

function compare(descriptor: ClassDescriptor, local: SerialClass): Finding[] {
  const { name, flags } = descriptor;
  const wasEnum = (flags & Flag.Enum) !== 0;
  if (wasEnum !== (local.kind === "enum"))
    return [finding("fails", "enum-changed", name, wasEnum ? "is no longer an enum" : "has become an enum")];
  // A class that is not serializable on one side is refused only where there is an instance of it.
  if (!local.isSerializable || !(flags & (Flag.Serializable | Flag.Externalizable))) return [];
  const uids = compareUIDs(descriptor, local);
  if (descriptor.externalizable !== local.isExternalizable) {
    const change = descriptor.externalizable ? "is no longer Externalizable" : "has become Externalizable";
    return [...uids, finding("fails", "externalizable-changed", name, change)];
  }
  return [...uids, ...comparePrimitives(descriptor, local)];
}

function compareUIDs({ name, serialVersionUID }: ClassDescriptor, local: SerialClass): Finding[] {
  if (local.kind === "record" || local.uid === serialVersionUID) return [];
  const stored = `is stored with the serialVersionUID ${serialVersionUID}`;
  if (local.uid === undefined) return [finding("unsure", "unknown-uid", name, `${stored}, and computes its own`)];
  return [finding("fails", "serial-version-uid", name, `${stored}, and now has ${local.uid}`)];
}

function comparePrimitives({ name, fields }: ClassDescriptor, local: SerialClass): Finding[] {
  return fields.flatMap((stored) => {
    const now = local.field(stored.name)?.signature ?? stored.signature;
    if (now === stored.signature || !(stored.primitive || primitiveOf(now))) return [];
    return [finding("fails", "primitive-type", name, typeChange(stored.signature, now), stored.name)];
  });
}

export function typeChange(stored: string, now: string): string {
  return `is stored as ${typeNameOf(stored)}, and is now ${typeNameOf(now)}`;
}
