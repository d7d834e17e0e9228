import fs from "node:fs";
import path from "node:path";
import { isDynamicPattern } from "tinyglobby";
import { distinct } from "../../collections.js";
import { filesMatching, visibleFilesBelow } from "../../projects/find.js";
import { UsageError } from "./usage-error.js";

export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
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
  if (!fs.existsSync(target) && isDynamicPattern(text)) {
    const globs = [text, `${text.replace(/\/$/, "")}/**`];
    const [files, withHidden] = [filesMatching(cwd, globs), new Set(filesMatching(cwd, globs, true))];
    const folders = distinct(files.map((each) => path.dirname(each)));
    return { text, files, includes: (file) => withHidden.has(file), folders, isFile: false };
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
