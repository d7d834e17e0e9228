import { mayHoldFunction } from "../symbols.js";
import type { Program } from "../typescript.js";
import { type Finder, INVOCATIONS } from "./finder.js";
import { NameIndex } from "./name-index.js";
import type { Name } from "./names.js";

/** An index of the calls of some functions, under all the names that those are given. */
export function indexOfCalls(program: Program, names: readonly Name[]): NameIndex<Finder, undefined> {
  const index = new NameIndex<Finder, undefined>(program, [INVOCATIONS], {
    concerns: () => true,
    mayRename: (renaming) => mayHoldFunction(program.getTypeChecker(), renaming),
  });
  index.add(names.map((name) => [name, undefined]));
  return index;
}
