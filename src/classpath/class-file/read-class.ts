import type { ClassInfo, ReplacingMethod, SerialField } from "../class-info.js";
import { ClassCode, naming } from "./class-code.js";
import {
  type Attributes,
  type ClassFile,
  hasAll,
  indexIn,
  type Member,
  Modifier,
  parseClassFile,
} from "./class-file.js";
import { defaultUID } from "./default-uid.js";
import { parseGenericClass, parseGenericType } from "./generic-type.js";
import { onlyStores, returnsThis, type StreamUse, streamUseOf } from "./serial-methods.js";
import { StaticInitializer } from "./static-initializer.js";

const STATIC_FINAL = Modifier.Static | Modifier.Final;

/** Reads what serialization needs to know from a class file. `label` names the file in errors. */
export function readClass(bytes: Uint8Array, label: string): ClassInfo {
  return naming(label, () => describe(parseClassFile(bytes), label));
}

function describe(file: ClassFile, label: string): ClassInfo {
  const { name, modifiers, superclass, interfaces, pool } = file;
  const method = (wanted: string) => file.methods.find((each) => each.name + each.signature === wanted);
  // Serialization passes over a `readObject` or its kin that is not private, or is static.
  const hook = (wanted: string) => {
    const found = method(wanted);
    return found && (found.modifiers & (Modifier.Private | Modifier.Static)) === Modifier.Private ? found : undefined;
  };
  const streamUse = (found: Member | undefined): StreamUse | undefined => found && streamUseOf(found, pool);
  const replacing = (wanted: string): ReplacingMethod | undefined => {
    const found = method(`${wanted}()Ljava/lang/Object;`);
    return found && { modifiers: found.modifiers, returnsThis: returnsThis(found, pool) };
  };
  const genericText = genericTextOf(file, file.attributes);
  const common = {
    name,
    modifiers,
    superclass,
    interfaces,
    isJdk: false,
    generic: genericText === undefined ? undefined : parseGenericClass(genericText),
    noArgConstructor: method("<init>()V")?.modifiers,
    writeReplace: replacing("writeReplace"),
    readResolve: replacing("readResolve"),
    code: new ClassCode(file, label),
  };
  if (superclass === "java.lang.Enum")
    return { ...common, uid: () => 0n, fields: [], constants: new StaticInitializer(file).enumConstants() };

  const fields = instanceFields(file, Modifier.Transient);
  if (superclass === "java.lang.Record" && file.attributes.has("Record")) {
    // A record's serial form is its components, whatever methods it has.
    const canonical = method(`<init>(${fields.map(({ signature }) => signature).join("")})V`);
    const checksFields = !canonical || !onlyStores(canonical, pool);
    return { ...common, uid: uidOf(file, () => 0n), hasDefaultUID: !declaredUID(file), fields, checksFields };
  }
  return {
    ...common,
    uid: uidOf(file, () => defaultUID(file)),
    hasDefaultUID: !declaredUID(file),
    fields: persistentFields(file, fields),
    writeObject: streamUse(hook("writeObject(Ljava/io/ObjectOutputStream;)V")),
    readObject: streamUse(hook("readObject(Ljava/io/ObjectInputStream;)V")),
    readExternal: streamUse(method("readExternal(Ljava/io/ObjectInput;)V")),
    hasReadObjectNoData: hook("readObjectNoData()V") !== undefined,
  };
}

function genericTextOf({ pool }: ClassFile, attributes: Attributes): string | undefined {
  const attribute = attributes.get("Signature");
  return attribute && pool.text(indexIn(attribute));
}

/** A declaration counts if it is static and final, and of a type that widens to `long`. */
function declaredUID({ fields }: ClassFile): Member | undefined {
  const field = fields.find(({ name }) => name === "serialVersionUID");
  return field && hasAll(field.modifiers, STATIC_FINAL) && /^[BCSIJ]$/.test(field.signature) ? field : undefined;
}

function uidOf(file: ClassFile, undeclared: () => bigint): () => bigint | undefined {
  const field = declaredUID(file);
  if (!field) return undeclared;
  const declared = new StaticInitializer(file).integer(field);
  return () => declared;
}

function instanceFields(file: ClassFile, without: number): SerialField[] {
  return file.fields
    .filter(({ modifiers }) => !(modifiers & (Modifier.Static | without)))
    .map(({ name, signature, attributes }) => {
      const text = genericTextOf(file, attributes);
      return { name, signature, generic: text === undefined ? undefined : parseGenericType(text) };
    });
}

/** The fields that `serialPersistentFields` lists, or else the default ones. */
function persistentFields(file: ClassFile, defaults: SerialField[]): SerialField[] | undefined {
  const field = file.fields.find(({ name }) => name === "serialPersistentFields");
  if (!field || !hasAll(field.modifiers, STATIC_FINAL | Modifier.Private)) return defaults;
  const listed = new StaticInitializer(file).streamFields(field);
  if (listed === null) return defaults;
  const real = new Map(instanceFields(file, 0).map((each) => [`${each.name};${each.signature}`, each]));
  return listed?.map((each) => ({ ...each, ...(real.get(`${each.name};${each.signature}`) ?? { isUnbound: true }) }));
}
