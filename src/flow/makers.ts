import { createRecursion, reachable } from "../budget.js";
import { isProjectFile, projectFilesWith } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf, resolveFunction, resolveValue } from "../compiler/symbols.js";
import { holderOf, nameOf } from "../compiler/syntax/declarations.js";
import {
  callTaking,
  isAccess,
  lastNameOf,
  methodCallOn,
  uncast,
  wrapped,
} from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { calledNameOf, calleeOf, receiverOf } from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { descendantsSpelling } from "../compiler/syntax/walk.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { aliasNamedBy } from "./aliases.js";
import { stepBack } from "./origins.js";

const following = createRecursion();

/** What a field or a variable is given, if that happens once. */
function onlyValueOf(checker: Checker, expression: ts.Expression): ts.Expression {
  const next = (node: ts.Expression): ts.Expression[] => {
    const held = resolveValue(checker, node);
    if (held !== node || ts.isAwaitExpression(node))
      return [ts.isAwaitExpression(node) ? node.expression : held];
    const alias = aliasNamedBy(node);
    const [only, other] =
      alias && !ts.isParameter(alias)
        ? stepBack(checker, { node, path: [] }).values.filter((each) => !isNullishLiteral(each.node))
        : [];
    return only?.path.length === 0 && !other ? [only.node] : [];
  };
  return [...reachable([expression], next)].at(-1) ?? expression;
}

/** The call that a listener or a handler is given to, also as a member of its options. */
function registrationOf(parameter: ts.Node | undefined): ts.CallExpression | ts.NewExpression | undefined {
  const fn = parameter && ts.isParameter(parameter) ? parameter.parent : undefined;
  const member = fn && (ts.isPropertyAssignment(fn.parent) ? fn.parent : fn);
  const given = member && ts.isObjectLiteralExpression(member.parent) ? member.parent : member;
  return given && ts.isExpression(given) ? callTaking(given) : undefined;
}

export interface Making {
  /** The calls that an object comes of, the last one first. */
  calls: (ts.CallExpression | ts.NewExpression)[];
  /** What tells the object from another of its kind; nothing if the start of the chain is not visible. */
  identity: ts.Node | undefined;
}

/** How an object of a library was made: `reply.code(200)` by `code`, by the route that hands out `reply`, and by the server. */
export function makingOf(checker: Checker, expression: ts.Expression): Making {
  const value = onlyValueOf(checker, expression);
  const call = ts.isCallOrNewExpression(value) ? value : registrationOf(bindingOf(value));
  const [declaration] = call ? [] : declarationsOf(checker, value);
  const isOwn = (node: ts.Node): boolean => isProjectFile(node.getSourceFile());
  if (call && declarationsOf(checker, calleeOf(call)).some(isOwn)) return { calls: [], identity: undefined };
  const from = call ? receiverOf(call) : isAccess(value) ? value.expression : undefined;
  const before =
    from && following<Making>(from, { calls: [], identity: undefined }, () => makingOf(checker, from));
  if (call)
    return {
      calls: [call, ...(before?.calls ?? [])],
      identity: before && !before.identity ? undefined : call,
    };
  return before ?? { calls: [], identity: declaration && !isOwn(declaration) ? declaration : undefined };
}

/** Whether a value is the result of one of these functions, or was handed to one above. */
export function wasPassedTo(checker: Checker, value: ts.Expression, names: readonly string[]): boolean {
  const isMark = (call: ts.Node | undefined): boolean =>
    call !== undefined && ts.isCallExpression(call) && names.includes(calledNameOf(call) ?? "");
  const binding = bindingOf(uncast(value));
  const earlier = (binding ? referencesTo(binding) : []).filter(
    (each) => each.end <= value.pos && callTaking(each)?.arguments?.[0] === wrapped(each),
  );
  return isMark(resolveValue(checker, value)) || earlier.some((each) => isMark(callTaking(each)));
}

/** The calls that are handed the named function around a node, as a route is its handler. */
export function registrationsOf(
  { program, checker }: Project,
  node: ts.Node,
): (ts.CallExpression | ts.NewExpression)[] {
  const fn = ts.findAncestor(node, (each) => hasBody(each) && holderOf(each) !== undefined);
  const name = fn && nameOf(holderOf(fn) ?? fn);
  const mentions =
    name === undefined
      ? []
      : projectFilesWith(program, name).flatMap((file) => descendantsSpelling(file, name));
  return mentions
    .filter(
      (each): each is ts.Expression => (ts.isIdentifier(each) || isAccess(each)) && lastNameOf(each) === name,
    )
    .flatMap((reference) => {
      const bound = methodCallOn(reference)?.call ?? reference;
      const call = callTaking(
        ts.isObjectLiteralElement(bound.parent) ? (bound.parent.parent as ts.Expression) : bound,
      );
      return call && resolveFunction(checker, bound) === fn ? call : [];
    });
}
