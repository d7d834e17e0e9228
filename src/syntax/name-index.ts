import { append, distinct, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { nameOf } from "./declarations.js";
import { receiverOf } from "./invocations.js";
import { instantiationsIn } from "./type-outline.js";
import { valueOutlineOf } from "./value-outline.js";

type Index = ReadonlyMap<string | undefined, readonly ts.SourceFile[]>;

/** The names that a file calls, renames or exports by default. */
const valueNamesIn = memoize((file: ts.SourceFile) => {
  const { invocations, renames, defaultExports } = valueOutlineOf(file);
  return distinct([...invocations.keys(), ...renames.keys(), ...defaultExports.map(nameOf)]);
});

/** Those, and the names that it instantiates or calls a member of. */
const typeNamesIn = memoize((file: ts.SourceFile) => {
  const receivers = [...valueOutlineOf(file).invocations.values()]
    .flat()
    .map(receiverOf)
    .map((receiver) => (receiver && ts.isIdentifier(receiver) ? receiver.text : undefined));
  return distinct([...valueNamesIn(file), ...instantiationsIn(file).keys(), ...receivers]);
});

function indexBy(namesIn: typeof valueNamesIn): (files: readonly ts.SourceFile[]) => Index {
  return memoize((files: readonly ts.SourceFile[]) => {
    const index = new Map<string | undefined, ts.SourceFile[]>();
    for (const file of files) for (const name of namesIn(file)) append(index, name, file);
    return index;
  });
}

export const filesByValueName = indexBy(valueNamesIn);
export const filesByTypeName = indexBy(typeNamesIn);
