import { descend } from "../budget.js";
import { firstDefined, memoize, remember, toList } from "../collections.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { projectFilesWith } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf, resolveFunction, resolveValue } from "../compiler/symbols.js";
import { nameOf } from "../compiler/syntax/declarations.js";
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
  parametersOf,
} from "../compiler/syntax/functions.js";
import { argumentsOf, calledNameOf, type Invocation } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { isWritten, referencesTo } from "../compiler/syntax/scopes.js";
import { descendants } from "../compiler/syntax/walk.js";
import { type Checker, type Program, ts } from "../compiler/typescript.js";
import { readsMember } from "../flow/changes.js";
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

/** Whether an interceptor is seen to hand on what `next` gives, as one that only adds a header does. */
function leavesBodyAlone(fn: FunctionWithBody): boolean {
  const next = parametersOf(fn)[1];
  const readsValue = (operator: ts.CallExpression): boolean =>
    calledNameOf(operator) === "tap" &&
    descendants(operator, ts.isParameter)
      .flatMap(referencesTo)
      .some(
        (use) => toList(callTaking(use)).some((call) => !isLogging(call)) || isWritten(accessOn(use) ?? use),
      );
  const isHandedOn = (result: ts.Expression): boolean => {
    const pipe = methodCallOn(result);
    if (!pipe) return functionReturning(wrapped(enclosingValueOf(result) ?? result)) !== undefined;
    return (
      pipe.method === "pipe" &&
      pipe.call.arguments.every(
        (each) =>
          ts.isCallExpression(each) && PASSES_VALUES.test(calledNameOf(each) ?? "") && !readsValue(each),
      ) &&
      isHandedOn(pipe.call)
    );
  };
  const isPlainUse = (use: ts.Identifier): boolean => {
    const call = methodCallOn(use)?.call ?? use.parent;
    return ts.isCallExpression(call) && !callTaking(use) && isHandedOn(call);
  };
  return (
    next !== undefined &&
    !readsMember(fn, "body") &&
    !readsMember(fn, "map") &&
    referencesTo(next).every(isPlainUse)
  );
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
  return fn !== undefined && hasBody(fn) && leavesBodyAlone(fn);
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
