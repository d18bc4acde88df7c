import type { JavaClass } from "../definitions/java-class.js";
import { SELF } from "../fields.js";
import { Typed } from "../typed.js";
import { elementsOf, fieldsOf, ordinary, STRING, THROWABLE, WRITE_METHOD } from "./entry.js";

const NO_FRAME = {
  format: 0,
  lineNumber: -1,
  classLoaderName: null,
  fileName: null,
  moduleName: null,
  moduleVersion: null,
};

const stackTraceElement = ordinary("java.lang.StackTraceElement", 6992337162326171013n, {
  fields: {
    ...{ format: "byte", lineNumber: "int", declaringClass: STRING, methodName: STRING, fileName: STRING },
    ...{ classLoaderName: STRING, moduleName: STRING, moduleVersion: STRING },
  },
  from: (value) => ({ ...NO_FRAME, ...fieldsOf(value) }),
});

/** Java's exceptions share one empty list until something is suppressed. */
const NONE_SUPPRESSED = new Typed("java.util.Collections$EmptyList", []);

/** From a message, a JavaScript `Error`, or the fields that a `Throwable` reads as. */
const throwable = ordinary(THROWABLE, -3042686055658047285n, {
  flags: WRITE_METHOD,
  fields: {
    cause: THROWABLE,
    detailMessage: STRING,
    stackTrace: [stackTraceElement],
    suppressedExceptions: "java.util.List",
  },
  from(value) {
    const fields = typeof value === "string" ? { detailMessage: value } : fieldsOf(value);
    const own = (name: string): unknown => fields[`${THROWABLE}.${name}` in fields ? `${THROWABLE}.${name}` : name];
    const suppressed = elementsOf(own("suppressedExceptions") ?? []);
    return {
      // A Throwable with no cause refers to itself.
      cause: own("cause") ?? SELF,
      detailMessage: own("detailMessage") ?? fields.message ?? null,
      stackTrace: own("stackTrace") ?? [],
      suppressedExceptions: suppressed.length > 0 ? suppressed : NONE_SUPPRESSED,
    };
  },
});

const subclass = (name: string, uid: bigint, base: JavaClass): JavaClass =>
  ordinary(`java.${name}`, uid, { extends: base });
const exception = subclass("lang.Exception", -3387516993124229948n, throwable);
const runtime = subclass("lang.RuntimeException", -7034897190745766939n, exception);

export const THROWABLES = [
  throwable,
  stackTraceElement,
  exception,
  runtime,
  subclass("lang.Error", 4980196508277280342n, throwable),
  subclass("io.IOException", 7818375828146090155n, exception),
  subclass("lang.IllegalArgumentException", -5365630128856068164n, runtime),
  subclass("lang.IllegalStateException", -1848914673093119416n, runtime),
  subclass("lang.NullPointerException", 5162710183389028792n, runtime),
  subclass("lang.UnsupportedOperationException", -1242599979055084673n, runtime),
];
