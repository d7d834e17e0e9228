import type ts from "typescript";
import { memoize, remember } from "../collections.js";
import { nameOf } from "./declarations.js";
import type { Invocation } from "./invocations.js";
import { offsetsOf } from "./spelling.js";
import { outlineAt, spellingOf, type ValueOutline, valueOutlineOf } from "./value-outline.js";

/** What one file does with a name. */
interface Uses {
  invocations: readonly Invocation[];
  /** The declarations that give it another name. */
  renames: readonly ts.Node[];
  /** Its declaration, if that says `export default`. */
  defaultExport: ts.Node | undefined;
}

/** To search a file for more names than this costs more than one pass over all of it. */
export const MAX_NAMES = 32;

const UNUSED: Uses = { invocations: [], renames: [], defaultExport: undefined };

/** `super(…)` calls a class without naming it. */
const superOffsetsIn = memoize((file: ts.SourceFile) => offsetsOf("super", file.text));

function outlineAround(file: ts.SourceFile, word: string): ValueOutline | undefined {
  const offsets = offsetsOf(word, file.text);
  if (offsets.length === 0) return undefined;
  const ascending = [...offsets, ...superOffsetsIn(file)].sort((a, b) => a - b);
  return outlineAt(file, ascending);
}

function usesAmong({ invocations, renames, defaultExports }: ValueOutline, name: string): Uses {
  return {
    invocations: invocations.get(name) ?? [],
    renames: renames.get(name) ?? [],
    defaultExport: defaultExports.find((each) => nameOf(each) === name),
  };
}

const usesByName = memoize<ts.SourceFile, Map<string, Uses>>(() => new Map());

/** Most names are in few statements of a file or in none, and a search of the text finds those quickly. */
export function usesOfName(file: ts.SourceFile, name: string): Uses {
  const known = usesByName(file);
  const word = spellingOf(name);
  if (!word || known.size >= MAX_NAMES) return known.get(name) ?? usesAmong(valueOutlineOf(file), name);
  return remember(known, name, () => {
    const outline = outlineAround(file, word);
    return outline ? usesAmong(outline, name) : UNUSED;
  });
}

export function invocationsOf(file: ts.SourceFile, name: string): readonly Invocation[] {
  return usesOfName(file, name).invocations;
}
