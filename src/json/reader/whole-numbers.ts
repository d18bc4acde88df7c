import { Typed } from "../../values/typed.js";
import type { Json } from "./json-source.js";

/** Digits beyond this take too long to convert. */
const MOST_DIGITS = 100_000;

export function limitDigits(json: Json, text: string): void {
  if (text.length > MOST_DIGITS) throw json.error(`found a number of more than ${MOST_DIGITS} digits`);
}

/** The value that is written as the smallest of `Integer`, `Long` and `BigInteger` that holds a number. */
export function smallestBox(exact: bigint): number | bigint | Typed {
  if (BigInt.asIntN(32, exact) === exact) return Number(exact);
  return BigInt.asIntN(64, exact) === exact ? exact : new Typed("java.math.BigInteger", exact);
}
