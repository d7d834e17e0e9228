import path from "node:path";
import { memoize } from "../collections.js";
import { mappingOf, nearestInSource, rangeInSource } from "./mapping.js";
import { ts } from "./typescript.js";

/** A range of a file as it is on disk. Lines and columns count from 1, and `start` and `end` are offsets in its text. */
export interface Location {
  /** An absolute path. */
  file: string;
  start: number;
  end: number;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** The text that a file's locations count in. */
export function sourceTextOf(file: ts.SourceFile): string {
  return mappingOf(file)?.source ?? file.text;
}

const linesOf = memoize((file: ts.SourceFile): Pick<ts.SourceFile, "getLineAndCharacterOfPosition"> =>
  mappingOf(file) ? ts.createSourceMapSource(file.fileName, sourceTextOf(file)) : file,
);

/** For offsets in the file as it is on disk. */
export function locationInSource(file: ts.SourceFile, start: number, end = start): Location {
  const lines = linesOf(file);
  const [from, to] = [lines.getLineAndCharacterOfPosition(start), lines.getLineAndCharacterOfPosition(end)];
  return {
    file: path.resolve(file.fileName),
    start,
    end,
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}

/** The one place where a position in the compiler's text becomes a line and a column. */
export function locationIn(file: ts.SourceFile, start: number, end = start): Location {
  const [mapping, range] = [mappingOf(file), { start, end }];
  const own = mapping ? (rangeInSource(mapping, range) ?? nearestInSource(mapping, range)) : range;
  return locationInSource(file, own.start, own.end);
}

export function locationOf(node: ts.Node): Location {
  return locationIn(node.getSourceFile(), node.getStart(), node.end);
}

/** The text of a location's first line. */
export function lineTextAt(file: ts.SourceFile, { start, column }: Location): string {
  return /^.*/.exec(sourceTextOf(file).slice(start - column + 1))?.[0] ?? "";
}

export function lineOf(node: ts.Node): number {
  return locationOf(node).line;
}

export const relativePath = (cwd: string, file: string): string =>
  path.relative(cwd, file).replaceAll(path.sep, "/");

/** `file:line`, with the file as the user would look for it. */
export function locationText({ file, line }: Pick<Location, "file" | "line">, cwd: string): string {
  return `${relativePath(cwd, file)}:${String(line)}`;
}

export function fileAndLineOf(node: ts.Node, cwd: string): string {
  return locationText(locationOf(node), cwd);
}
