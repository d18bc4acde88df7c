import { isLongObject } from "../io/arguments.js";
import type { GroupMember, ItemGroups } from "../values/definitions/class-spec.js";
import type { Definition } from "../values/definitions/definition-types.js";
import type { Fields } from "../values/fields.js";
import { unwrap } from "../values/jdk/entry.js";
import { stamp } from "../values/origin.js";
import { rule } from "./forms/library.js";

type Kind = "time" | "int" | "boolean" | "string";

/** The items that every session starts with. */
const HEAD: readonly (readonly [name: string, kind: Kind])[] = [
  ["creationTime", "time"],
  ["lastAccessedTime", "time"],
  ["maxInactiveInterval", "int"],
  ["isNew", "boolean"],
  ["isValid", "boolean"],
  ["thisAccessedTime", "time"],
  ["id", "string"],
];

/** What later versions write between the head and the number of attributes: none, the first two, or all. */
const AUTHENTICATION = ["authType", "principal", "expectedSessionId", "savedRequest"];

/** What the item reads as, or undefined if it is of another kind. A time is a `Long`, under any setting of `longs`. */
function as(kind: Kind, item: unknown): unknown {
  const value = unwrap(item);
  if (kind === "int") return typeof value === "number" && (value | 0) === value ? value : undefined;
  if (kind !== "time") return typeof value === kind ? value : undefined;
  const isLong = (typeof value !== "object" || isLongObject(value)) && /^\d{1,15}$/.test(String(value));
  return isLong ? new Date(Number(String(value))) : undefined;
}

function fitsHead(items: readonly unknown[], start: number): boolean {
  return HEAD.every(([, kind], at) => start + at >= items.length || as(kind, items[start + at]) !== undefined);
}

function sessionAt(
  items: readonly unknown[],
  start: number,
): { value: object; end: number; members: GroupMember[] } | undefined {
  if (!fitsHead(items, start)) return undefined;
  const first = start + HEAD.length;
  const extras = [0, 2, 4].find((count) => as("int", items[first + count]) !== undefined);
  if (extras === undefined) return undefined;
  const count = Number(as("int", items[first + extras]));
  const end = first + extras + 1 + count * 2;
  if (count < 0 || end > items.length) return undefined;
  const attributes = new Map<unknown, unknown>();
  for (let at = end - count * 2; at < end; at += 2) attributes.set(as("string", items[at]), items[at + 1]);
  if (attributes.size < count || attributes.has(undefined)) return undefined;
  const session: Fields = { id: null };
  for (const [at, [name, kind]] of HEAD.entries()) session[name] = as(kind, items[start + at]);
  for (const [at, name] of AUTHENTICATION.slice(0, extras).entries()) session[name] = items[first + at];
  const names = [...HEAD.map(([name]) => name), ...AUTHENTICATION.slice(0, extras)];
  const members = [
    ...names.map((name, at): GroupMember => [[name], start + at]),
    ...Array.from(
      attributes.keys(),
      (name, at): GroupMember => [["attributes", String(name)], end - 2 * (count - at) + 1],
    ),
  ];
  return { value: stamp({ ...session, attributes }, "org.apache.catalina.session.StandardSession"), end, members };
}

/** `SESSIONS.ser` has the number of sessions and then each. A store's file or row has one session and no number. */
const sessions: ItemGroups = {
  mayStartWith: (items) => fitsHead(items, 0) || (as("int", items[0]) !== undefined && fitsHead(items, 1)),
  of(items) {
    const [first, count] = fitsHead(items, 0) ? [0, 1] : [1, as("int", items[0])];
    const groups = [];
    for (let start = first; start < items.length; start = groups[groups.length - 1].end) {
      const group = sessionAt(items, start);
      if (!group) return undefined;
      groups.push(group);
    }
    return groups.length > 0 && groups.length === count ? groups : undefined;
  },
};

/** The sessions in Tomcat's `SESSIONS.ser` and in its stores, for `deserializeAll`: each reads as one item. */
export const tomcat: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ rule("org.apache.catalina.*", () => undefined, { itemGroups: sessions }),
]);
