import { spend } from "../budget.js";
import { annotationOf, mentions } from "../compiler/syntax/declarations.js";
import { asMethodCall, callTaking, isAccess, partsOf, unwrap } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral, returnedBy } from "../compiler/syntax/functions.js";
import { type Binding, bindingOf, sourceOfVariable } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";
import { effectsOfFunction } from "./standard-library.js";

/** What syntax alone tells about where a value comes from. */
export interface Provenance {
  /** Whether its type may involve one of the type parameters that were asked about. */
  isGeneric: boolean;
  /** The parameters and variables that it passed through. */
  bindings: Set<Binding>;
}

function carriedBy(expression: ts.Expression): readonly ts.Node[] {
  if (isAccess(expression) || ts.isAwaitExpression(expression)) return [expression.expression];
  if (isFunctionLiteral(expression)) return returnedBy(expression);
  if (ts.isNewExpression(expression) || (ts.isCallExpression(expression) && effectsOfFunction(expression)))
    return expression.arguments ?? [];
  if (!ts.isCallExpression(expression)) return partsOf(expression);
  return [asMethodCall(expression)?.receiver ?? expression.expression];
}

/** What gives an unannotated binding its value: an initialiser, a loop, or the receiver of its callback. */
function sourceOf(binding: ts.VariableDeclaration | ts.ParameterDeclaration): ts.Node | undefined {
  if (ts.isParameter(binding)) {
    const call = isFunctionLiteral(binding.parent) ? callTaking(binding.parent) : undefined;
    return call && asMethodCall(call)?.receiver;
  }
  return sourceOfVariable(binding);
}

export function provenanceOf(
  values: readonly ts.Node[],
  typeNames: readonly string[],
  { thisIsGeneric = false } = {},
): Provenance {
  const queue = new Set(values);
  const provenance: Provenance = { isGeneric: false, bindings: new Set() };
  for (const value of queue) {
    spend();
    const expression = unwrap(value as ts.Expression);
    const binding = bindingOf(expression);
    const declaration =
      binding && (ts.isBindingElement(binding) ? ts.walkUpBindingElementsAndPatterns(binding) : binding);
    const written = declaration
      ? [annotationOf(declaration)]
      : ts.isAssertionExpression(expression)
        ? [expression.type]
        : ts.isCallOrNewExpression(expression)
          ? (expression.typeArguments ?? [])
          : [];
    const isThis = expression.kind === ts.SyntaxKind.ThisKeyword;
    provenance.isGeneric ||= (isThis && thisIsGeneric) || written.some((type) => mentions(type, typeNames));
    if (binding) provenance.bindings.add(binding);
    if (
      ts.isAssertionExpression(expression) &&
      (typeNames.length === 0 || mentions(expression.type, typeNames))
    )
      queue.add(expression.expression);
    const source =
      declaration && (!written[0] || typeNames.length === 0 || mentions(written[0], typeNames))
        ? sourceOf(declaration)
        : undefined;
    for (const next of source ? [source] : carriedBy(expression)) queue.add(next);
  }
  return provenance;
}
