// The parsers for Vue and Svelte make a new program for each component, with a checker that knows nothing yet.

import { memoize } from "../collections.js";
import { mappingOf } from "./mapping.js";
import { fixedFilesOf } from "./origin.js";
import { type FileText, hasTree, type Program } from "./typescript.js";

/** The compiler resolves no import to a parser's component, so no other file's types depend on one. */
const isLeaf = memoize(
  (file: FileText): boolean =>
    !/\.([cm]?[jt]sx?|json)$/.test(file.fileName) && !/\bdeclare\s+(global|module)\b/.test(file.text),
);

interface Surroundings {
  options: string;
  files: WeakSet<FileText>;
  size: number;
}

/** By tsconfig. */
const latest = new Map<unknown, Surroundings>();

/**
 * All that the types in a file may depend on, beside the file itself. Programs that differ only in their
 * components get the same object, so it can key what the checker said of a node. It must key no type or symbol.
 */
export const surroundingsOf = memoize((program: Program): object => {
  // Where we read the components ourselves, imports do lead to them.
  if (fixedFilesOf(program).some((file) => hasTree(file) && mappingOf(file))) return program;
  const { configFilePath } = program.getCompilerOptions();
  // eslint-disable-next-line container-types/require-plain-data -- The tree of the tsconfig among the options is not enumerable.
  const options = JSON.stringify(program.getCompilerOptions());
  const files = fixedFilesOf(program).filter((file) => !isLeaf(file));
  const last = latest.get(configFilePath);
  if (last?.options === options && last.size === files.length && files.every((file) => last.files.has(file)))
    return last;
  const surroundings = { options, files: new WeakSet(files), size: files.length };
  latest.set(configFilePath, surroundings);
  return surroundings;
});
