import { createRecursion } from "../budget.js";
import { isFromPlatform } from "../compiler/origin.js";
import { ELEMENT } from "../compiler/paths.js";
import { familyOf, isBytes } from "../compiler/platform.js";
import { declarationsOf, isPlatformValue, resolveFunction, resolveValue } from "../compiler/symbols.js";
import { annotationOf, baseClassOf, definitionOf, hasModifier } from "../compiler/syntax/declarations.js";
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
  unwrap,
  wrapped,
} from "../compiler/syntax/expressions.js";
import {
  alwaysReturnsValue,
  enclosingFunction,
  functionReturning,
  type FunctionWithBody,
  hasBody,
  isAsync,
  isFunctionLiteral,
  returnedBy,
} from "../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { type Binding, bindingOf, isReassigned, referencesTo } from "../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { aliasNamedBy } from "./aliases.js";
import { stepBack } from "./origins.js";
import { effectsOf } from "./standard-library.js";
import { typesOfValue, type Value } from "./value.js";

export const LOOKUPS = ["has", "get", "delete", "includes", "indexOf", "lastIndexOf"];

/** A literal is met twice where it is awaited first. */
const following = createRecursion(2);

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
  return (
    alwaysReturnsValue(fn) &&
    returnedBy(fn).every((node) => isMadeAnew(checker, { node, path: [] }, node, "call"))
  );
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
function isUnsharedAt(checker: Checker, constant: Binding, use: ts.Node, moment: ts.Node): boolean {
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

/** What the platform declares to give bytes, as `hash.digest()` does, makes them. */
function makesBytes(checker: Checker, value: Value): boolean {
  const { node } = value;
  const givesBytes = (each: ts.Node): boolean =>
    /^(Promise<)?(NonSharedBuffer|Buffer|Uint8Array|ArrayBuffer)\b(?!\[)/.test(
      annotationOf(each)?.getText() ?? "",
    );
  const declarations = ts.isCallExpression(node) ? declarationsOf(checker, unwrap(node.expression)) : [];
  const isMade = (type: ts.Type): boolean =>
    isBytes(familyOf(checker, type)) || type.getSymbol()?.getName() === "ArrayBuffer";
  return (
    declarations.every(isFromPlatform) &&
    declarations.some(givesBytes) &&
    typesOfValue(checker, value).every(isMade)
  );
}

/** Whether an expression makes an object. */
function allocates(checker: Checker, node: ts.Expression): boolean {
  if (
    [
      ts.isObjectLiteralExpression,
      ts.isArrayLiteralExpression,
      ts.isRegularExpressionLiteral,
      ts.isClassExpression,
      isFunctionLiteral,
    ].some((test) => test(node))
  )
    return true;
  if (ts.isNewExpression(node)) return constructsPlainly(checker, node.expression);
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node)) return false;
  const [subject] = node.arguments;
  if (subject && isCallOf(node, "structuredClone") && isPlatformValue(checker, "structuredClone", node))
    return constituentsOf(checker, checker.getTypeAtLocation(subject)).every(
      (type) => type.flags & ts.TypeFlags.Object,
    );
  if (makesBytes(checker, { node, path: [] })) return true;
  const fn = effectsOf(checker, node) ? undefined : resolveFunction(checker, node.expression);
  return (
    effectsOf(checker, node)?.isNew ?? (fn !== undefined && (isAsync(fn) || fn.asteriskToken !== undefined))
  );
}

/** A subclass may override an instance's method to return something that it keeps. */
function isOverridable(fn: FunctionWithBody): boolean {
  return (
    ts.isClassLike(fn.parent) &&
    !hasModifier(fn, ts.ModifierFlags.Static | ts.ModifierFlags.Private) &&
    !(fn.name && ts.isPrivateIdentifier(fn.name))
  );
}

/** `each` says for what the object has to be new: this one use, each call of its function, or each element of a list. */
function isMadeAnew(
  checker: Checker,
  value: Value,
  moment: ts.Node,
  each: "use" | "call" | "element",
): boolean {
  const { node, path, frame } = value;
  const isItself = path.every(({ kind }) => kind === "awaited");
  if (
    isWrittenAsPrimitive(node) ||
    (frame && isOverridable(frame.fn)) ||
    ts.isOptionalChain(node) ||
    isBinary(node, "&&", "=")
  )
    return false;
  if (isItself && isCallOf(node, "Object.assign") && node.arguments[0])
    return isMadeAnew(checker, { ...value, node: node.arguments[0] }, moment, each);
  if (path.length === 0 ? allocates(checker, node) : isItself && makesBytes(checker, value)) return true;
  const binding = bindingOf(node);
  if (binding) {
    const isLocal =
      (each === "use" && !frame) ||
      (each === "element" && !isItself) ||
      enclosingFunction(binding) === enclosingFunction(node);
    if (
      !isLocal ||
      isReassigned(binding) ||
      ts.findAncestor(binding, (above) => (ts.isStatement(above) ? "quit" : ts.isParameter(above)))
    )
      return false;
    // A loop's variable is each element in turn, and a part of an object can be reached through any use of the whole.
    const isOnlyUse = referencesTo(binding).length === 1 && !hasModifier(binding, ts.ModifierFlags.Export);
    if (!isItself && !isOnlyUse && each !== "element") return false;
  } else if (ts.isIdentifier(node) || aliasNamedBy(node) || isCallOf(node, "useMemo", "React.useMemo"))
    return false;
  const { values, isOpen } = stepBack(checker, value);
  // What a callback returns has to be new in each of its calls.
  const eachOf = (source: Value): typeof each =>
    each === "use" && enclosingFunction(source.node) !== enclosingFunction(node) && !binding ? "call" : each;
  const isNew = (source: Value): boolean =>
    isMadeAnew(
      checker,
      source,
      binding || source.frame !== frame ? source.node : moment,
      binding && each === "use" ? "call" : eachOf(source),
    );
  return (
    !isOpen &&
    values.length > 0 &&
    following(node, false, () => values.every(isNew)) &&
    (!binding || !isItself || isUnsharedAt(checker, binding, node, moment))
  );
}

/** Whether an expression is an object that nothing else can refer to when `moment` is reached. */
export function isFresh(checker: Checker, node: ts.Expression, moment: ts.Node): boolean {
  return isMadeAnew(checker, { node, path: [] }, moment, "use");
}

/** Whether each element of a list is another object. One element alone is no duplicate, whatever it is. */
export function holdsOnlyFresh(checker: Checker, list: ts.Expression): boolean {
  const value = resolveValue(checker, list);
  const isWrittenOut =
    ts.isArrayLiteralExpression(value) &&
    value.elements.length > 0 &&
    !value.elements.some(ts.isSpreadElement);
  if (isWrittenOut && (value.elements.length === 1 || value.elements.some(ts.isIdentifier))) return false;
  return isMadeAnew(checker, { node: list, path: [ELEMENT] }, list, "element");
}
