import { memoize, remember } from "../../collections.js";
import { type Invocation, isInvocation } from "../syntax/invocations.js";
import { type Program, ts } from "../typescript.js";
import { type Finder, INVOCATIONS } from "./finder.js";
import { NameIndex } from "./name-index.js";
import { type Name, namesOf } from "./names.js";

const emptyIndex = (program: Program): NameIndex<Finder, unknown> =>
  new NameIndex<Finder, unknown>(program, [INVOCATIONS], () => true);

/** An index of the calls of some functions, under all the names that those are given. */
export function indexOfCalls(program: Program, names: readonly Name[]): NameIndex<Finder, unknown> {
  const index = emptyIndex(program);
  index.add(names.map((name) => [name, undefined]));
  return index;
}

const knownCalls = memoize<Program, Map<ts.Node, Invocation[]>>(() => new Map());

/** The invocations that are written with a declaration's name, or with one that it is given. They may mean a namesake. */
export function invocationsNamedAs(program: Program, declaration: ts.Node): Invocation[] {
  return remember(knownCalls(program), declaration, () =>
    emptyIndex(program)
      .add(
        namesOf(declaration).map((name) => [name, undefined]),
        () => true,
      )
      .map(({ node }) => node)
      .filter(isInvocation),
  );
}
