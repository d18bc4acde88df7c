import { sourceNameOf } from "../../../protocol/signatures.js";
import { clipped } from "../../meaning.js";
import { grouped } from "../../output.js";
import type { SizeAdvice } from "../report-types.js";
import { HEAVY_CLASSES, holdsOuter, STACK_TRACE } from "./remedies.js";

/** A piece of advice has up to so many fields, and its message names the first few. */
export const MOST_FIELDS = 20;
const MOST_NAMED = 3;

/** Each kind of advice, in the words that a sum over many streams gives it. */
const GENERAL: Record<SizeAdvice["kind"], string | ((className: string, fields: string[]) => string)> = {
  "data-output": "Give up object streams, and write the values by hand with DataOutputStream.",
  gzip: "Compress each stream with GZIPOutputStream.",
  "bit-set": "Write each BitSet as toByteArray().",
  "boxed-numbers": "Use primitive arrays for the collections of boxed values.",
  "repeated-strings": "Intern equal strings, so that they are shared within each stream.",
  "repeated-descriptors": "Reset each stream less often.",
  "spare-capacity": "Trim spare capacity, with trimToSize() or a BitSet made without a size.",
  "outer-object": outerObject,
  "heavy-object": heavyObject,
};

export const ADVICE_KINDS = Object.keys(GENERAL) as SizeAdvice["kind"][];

/** By name, so that the order in which streams are added up does not matter. */
export function firstFields(fields: string[]): string[] {
  return [...new Set(fields)].sort().slice(0, MOST_FIELDS);
}

function listOf(fields: string[]): string {
  const rest = fields.length - MOST_NAMED;
  const more = rest <= 0 ? "" : ` and ${fields.length < MOST_FIELDS ? grouped(rest) : "many"} more`;
  return fields.slice(0, MOST_NAMED).map(clipped).join(", ") + more;
}

function outerObject(className: string, fields: string[]): string {
  const isInner = (field: string): boolean => holdsOuter("", field.slice(field.lastIndexOf(".") + 1));
  const inner = fields.filter(isInner);
  const lambdas = fields.filter((field) => !isInner(field));
  const outer = clipped(sourceNameOf(className));
  const sentences = [];
  if (inner.length > 0) {
    sentences.push(`An inner class drags its outer ${outer} along, in ${listOf(inner)}.`);
    sentences.push("Make it a static nested class, and hand it only the values that it needs.");
  }
  if (lambdas.length > 0 || inner.length === 0) {
    sentences.push(
      `A lambda${lambdas.length > 0 ? ` in ${listOf(lambdas)}` : ""} drags its outer ${outer} along, in capturedArgs.`,
    );
    sentences.push("Copy the values that it needs into local variables, so that it captures only those.");
  }
  return sentences.join(" ");
}

function heavyObject(className: string, fields: string[]): string {
  const what = className === STACK_TRACE ? "An exception's stack trace" : `A ${clipped(className)}`;
  const remedy = HEAVY_CLASSES.get(className)?.remedy ?? "Do not store it.";
  return `${what} is written whole${fields.length > 0 ? `, in ${listOf(fields)}` : ""}. ${remedy}`;
}

/** Gives a piece of advice its message. `sentence` says what to do in one stream, in place of the general words. */
export function worded(
  { kind, saving, estimate, className, fields = [] }: Omit<SizeAdvice, "message">,
  sentence?: string,
): SizeAdvice {
  const general = GENERAL[kind];
  const named = fields.length > 0 ? firstFields(fields) : fields;
  const where = named.length > 0 ? ` See ${listOf(named)}.` : "";
  const message = typeof general === "string" ? (sentence ?? general) + where : general(className ?? "", named);
  const advice: SizeAdvice = { kind, message, saving, estimate };
  if (className !== undefined) advice.className = className;
  if (named.length > 0) advice.fields = named;
  return advice;
}

/**
 * Orders advice by what a team can do. First comes a mistake in a field that costs a tenth of the bytes, since mending it
 * changes one class. Last comes giving up objects for `DataOutputStream`, which means new code for every class, in all that
 * write or read them. Otherwise the larger saving comes first.
 */
export function ranked(advice: SizeAdvice[], total: number): SizeAdvice[] {
  const rank = ({ kind, className, saving, estimate }: SizeAdvice): number => {
    if (className !== undefined && saving >= total / 10) return 0;
    return kind === "data-output" && estimate ? 2 : 1;
  };
  return advice.sort((a, b) => rank(a) - rank(b) || b.saving - a.saving);
}
