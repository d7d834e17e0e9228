import { createRecursion } from "../budget.js";
import { toList } from "../collections.js";
import { followLiterals, type Path, typesAt } from "../compiler/paths.js";
import { initializerOf, resolveFunction, resolveValue } from "../compiler/symbols.js";
import { hasModifier } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  alternativesOf,
  callTaking,
  isBinary,
  isCallOf,
  keyOf,
  lastNameOf,
  methodCallOn,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { enclosingFunction, returnedBy } from "../compiler/syntax/functions.js";
import { bindingOf, type Constant, constantNamedBy, referencesTo } from "../compiler/syntax/scopes.js";
import { constituentsOf, isGeneric, isShapeless } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

const following = createRecursion();

function comesFromParse(checker: Checker, value: ts.Expression): boolean {
  const node = ts.isAwaitExpression(value) ? uncast(value.expression) : value;
  if (isCallOf(node, "JSON.parse")) return node.arguments.length === 1;
  const fn = ts.isCallExpression(node) ? resolveFunction(checker, node.expression) : undefined;
  const results = fn ? returnedBy(fn) : [];
  return (
    results.length > 0 &&
    following(fn, false, () => results.every((each) => comesFromParse(checker, resolveValue(checker, each))))
  );
}

/** What is later written to one member of a constant; nothing if the constant gets not visible before `use`. */
function writesTo(constant: Constant, name: string | undefined, use: ts.Node): ts.Expression[] | undefined {
  const written: ts.Expression[] = [];
  for (const reference of referencesTo(constant).filter((each) => each !== use)) {
    const access = accessOn(reference);
    const member = access && lastNameOf(access);
    const isLater =
      reference.pos >= use.end &&
      enclosingFunction(reference) === enclosingFunction(constant) &&
      !ts.findAncestor(use, (each) => ts.isIterationStatement(each, false));
    if (
      isLater ||
      ts.isSpreadAssignment(reference.parent) ||
      isCallOf(callTaking(reference), "JSON.stringify")
    )
      continue;
    if (!access || member === undefined || name === undefined || methodCallOn(reference)) return undefined;
    if (member !== name) continue;
    if (isBinary(access.parent, "=", "??=", "||=") && access.parent.left === access)
      written.push(access.parent.right);
    else if (accessOn(access) ?? callTaking(access)) return undefined;
  }
  return hasModifier(constant, ts.ModifierFlags.Export) && enclosingFunction(use) ? undefined : written;
}

/** Whether a value can be seen to hold nothing of a type at a path, although its own type admits that. */
export function visiblyLacks(
  checker: Checker,
  expression: ts.Expression,
  path: Path,
  type: ts.Type,
  isInner = false,
): boolean {
  const node = uncast(expression);
  const [step, ...rest] = path;
  const lacks = (value: ts.Expression | ts.MethodDeclaration, inner: Path): boolean =>
    ts.isExpression(value) && following(value, false, () => visiblyLacks(checker, value, inner, type, true));
  const constant = constantNamedBy(node);
  const written =
    constant && step ? writesTo(constant, step.kind === "property" ? step.name : undefined, node) : [];
  if (constant && written && lacks(constant.initializer, path))
    return written.every((each) => lacks(each, rest));
  if (comesFromParse(checker, node)) return true;
  if (alternativesOf(node).length > 0) return alternativesOf(node).every((each) => lacks(each, path));
  if (step && ts.isObjectLiteralExpression(node)) {
    const isMeant = (name: ts.Node | undefined): boolean =>
      step.kind !== "property" || (keyOf(name) ?? step.name) === step.name;
    return node.properties.every((member) => {
      if (ts.isSpreadAssignment(member)) return lacks(member.expression, path);
      return !isMeant(member.name) || toList(initializerOf(member)).some((each) => lacks(each, rest));
    });
  }
  if (step && ts.isArrayLiteralExpression(node))
    return node.elements.every((each) =>
      ts.isSpreadElement(each) ? lacks(each.expression, path) : lacks(each, rest),
    );
  if (!isInner) return false;
  const own = checker.getTypeAtLocation(node);
  const mayBe = (constituent: ts.Type): boolean =>
    isShapeless(checker, constituent) ||
    isGeneric(constituent) ||
    checker.isTypeAssignableTo(constituent, type);
  return !typesAt(checker, own, path)
    .flatMap((each) => constituentsOf(checker, each))
    .some(mayBe);
}

/** Whether a member is deleted before `use` from a variable, or from one that it is a copy of. */
export function isDeletedBefore(use: ts.Expression, path: Path): boolean {
  const [step] = path;
  const binding = bindingOf(unwrap(use));
  const value = uncast(constantNamedBy(use)?.initializer ?? use);
  const spreads = ts.isObjectLiteralExpression(value) ? value.properties.filter(ts.isSpreadAssignment) : [];
  if (spreads.some(({ expression }) => following(expression, false, () => isDeletedBefore(expression, path))))
    return true;
  return (binding ? referencesTo(binding) : []).some((reference) => {
    const access = accessOn(ts.isAssertionExpression(reference.parent) ? reference.parent : reference);
    return (
      access !== undefined &&
      access.end <= use.pos &&
      ts.isDeleteExpression(access.parent) &&
      step?.kind === "property" &&
      lastNameOf(access) === step.name
    );
  });
}

/** The expressions at the end of a path, as far as constants and literals lead. */
export function valuesAt(
  checker: Checker,
  value: ts.Expression,
  path: Path,
): (ts.Expression | ts.MethodDeclaration)[] {
  return followLiterals(resolveValue(checker, value), path).flatMap(({ node, rest }) => {
    if (rest.length === 0) return [node];
    return rest.length < path.length && ts.isExpression(node) ? valuesAt(checker, node, rest) : [];
  });
}
