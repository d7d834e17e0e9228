import fs from "node:fs";
import path from "node:path";
import { escape, Minimatch } from "minimatch";
import { distinct } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { filesBelow, visibleFilesBelow } from "../../projects/find.js";
import { UsageError } from "./usage-error.js";

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** A glob that starts from a folder, as one that starts from the root of the file system. */
export function globFromRoot(folder: string, glob: string): string {
  const start = escape(relativePath(path.parse(folder).root, folder), { magicalBraces: true });
  return glob.replace(
    /^(!?)([^]*)/,
    (_, not: string, rest: string) => not + path.posix.join(start, rest).replace(/^[!#]/, "\\$&"),
  );
}

/** Tests files against globs in ESLint's dialect, in which `app/(shop)` is just a folder. */
export function matcherOfGlobs(folder: string, globs: readonly string[]): (file: string) => boolean {
  const matchers = globs.map((glob) => new Minimatch(globFromRoot(folder, glob), { dot: true }));
  return (file) => matchers.some((each) => each.match(relativePath(path.parse(file).root, file)));
}

export function requireExisting(cwd: string, paths: readonly string[]): void {
  const missing = paths.find((each) => !fs.existsSync(path.resolve(cwd, each)));
  if (missing !== undefined) throw new UsageError(`${JSON.stringify(missing)} does not exist.`);
}

/** One path of the command line. */
export interface Operand {
  text: string;
  /** The files that it stands for. Those in hidden folders count only if a project has them. */
  files: readonly string[];
  includes(file: string): boolean;
  /** The folders whose nearest tsconfig may have its files. */
  folders: readonly string[];
  isFile: boolean;
}

function operandOf(cwd: string, text: string): Operand {
  const target = path.resolve(cwd, text);
  // `app/[id]` is a folder if there is one.
  if (!fs.existsSync(target) && /[*?{[]/.test(text)) {
    const start = path.resolve(cwd, text.replace(/[^/]*[*?{[][^]*/, ""));
    const glob = relativePath(start, target);
    const includes = matcherOfGlobs(start, [glob, `${glob}/**`]);
    const files = filesBelow(start, /(^|\/)\./.test(glob)).filter(includes);
    return {
      text,
      files,
      includes,
      folders: distinct(files.map((each) => path.dirname(each))),
      isFile: false,
    };
  }
  requireExisting(cwd, [text]);
  const isFile = !fs.statSync(target).isDirectory();
  return {
    text,
    files: isFile ? [target] : visibleFilesBelow(target),
    includes: (file) => isInside(target, file),
    folders: [isFile ? path.dirname(target) : target],
    isFile,
  };
}

/** The files that a command is asked about: those at its paths, or else all below the working folder. */
export class Selection {
  readonly operands: readonly Operand[];
  readonly files: readonly string[];

  constructor(
    cwd: string,
    readonly paths: readonly string[],
  ) {
    this.operands = (paths.length > 0 ? paths : ["."]).map((each) => operandOf(cwd, each));
    this.files = distinct(this.operands.flatMap(({ files }) => files));
  }

  includes(file: string): boolean {
    return this.operands.some((each) => each.includes(file));
  }

  /** Whether the command line names this very file. */
  names(file: string): boolean {
    return this.operands.some((each) => each.isFile && each.includes(file));
  }
}
