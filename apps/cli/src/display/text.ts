/** A name from a user's file, with nothing in it that a terminal would act on, or that starts a line. */
export function printableName(name: string): string {
  return name.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "?");
}

/** Our own lines, which may quote a user's file. */
export function printable(text: string): string {
  return text.split("\n").map(printableName).join("\n");
}

/** For a message that quotes the arguments, among which a server's URL may have gone astray. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/).*@/gi, "$1***@");
}

/** So many significant digits, less the zeros at the end. */
export function significant(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e10) ? rounded.toExponential() : String(rounded);
}

/** An error, of which only the size matters. */
export function magnitude(value: number | null): string {
  if (value === null) return "-";
  return value === 0 ? "0" : value.toExponential(1);
}

/** A span of time, to the precision that a guess deserves. */
export function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Breaks prose at spaces. A word longer than the width stays whole. */
export function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?!\\S)|\\S+`, "g")) ?? [];
}
