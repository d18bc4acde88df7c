import { unexpected } from "../io/arguments.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { fit } from "../values/misfit.js";
import { originOf } from "../values/origin.js";
import type { Instance } from "./forms/instance.js";
import { type Forms, library } from "./forms/library.js";
import { value } from "./forms/value.js";

/** The classes whose text in Java is the text of their value here. Only an object's own code knows any other's. */
const PRINTS_ALIKE =
  /^(java\.lang\.(String|StringBuilder|StringBuffer|Character|Boolean|Byte|Short|Integer|Long)|java\.math\.Big(Integer|Decimal)|java\.util\.UUID|org\.codehaus\.groovy\.runtime\.GStringImpl)$/;

function textOf(instance: Instance): string {
  const strings = instance.elementsIn("strings").map((item) => instance.scalarOf(item));
  const values = instance.elementsIn("values").map((item) => instance.scalarOf(item));
  const classes = values.length > 0 ? instance.classesOf(instance.field("values")) : [];
  fit(strings.every((each) => typeof each === "string") && values.length <= strings.length);
  fit(classes.every((name) => name === undefined || PRINTS_ALIKE.test(name)));
  fit(values.every((each) => each !== undefined && !originOf(Object(each))));
  const texts = strings.map((text, index) => (index < values.length ? text + String(values[index]) : text));
  // A string may be used many times over, and the result again.
  instance.spend(texts.reduce((length, text) => length + text.length, 0) >> 4);
  return texts.join("");
}

const forms = (): Forms => ({
  GStringImpl: value({
    fields: "strings values cacheable frozen cachedStringLiteral",
    needsElementClasses: true,
    read: textOf,
    write(copy, given) {
      if (typeof given !== "string") throw unexpected("a string", given);
      copy
        .setArray("strings", [copy.stringItem(given)])
        .setArray("values", [])
        .set({ cachedStringLiteral: null });
    },
  }),
});

/** Groovy's `GString`. Its lists and maps are the JDK's. */
export const groovy: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("org.codehaus.groovy.runtime.", forms),
]);
