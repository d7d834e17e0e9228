import { memoize, remember, toList } from "../../collections.js";
import { resolveFunction } from "../symbols.js";
import { holderOf } from "../syntax/declarations.js";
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

const knownCalls = memoize<Program, Map<ts.Node, ts.CallExpression[]>>(() => new Map());

/** The calls of one function, in the whole program. */
export function callsOf(program: Program, fn: ts.Node): ts.CallExpression[] {
  return remember(knownCalls(program), fn, () => findCalls(program, fn));
}

function findCalls(program: Program, fn: ts.Node): ts.CallExpression[] {
  const names = toList(holderOf(fn)).flatMap((each) => namesOf(each));
  return emptyIndex(program)
    .add(
      names.map((name) => [name, undefined]),
      () => true,
    )
    .map(({ node }) => node)
    .filter(ts.isCallExpression)
    .filter((call) => resolveFunction(program.getTypeChecker(), call.expression) === fn);
}
