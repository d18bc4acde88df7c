/** The parts of a time value. Each class has some of them. */
export type TimeParts = Record<
  "year" | "month" | "day" | "hour" | "minute" | "second" | "nano" | "offsetSeconds" | "years" | "months" | "days",
  number
> & { epochSecond: bigint; seconds: bigint; zone: string };

const NANOS = 1_000_000_000n;

/** The Gregorian calendar repeats every 400 years, which brings any year into the range of `Date`. */
const CYCLE_SECONDS = 146_097n * 86_400n;

export function floorDivide(value: bigint, divisor: bigint): [quotient: bigint, remainder: bigint] {
  const remainder = ((value % divisor) + divisor) % divisor;
  return [(value - remainder) / divisor, remainder];
}

export function epochSecondOf({ year, month, day, hour, minute, second, offsetSeconds }: TimeParts): bigint {
  const cycles = Math.floor(year / 400) - 5;
  const inCycle = Date.UTC(year - cycles * 400, month - 1, day, hour, minute, second) / 1000;
  return BigInt(cycles) * CYCLE_SECONDS + BigInt(inCycle - offsetSeconds);
}

/** The date and time in UTC. */
export function partsAt(epochSecond: bigint, nano: number): TimeParts {
  const [cycles, rest] = floorDivide(epochSecond, CYCLE_SECONDS);
  const [year, month, day, hour, minute, second] = new Date(Number(rest) * 1000).toISOString().split(/\D/).map(Number);
  return {
    year: year + Number(cycles) * 400,
    month,
    day,
    hour,
    minute,
    second,
    nano,
    offsetSeconds: 0,
    zone: "Z",
    epochSecond,
  } as TimeParts;
}

export function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
}

export function pad(value: number, digits = 2): string {
  return (value < 0 ? "-" : "") + String(Math.abs(value)).padStart(digits, "0");
}

export function formatDate({ year, month, day }: TimeParts): string {
  return `${year > 9999 ? "+" : ""}${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

/** Java leaves out seconds that are zero, except in an instant, and gives a fraction three, six or nine digits. */
export function formatTime({ hour, minute, second, nano }: TimeParts, withSeconds = false): string {
  const fraction = nano ? `.${pad(nano, 9).replace(/(000)+$/, "")}` : "";
  return `${pad(hour)}:${pad(minute)}${second || nano || withSeconds ? `:${pad(second)}${fraction}` : ""}`;
}

export function formatOffset({ offsetSeconds }: Pick<TimeParts, "offsetSeconds">): string {
  const total = Math.abs(offsetSeconds);
  const parts = { hour: Math.floor(total / 3600), minute: Math.floor(total / 60) % 60, second: total % 60, nano: 0 };
  return total ? (offsetSeconds < 0 ? "-" : "+") + formatTime(parts as TimeParts) : "Z";
}

export function formatInstant({ epochSecond, nano }: TimeParts): string {
  const parts = partsAt(epochSecond, nano);
  return `${formatDate(parts)}T${formatTime(parts, true)}Z`;
}

export function formatDuration({ seconds, nano }: TimeParts): string {
  const total = seconds * NANOS + BigInt(nano);
  const sign = total < 0n ? "-" : "";
  const size = sign ? -total : total;
  const [hours, minutes, rest] = [size / (3600n * NANOS), (size / (60n * NANOS)) % 60n, size % (60n * NANOS)];
  const fraction = `.${pad(Number(rest % NANOS), 9)}`.replace(/\.?0*$/, "");
  const last = rest || !size ? `${sign}${rest / NANOS}${fraction}S` : "";
  return `PT${hours ? `${sign}${hours}H` : ""}${minutes ? `${sign}${minutes}M` : ""}${last}`;
}

export function formatPeriod({ years, months, days }: TimeParts): string {
  return `P${years ? `${years}Y` : ""}${months ? `${months}M` : ""}${days || !(years || months) ? `${days}D` : ""}`;
}

// Patterns whose group names are parts. `parseParts` turns a match into numbers.
export const YEAR = "(?<year>[-+]?\\d{4,10})";
export const MONTH = "-(?<month>\\d\\d)";
export const DAY = "-(?<day>\\d\\d)";
export const TIME = "(?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.(?<nano>\\d{1,9}))?)?";
export const OFFSET = "(?<offset>Z|[-+]\\d\\d(?::[0-5]\\d){0,2})";
export const DATE_TIME = `${YEAR}${MONTH}${DAY}T${TIME}`;
export const ZONE = "(?<zone>[A-Za-z][\\w~/.:+-]+)";

export function parseParts(pattern: string, text: string): TimeParts | undefined {
  const groups = new RegExp(`^${pattern}$`).exec(text)?.groups;
  if (!groups) return undefined;
  const parts: Record<string, unknown> = {};
  for (const [name, digits = ""] of Object.entries(groups)) {
    if (name === "offset") {
      const [hours = 0, minutes = 0, seconds = 0] = digits.slice(1).split(":").map(Number);
      parts.offsetSeconds = (digits[0] === "-" ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds) || 0;
    } else parts[name] = name === "zone" ? digits : Number(name === "nano" ? digits.padEnd(9, "0") : digits);
  }
  if (parts.zone === "") parts.zone = formatOffset(parts as TimeParts);
  return parts as TimeParts;
}

export function parseDuration(text: string): TimeParts | undefined {
  const match = /^(-?)P(?=.)(?:(-?\d+)D)?(?:T(?=.)(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?\d+)(?:\.(\d{1,9}))?S)?)?$/.exec(
    text,
  );
  if (!match) return undefined;
  const [, sign, days = "0", hours = "0", minutes = "0", whole = "0", fraction = ""] = match;
  const total =
    ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n * NANOS +
    BigInt(whole + fraction.padEnd(9, "0"));
  const [seconds, nano] = floorDivide(sign ? -total : total, NANOS);
  return { seconds, nano: Number(nano) } as TimeParts;
}
