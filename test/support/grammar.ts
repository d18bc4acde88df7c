// Streams that no JDK writes, spelled out in hex from the specification's grammar.
import { fromHex } from "./bytes.js";

export const int = (value) => (value >>> 0).toString(16).padStart(8, "0");
const short = (value) => int(value).slice(4);
export const utf = (text) => short(Buffer.byteLength(text)) + Buffer.from(text).toString("hex");
export const string = (text) => `74${utf(text)}`;
export const reference = (handle) => `71${int(0x7e0000 + handle)}`;
export const stream = (...parts) => fromHex(`aced0005${parts.join("")}`);

/** `fields` are pairs of a name and a signature. The serialVersionUID is 1 unless `uid` has it in hex. */
export function descriptor(
  name,
  flags,
  fields = [],
  { superclass = "70", uid = "0000000000000001", annotation = "" } = {},
) {
  const declared = fields.map(
    ([field, type]) => Buffer.from(type[0]).toString("hex") + utf(field) + (type.length > 1 ? string(type) : ""),
  );
  return `72${utf(name)}${uid}${int(flags).slice(6)}${short(fields.length)}${declared.join("")}${annotation}78${superclass}`;
}

export const OBJECT = "Ljava/lang/Object;";

/** `length` objects, each in the field `next` of the one before. */
export function chain(length) {
  return stream(`73${descriptor("Node", 2, [["next", OBJECT]])}`, `73${reference(0)}`.repeat(length - 1), "70");
}

/** Arrays that each hold the next one twice, so that writing them out in full doubles at every level. */
export function tower(height, top = "70") {
  const opening = `75${reference(0)}${int(2)}`.repeat(height - 1);
  const closing = Array.from({ length: height }, (_, level) => (level === 0 ? "70" : reference(height - level + 1)));
  return stream(`75${descriptor("[Ljava.lang.Object;", 2)}${int(2)}`, opening, top, ...closing);
}
