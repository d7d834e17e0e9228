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

function invocationsOfNames(program: Program, names: readonly Name[]): Invocation[] {
  return emptyIndex(program)
    .add(
      names.map((name) => [name, undefined]),
      () => true,
    )
    .map(({ node }) => node)
    .filter(isInvocation);
}

const knownCalls = memoize<Program, Map<ts.Node | string, Invocation[]>>(() => new Map());

/** The invocations that are written with a declaration's name, or with one that it is given. They may mean a namesake. */
export function invocationsNamedAs(program: Program, declaration: ts.Node): Invocation[] {
  return remember(knownCalls(program), declaration, () => invocationsOfNames(program, namesOf(declaration)));
}

/** The same, for a library's function or method. */
export function callsNamed(program: Program, text: string): Invocation[] {
  return remember(knownCalls(program), text, () =>
    invocationsOfNames(program, [
      { text, role: "function" },
      { text, role: "member" },
    ]),
  );
}
