import { callsOf } from "../compiler/names/calls.js";
import type { Project } from "../compiler/project.js";
import { holderOf } from "../compiler/syntax/declarations.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { isNullish } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { originsOf } from "./origins.js";
import { type CallFrame, typesOfValue, type Value } from "./value.js";

/**
 * Whether a value may really be of some constituents of its type. It may if an origin is, also in a call of the function
 * that takes it as a parameter, or if the project leaves all calls of that function to others.
 */
export function mayBeGiven(
  { program, checker }: Project,
  node: ts.Expression,
  isIt: (type: ts.Type) => boolean,
): boolean {
  const found = { isGiven: false };
  const stopsAt = (value: Value): boolean => {
    const types = typesOfValue(checker, value).filter((type) => !isNullish(type));
    return (found.isGiven ||= types.length > 0 && types.every(isIt));
  };
  const originsIn = (frame?: CallFrame): Value[] => [
    ...originsOf(checker, { node, path: [], frame }, stopsAt),
  ];
  for (const origin of originsIn()) {
    const fn = ts.findAncestor(bindingOf(origin.node), ts.isParameter)?.parent;
    if (!fn || !hasBody(fn)) continue;
    const calls = callsOf(program, fn);
    const holder = holderOf(fn);
    const isPassedOn =
      holder === undefined || (ts.isVariableDeclaration(holder) && referencesTo(holder).length > 0);
    if (calls.length === 0 && !isPassedOn) return true;
    for (const call of calls) originsIn({ call, fn, outer: undefined });
  }
  return found.isGiven;
}
