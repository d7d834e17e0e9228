import { createRecursion } from "../budget.js";
import { standardOwnersOf } from "../compiler/containers.js";
import { isFromPlatform } from "../compiler/origin.js";
import { declarationsOf, isPlatformValue, resolveFunction } from "../compiler/symbols.js";
import { baseClassOf, definitionOf, hasModifier } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  asMethodCall,
  callTaking,
  isBinary,
  isCallOf,
  isEquality,
  methodCallOn,
  operatorOf,
  uncast,
  wrapped,
} from "../compiler/syntax/expressions.js";
import {
  enclosingFunction,
  functionReturning,
  type FunctionWithBody,
  hasBody,
  isAsync,
  isFunctionLiteral,
  returnedBy,
} from "../compiler/syntax/functions.js";
import { type Constant, constantNamedBy, referencesTo } from "../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

export const LOOKUPS = ["has", "get", "delete", "includes", "indexOf", "lastIndexOf"];

const following = createRecursion();
const FACTORIES = [
  "Array.from",
  "Array.of",
  "Buffer.from",
  "Buffer.alloc",
  "Buffer.concat",
  "Uint8Array.from",
  "Uint8Array.of",
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Object.fromEntries",
  "Object.create",
  "Symbol",
];
/** Calls that return their first argument. */
const KEEPERS = ["Object.freeze", "Object.assign"];
/** Methods of the standard library that make a new object, by the interfaces that declare them. */
const COPYING_METHODS =
  /^(Readonly)?Array\.(map|filter|slice|concat|toSorted|toReversed|flat|flatMap)$|^String\.split$|Function\.bind$/;
export const COPYING_NAMES = /^(map|filter|slice|concat|toSorted|toReversed|flat|flatMap|split|bind)$/;

function leaksThis(node: ts.Node): boolean {
  return hasDescendant(
    node,
    (each) =>
      each.kind === ts.SyntaxKind.ThisKeyword &&
      (!accessOn(each as ts.Expression) || methodCallOn(each as ts.Expression) !== undefined),
  );
}

/** A constructor may hand out an object that it keeps, or put the new one somewhere. */
function constructsPlainly(checker: Checker, constructed: ts.Expression): boolean {
  const definition = declarationsOf(checker, uncast(constructed)).map(definitionOf).find(ts.isClassLike);
  if (!definition)
    return (
      declarationsOf(checker, uncast(constructed)).some(isFromPlatform) && constructed.getText() !== "Object"
    );
  const base = baseClassOf(definition);
  const keepsIt = definition.members.some((member) =>
    ts.isConstructorDeclaration(member)
      ? hasBody(member) && (returnedBy(member).length > 0 || leaksThis(member))
      : ts.isPropertyDeclaration(member) && !ts.isFunctionLike(definitionOf(member)) && leaksThis(member),
  );
  return (
    !keepsIt && (!base || following(definition, false, () => constructsPlainly(checker, base.expression)))
  );
}

export function returnsFresh(checker: Checker, fn: FunctionWithBody): boolean {
  if (isAsync(fn) || fn.asteriskToken) return true;
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const alwaysReturns = !ts.isBlock(fn.body) || (last !== undefined && ts.isReturnStatement(last));
  const hasEmptyReturn = hasDescendant(
    fn.body,
    (node) => ts.isReturnStatement(node) && !node.expression && enclosingFunction(node) === fn,
  );
  return (
    alwaysReturns &&
    !hasEmptyReturn &&
    following(fn, false, () => returnedBy(fn).every((result) => isFresh(checker, result, result, true)))
  );
}

function callIsFresh(checker: Checker, call: ts.CallExpression): boolean {
  if (isCallOf(call, ...FACTORIES))
    return declarationsOf(checker, uncast(call.expression)).some(isFromPlatform);
  const [subject] = call.arguments;
  if (subject && isCallOf(call, ...KEEPERS)) return isFresh(checker, subject, call, true);
  if (subject && isCallOf(call, "structuredClone") && isPlatformValue(checker, "structuredClone", call)) {
    return constituentsOf(checker, checker.getTypeAtLocation(subject)).every(
      (type) => type.flags & ts.TypeFlags.Object,
    );
  }
  const method = asMethodCall(call);
  if (method && COPYING_NAMES.test(method.method)) {
    const owners = standardOwnersOf(checker, method.access);
    if (owners.length > 0 && owners.every((owner) => COPYING_METHODS.test(`${owner ?? ""}.${method.method}`)))
      return true;
  }
  const fn = resolveFunction(checker, call.expression);
  // A subclass may override an instance's method to return something that it keeps.
  const isOverridable =
    fn !== undefined &&
    ts.isClassLike(fn.parent) &&
    !hasModifier(fn, ts.ModifierFlags.Static | ts.ModifierFlags.Private) &&
    !(fn.name && ts.isPrivateIdentifier(fn.name));
  return fn !== undefined && !isOverridable && returnsFresh(checker, fn);
}

