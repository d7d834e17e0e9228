import { createRecursion, descend } from "../budget.js";
import { firstDefined, memoize, remember, toList } from "../collections.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { projectFilesWith } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf, resolveFunction, resolveValue } from "../compiler/symbols.js";
import { holderOf, nameOf } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  keyOf,
  lastNameOf,
  methodCallOn,
  propertyIn,
  wrapped,
} from "../compiler/syntax/expressions.js";
import {
  functionReturning,
  type FunctionWithBody,
  hasBody,
  isFunctionLiteral,
  parametersOf,
} from "../compiler/syntax/functions.js";
import { argumentsOf, calledNameOf, type Invocation } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { isConstant, isWritten, referencesTo } from "../compiler/syntax/scopes.js";
import { descendants, hasDescendant } from "../compiler/syntax/walk.js";
import { type Checker, type Program, ts } from "../compiler/typescript.js";
import { isLogging } from "../flow/logs.js";
import { enclosingValueOf } from "../flow/uses.js";

/** The decorators of the method that a node decorates, and of its class. */
export function decoratorsAround(node: ts.Node): ts.CallExpression[] {
  const method = ts.isDecorator(node.parent) ? node.parent.parent : undefined;
  return (method ? [method, method.parent] : [])
    .flatMap((each) => [...((each as Partial<ts.MethodDeclaration>).modifiers ?? [])])
    .filter(ts.isDecorator)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
}

const PASSES_VALUES =
  /^(tap|catchError|finalize|retry\w*|timeout\w*|take\w*|delay\w*|share\w*|filter|first|observeOn|subscribeOn)$/;

/** These give the values of the stream that their callback returns. */
const FLATTENS = /^((switch|merge|concat|exhaust|flat)Map|catchError)$/;

const following = createRecursion();

/** Whether a `tap` hands its value to other code, or writes to it. */
function changesValue(operator: ts.CallExpression): boolean {
  const isChanged = (use: ts.Expression): boolean =>
    isWritten(use) ||
    toList(callTaking(use)).some((call) => !isLogging(call)) ||
    toList(accessOn(use)).some(
      (access) => isWritten(access) || (lastNameOf(access) === "body" && mayChange(access)),
    );
  const mayChange = (body: ts.Expression): boolean =>
    !ts.findAncestor(body, (each) => ts.isCallOrNewExpression(each) && isLogging(each));
  return (
    calledNameOf(operator) === "tap" &&
    descendants(operator, ts.isParameter)
      .filter(({ parent }) => nameOf(holderOf(parent) ?? parent) !== "error")
      .flatMap(referencesTo)
      .some(isChanged)
  );
}

/** Whether the values of a stream become those of a function's result, as they are. */
function isHandedOn(stream: ts.Expression, fn: FunctionWithBody): boolean {
  const value = wrapped(stream);
  const passes = (operators: readonly ts.Expression[]): boolean =>
    operators.every(
      (each) =>
        ts.isCallExpression(each) && PASSES_VALUES.test(calledNameOf(each) ?? "") && !changesValue(each),
    );
  const [outer, pipe, returning] = [enclosingValueOf(value), methodCallOn(value), functionReturning(value)];
  if (outer) return isHandedOn(outer, fn);
  if (pipe) return pipe.method === "pipe" && passes(pipe.call.arguments) && isHandedOn(pipe.call, fn);
  if (isConstant(value.parent)) {
    const uses = referencesTo(value.parent);
    return following(value.parent, false, () => uses.every((use) => isHandedOn(use, fn)));
  }
  if (returning === fn) return true;
  // As in `token$.pipe(switchMap((token) => next(withToken(token))))`.
  const operator = returning && isFunctionLiteral(returning) ? callTaking(returning) : undefined;
  const around = operator && FLATTENS.test(calledNameOf(operator) ?? "") ? callTaking(operator) : undefined;
  return (
    around !== undefined &&
    calledNameOf(around) === "pipe" &&
    passes(argumentsOf(around).filter((each) => each.pos >= (operator?.end ?? 0))) &&
    isHandedOn(around, fn)
  );
}

/** Whether an interceptor is seen to hand on what `next` gives, as one that only adds a header does. */
function leavesBodyAlone(checker: Checker, fn: FunctionWithBody, position = 1): boolean {
  const next = parametersOf(fn)[position];
  const isPlainUse = (use: ts.Identifier): boolean => {
    const call = methodCallOn(use)?.call ?? use.parent;
    if (!ts.isCallExpression(call) || !isHandedOn(call, fn)) return false;
    // It may leave the call of `next` to a helper, as one that renews a token does.
    const helper = callTaking(use) && resolveFunction(checker, call.expression);
    return helper
      ? following(helper, true, () => leavesBodyAlone(checker, helper, call.arguments.indexOf(use)))
      : !callTaking(use);
  };
  const setsBody = (node: ts.Node): boolean => ts.isObjectLiteralElement(node) && nameOf(node) === "body";
  return next !== undefined && !hasDescendant(fn, setsBody) && referencesTo(next).every(isPlainUse);
}

function isHarmless(checker: Checker, expression: ts.Expression): boolean {
  const value = resolveValue(checker, ts.isSpreadElement(expression) ? expression.expression : expression);
  if (ts.isArrayLiteralExpression(value))
    return descend(() => value.elements.every((each) => isHarmless(checker, each)));
  const definition = declarationsOf(checker, ts.isNewExpression(value) ? value.expression : value).find(
    ts.isClassLike,
  );
  const method = definition?.members.find((each) => nameOf(each) === "intercept");
  const fn = method ?? resolveFunction(checker, value);
  return fn !== undefined && hasBody(fn) && leavesBodyAlone(checker, fn);
}

const registered = memoize<Program, Map<string, boolean>>(() => new Map());

/** Whether an interceptor that may change a body is registered by a name: in a call, by a decorator here, or as `provide: NAME`. */
export function mayBeIntercepted({ program, checker }: Project, name: string, at: ts.Node): boolean {
  const registersOne = (call: Invocation): boolean =>
    !argumentsOf(call).every((each) => isHarmless(checker, each));
  const providesOne = ({ name: key, initializer, parent }: ts.PropertyAssignment): boolean => {
    const provided = firstDefined(["useClass", "useExisting", "useValue"], (each) =>
      propertyIn(parent, each),
    );
    return (
      keyOf(key) === "provide" &&
      lastNameOf(initializer) === name &&
      !(provided && ts.isExpression(provided) && isHarmless(checker, provided))
    );
  };
  const isEverywhere = (): boolean =>
    invocationsNamed(program, name).some((call) => !ts.isDecorator(call.parent) && registersOne(call)) ||
    projectFilesWith(program, name).some((file) =>
      nodesOfKind(file, ts.SyntaxKind.PropertyAssignment).some(providesOne),
    );
  return (
    remember(registered(program), name, isEverywhere) ||
    decoratorsAround(at).some((call) => calledNameOf(call) === name && registersOne(call))
  );
}
