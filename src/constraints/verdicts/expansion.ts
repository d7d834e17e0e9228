// A generic such as `interface Fork<T> { next: Fork<T[]> }` has no end, so a walk has to leave it somewhere.

import { LIMITS, reachable } from "../../budget.js";
import { memoize, remember } from "../../collections.js";
import { isStandardLibrary } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { isJavaScript } from "../../compiler/syntax/declarations.js";
import { descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, ts, unionConstituents } from "../../compiler/typescript.js";
import type { Place } from "./place.js";

const { SyntaxKind } = ts;

const genericAt = ({ type }: Place): ts.Symbol | undefined => type.aliasSymbol ?? type.getSymbol();

export function isExpanding(place: Place): boolean {
  const generic = genericAt(place);
  let nestings = 0;
  for (let at = place.parent; at && nestings < LIMITS.nestings; at = at.parent)
    if (genericAt(at) === generic) nestings++;
  return nestings === LIMITS.nestings;
}

const COMPUTED = new Set([
  SyntaxKind.ConditionalType,
  SyntaxKind.ImportType,
  SyntaxKind.IndexedAccessType,
  SyntaxKind.IntersectionType,
  SyntaxKind.KeyOfKeyword,
  SyntaxKind.MappedType,
  SyntaxKind.RestType,
  SyntaxKind.TemplateLiteralType,
  SyntaxKind.TypeQuery,
]);

function mayCompute(node: ts.Node): boolean {
  const isInferred =
    (ts.isPropertyDeclaration(node) ||
      ts.isGetAccessor(node) ||
      ts.isMethodDeclaration(node) ||
      ts.isParameter(node)) &&
    !node.type;
  return isInferred || COMPUTED.has(ts.isTypeOperatorNode(node) ? node.operator : node.kind);
}

const isInstantiation = (node: ts.Node): node is ts.TypeReferenceNode | ts.ExpressionWithTypeArguments =>
  (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) &&
  node.typeArguments !== undefined;

/** The type parameters of a generic, and of those that it instantiates. If one computes with its arguments, there is no bound. */
function countParameters(checker: Checker, generic: ts.Symbol): number {
  const instantiatedBy = (declaration: ts.Node): ts.Node[] =>
    descendants(declaration, isInstantiation)
      .flatMap((each) =>
        declarationsOf(checker, ts.isTypeReferenceNode(each) ? each.typeName : each.expression),
      )
      .filter(
        (each) =>
          !(ts.isInterfaceDeclaration(each) || ts.isVariableDeclaration(each)) ||
          !isStandardLibrary(each.getSourceFile()),
      );
  let count = 0;
  for (const declaration of reachable<ts.Node>(generic.getDeclarations() ?? [], instantiatedBy)) {
    const { typeParameters } = declaration as Partial<ts.InterfaceDeclaration>;
    if (!typeParameters || isJavaScript(declaration) || hasDescendant(declaration, mayCompute))
      return Infinity;
    count += typeParameters.length;
  }
  return count || Infinity;
}

const parameterCounts = memoize<Checker, Map<ts.Symbol, number>>(() => new Map());

/** How often in a row a generic has instantiated itself on the way here. In `Box<Box<Date>>` the inner one is an argument, and does not count. */
function expansionsTo(checker: Checker, place: Place): number {
  let [count, between] = [0, [place.type]];
  for (let at = place.parent; at; at = at.parent) {
    if (genericAt(at) === genericAt(place)) {
      const given = (at.type.aliasTypeArguments ?? typeArgumentsOf(checker, at.type)).flatMap(
        unionConstituents,
      );
      if (given.length === 0 || given.some((each) => between.includes(each))) break;
      [count, between] = [count + 1, []];
    }
    between.push(at.type);
  }
  return count;
}

/**
 * Whether a generic only repeats from here on what the walk has seen of it. One that just passes its arguments on has, after a
 * round for each parameter, put each argument in each position. Two more rounds show what it wraps them in.
 */
export function onlyRepeats(checker: Checker, place: Place): boolean {
  const [generic, count] = [genericAt(place), expansionsTo(checker, place)];
  return (
    generic !== undefined &&
    count >= LIMITS.nestings &&
    count >= 2 + remember(parameterCounts(checker), generic, () => countParameters(checker, generic))
  );
}