/** Whether a use of an object leaves no way for it to get into a collection. */
function isNonEscapingUse(checker: Checker, reference: ts.Identifier): boolean {
  const use = wrapped(reference);
  const method = methodCallOn(use);
  if (method) {
    const onlyReadsOrSets = /^(get|set|to|valueOf|join|includes|indexOf|push|write)/.test(method.method);
    // `const same = map.set(k, v)` gives the object a second name.
    const isChained = /^(set|add)$/.test(method.method) && !ts.isExpressionStatement(method.call.parent);
    return onlyReadsOrSets && !isChained && declarationsOf(checker, method.access).some(isFromPlatform);
  }
  const call = callTaking(use);
  if (call)
    return (
      LOOKUPS.includes(asMethodCall(call)?.method ?? "") ||
      isCallOf(call, "console.log", "console.debug", "JSON.stringify", "String")
    );
  const { parent } = use;
  return (
    accessOn(use) !== undefined ||
    isEquality(parent) ||
    isBinary(parent, "<", ">", "<=", ">=", "-") ||
    operatorOf(parent) === "!" ||
    ts.isTemplateSpan(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent)
  );
}

/** Whether nothing can have stored a constant's object by the time that `moment` makes this use of it. */
function isUnsharedAt(checker: Checker, constant: Constant, use: ts.Node, moment: ts.Node): boolean {
  if (hasModifier(constant, ts.ModifierFlags.Export)) return false;
  const isRepeatable = (node: ts.Node): boolean =>
    ts.findAncestor(node.parent, (each) =>
      contains(each, constant)
        ? "quit"
        : ts.isFunctionLike(each) || ts.isIterationStatement(each, false) || ts.isClassLike(each),
    ) !== undefined;
  const momentRepeats = isRepeatable(moment);
  return referencesTo(constant).every((reference) => {
    if (reference === use || isNonEscapingUse(checker, reference)) return true;
    // Once its function has returned it, only a lookup that was put off can still run.
    const returning = functionReturning(wrapped(reference));
    if (returning && returning === enclosingFunction(constant))
      return enclosingFunction(moment) === returning;
    // In `totals.set(key, totals.get(key) + 1)` the key is stored only once the lookup is over.
    const storedAt = (callTaking(reference) ?? reference).end;
    const isHoisted =
      ts.findAncestor(reference, (each) =>
        contains(each, constant) ? "quit" : ts.isFunctionDeclaration(each),
      ) !== undefined;
    return storedAt > moment.end && !momentRepeats && !isHoisted;
  });
}

/** Whether an expression is an object that nothing else can refer to when `moment` is reached. */
export function isFresh(
  checker: Checker,
  expression: ts.Expression,
  moment: ts.Node,
  isResult = false,
): boolean {
  const value = uncast(expression);
  if (
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isRegularExpressionLiteral(value)
  )
    return true;
  if (isFunctionLiteral(value) || ts.isClassExpression(value)) return true;

  if (ts.isNewExpression(value)) return constructsPlainly(checker, value.expression);
  if (ts.isCallExpression(value))
    return !value.questionDotToken && !ts.isOptionalChain(value) && callIsFresh(checker, value);
  if (ts.isConditionalExpression(value))
    return [value.whenTrue, value.whenFalse].every((each) => isFresh(checker, each, moment, isResult));
  const constant = constantNamedBy(value);
  // A function's result is fresh only if each call makes it anew.
  const isMadeEachTime =
    !isResult || (constant !== undefined && enclosingFunction(constant) === enclosingFunction(value));
  return (
    constant !== undefined &&
    isMadeEachTime &&
    following(constant, false, () => isFresh(checker, constant.initializer, constant.initializer, true)) &&
    isUnsharedAt(checker, constant, value, moment)
  );
}
