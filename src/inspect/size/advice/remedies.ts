import type { ClassDescriptor } from "../../../protocol/descriptor.js";
import { DescriptorMap } from "../../../protocol/descriptor-map.js";
import { isPlatformClass, Reading, shapeOf } from "../class-shape.js";

/** What to look at in the instances of a class. Those before `Heavy` are for whoever holds the instance to follow. */
export enum Remedy {
  None,
  BitSet,
  Vector,
  StringBuffer,
  StringBuilder,
  /** A list, set or array, whose elements may all be boxes. */
  Collection,
  /** A class of `HEAVY_CLASSES`. */
  Heavy,
  Throwable,
  /** A class with a field for the instance of its outer class. */
  Inner,
  Lambda,
}

/** A JDK class whose instances write far more than what a program gave them. */
export interface HeavyClass {
  /** What to do about one, as a sentence. */
  readonly remedy: string;
  /** The bytes of what is written in its place. Without them, the field goes. */
  readonly bytes?: number;
  /** A field whose string is written out in addition. */
  readonly copies?: string;
  /** The class of what is written, and the bytes of its descriptor. */
  readonly becomes?: readonly [name: string, bytes: number];
  /** The bytes of its data, written by hand. A format has none. */
  readonly plain?: number;
}

export const STACK_TRACE = "[Ljava.lang.StackTraceElement;";

const FORMAT: HeavyClass = { remedy: "Make the field static or transient, or keep only the pattern." };
const REBUILT: HeavyClass = {
  remedy: "Make the field transient, and create the object again in readObject.",
};
const TIME: HeavyClass["becomes"] = ["java.time.Ser", 28];
const ZONE: HeavyClass = { remedy: "Keep its toZoneId() instead.", bytes: 10, copies: "ID", becomes: TIME, plain: 15 };

export const HEAVY_CLASSES = new Map<string, HeavyClass>([
  ["java.text.SimpleDateFormat", FORMAT],
  ["java.text.DecimalFormat", FORMAT],
  ["java.text.CompactNumberFormat", FORMAT],
  ["java.text.MessageFormat", FORMAT],
  ["java.text.DateFormatSymbols", REBUILT],
  ["java.text.DecimalFormatSymbols", REBUILT],
  ["java.security.SecureRandom", REBUILT],
  ["java.util.concurrent.locks.ReentrantLock", REBUILT],
  ["java.util.concurrent.locks.ReentrantReadWriteLock", REBUILT],
  // The sizes are for a zone's ID as long as Europe/Berlin.
  [
    "java.util.GregorianCalendar",
    { remedy: "Keep its toZonedDateTime() instead.", bytes: 39, becomes: TIME, plain: 23 },
  ],
  ["sun.util.calendar.ZoneInfo", ZONE],
  [
    STACK_TRACE,
    {
      remedy: "Clear it with setStackTrace(new StackTraceElement[0]).",
      bytes: 10,
      becomes: [STACK_TRACE, 45],
    },
  ],
]);

const BY_TOPMOST_CLASS = new Map([
  ["java.util.BitSet", Remedy.BitSet],
  ["java.util.Vector", Remedy.Vector],
  ["java.lang.StringBuffer", Remedy.StringBuffer],
  ["java.lang.StringBuilder", Remedy.StringBuilder],
  ["java.lang.invoke.SerializedLambda", Remedy.Lambda],
]);

/** Whether a field has the name that javac, Kotlin or Scala gives to the outer instance, in a class that a team can change. */
export function holdsOuter(className: string, fieldName: string): boolean {
  return /^this\$\d+\$*$|\$outer$/.test(fieldName) && !isPlatformClass(className);
}

const remedies = new DescriptorMap((descriptor): Remedy => {
  const { name, levels } = descriptor;
  if (name[0] === "[") return descriptor.elementType ? Remedy.None : Remedy.Collection;
  if (descriptor.isFlat) return Remedy.None;
  if (HEAVY_CLASSES.has(name)) return Remedy.Heavy;
  if (levels.some((level) => level.fields.some((field) => holdsOuter(level.name, field.name)))) return Remedy.Inner;
  if (levels[0].name === "java.lang.Throwable") return Remedy.Throwable;
  const isCollection = shapeOf(descriptor).reading === Reading.Collection;
  return BY_TOPMOST_CLASS.get(levels[0].name) ?? (isCollection ? Remedy.Collection : Remedy.None);
});

export function remedyFor(descriptor: ClassDescriptor): Remedy {
  return remedies.get(descriptor);
}
