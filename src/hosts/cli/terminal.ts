import { styleText } from "node:util";

type Style = Parameters<typeof styleText>[0];

export interface Styled {
  style: Style;
  text: string;
}

/** A line of output. Its text is escaped when it is printed, but for `verbatim`, which is JSON or a diff. */
export type Line = string | readonly (string | Styled)[] | { verbatim: string };

export const styled = (style: Style, text: string): Styled => ({ style, text });

/** A terminal would obey these, and some reorder what follows them. */
const CONTROL = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

export const printable = (text: string): string => text.replace(CONTROL, escapeOf);

/** For a line of code, below which each character's column is marked. */
export const printableInPlace = (text: string): string =>
  text.replace(CONTROL, (each) => (each === "\t" ? " " : "\uFFFD"));

export function json(value: unknown): { verbatim: string } {
  // `JSON.stringify` escapes only those below the space.
  return {
    verbatim: JSON.stringify(value, undefined, 2).replace(CONTROL, (each) =>
      each === "\n" ? each : escapeOf(each),
    ),
  };
}

export function render(line: Line): string {
  if (typeof line === "string") return printable(line);
  if ("verbatim" in line) return line.verbatim;
  // Node 20 styles text wherever it goes.
  const hasColors = process.stdout.isTTY && process.stdout.hasColors();
  return line
    .map((part) =>
      typeof part === "string"
        ? printable(part)
        : hasColors
          ? styleText(part.style, printable(part.text))
          : printable(part.text),
    )
    .join("");
}

/** Rewrites one line of a terminal. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
}

const LONG_RUN = { files: 200, seconds: 10 };

/** In a CI log nothing is rewritten, so a long run prints a line for each project. */
export function logProject(name: string, filesOfRun: number): void {
  if (!process.stderr.isTTY && (filesOfRun >= LONG_RUN.files || process.uptime() >= LONG_RUN.seconds))
    process.stderr.write(`Checking ${printable(name)}\n`);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count)} ${count === 1 ? one : many}`;
}
