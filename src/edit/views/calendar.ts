import { ArrayNode, ObjectNode } from "../../protocol/graph/graph.js";
import { StringNode } from "../../protocol/graph/node.js";
import { CALENDAR, calendarTime } from "../../values/jdk/calendars.js";
import { ClassPart } from "./sequences.js";

/** Whether a node is a `java.util.Calendar` of any class. */
export function isCalendar(node: unknown): node is ObjectNode {
  return node instanceof ObjectNode && node.descriptor.hierarchy()[0].name === CALENDAR;
}

/** A copy of a calendar, with its class, zone and settings, at the time of a `Date`, ISO text or milliseconds. */
export function calendarAt(calendar: ObjectNode, time: unknown): ObjectNode {
  const { descriptor } = calendar;
  const copy = new ObjectNode(calendar.descriptorNode, [...calendar.slots], calendar.editor);
  copy.custom = calendar.custom?.slice();
  const part = new ClassPart(copy, descriptor.hierarchy()[0]);
  const zone = part.get("zone");
  const id = zone instanceof ObjectNode ? new ClassPart(zone, zone.descriptor.hierarchy()[0]).get("ID") : undefined;
  part.set("time", calendarTime(time, id instanceof StringNode ? id.value : ""));
  forgetDerivedFields(copy);
  return copy;
}

/** Has Java work out the year, the month and so on afresh from the time. It would trust those in the stream. */
export function forgetDerivedFields(calendar: ObjectNode): void {
  const part = new ClassPart(calendar, calendar.descriptor.hierarchy()[0]);
  const isSet = part.get("isSet");
  if (isSet instanceof ArrayNode)
    part.set("isSet", new ArrayNode(isSet.descriptorNode, new Uint8Array(isSet.elements.length), calendar.editor));
  part.set("isTimeSet", true);
  part.set("areFieldsSet", true);
}
