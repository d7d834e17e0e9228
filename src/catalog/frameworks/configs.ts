import fs from "node:fs";
import path from "node:path";
import { foldersUpFrom } from "../../compiler/origin.js";
import { ts } from "../../compiler/typescript.js";

/** The syntax of the files with these names in the folders above a file. A config or an entry point is seldom a part of the program. */
export function filesAbove({ fileName }: ts.SourceFile, names: readonly string[]): ts.SourceFile[] {
  return foldersUpFrom(path.dirname(fileName))
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .filter((each) => fs.existsSync(each) && fs.statSync(each).isFile())
    .map((each) => ts.createSourceFile(each, fs.readFileSync(each, "utf8"), ts.ScriptTarget.Latest, true));
}
