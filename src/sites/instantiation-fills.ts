import { ts } from "../compiler.js";
import { needsArguments } from "../policy/model.js";
import { isTop, typeArgumentsOf } from "../program/types.js";
import { bareNameOf, isJavaScript, typeParametersOf } from "../syntax/declarations.js";
import { isWritten } from "../syntax/scopes.js";
import { type Instantiation, writtenArgumentsOf } from "../syntax/type-outline.js";
import { declaresPack } from "../traits/members.js";
import { along } from "./call-fills.js";
import type { Demand, Fill } from "./site.js";

/** In `T extends Map<any, any>` or `x is Set<unknown>`, the `any` is a wildcard. Nothing is instantiated with it. */
function isPattern(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isTypeParameterDeclaration(parent)) return parent.constraint === node;
  if (ts.isTypePredicateNode(parent) || (ts.isConditionalTypeNode(parent) && parent.extendsType === node))
    return true;
  return ts.isTypeNode(parent) && isPattern(parent);
}

function literalFills(checker: ts.TypeChecker, literal: ts.ArrayLiteralExpression): Fill[] {
  const [first] = literal.elements;
  if (!first || isWritten(literal)) return [];
  const type = checker.getTypeAtLocation(literal);
  const [element] = checker.isArrayType(type) ? typeArgumentsOf(checker, type) : [];
  return element ? [{ type: element, node: first, sources: literal.elements }] : [];
}

function parameterFill(
  checker: ts.TypeChecker,
  node: Instantiation,
  parameters: readonly ts.TypeParameterDeclaration[],
  name: string,
): Fill | undefined {
  const index = parameters.findIndex((parameter) => parameter.name.text === name);
  const written = writtenArgumentsOf(node)[index];
  if (written) return { type: checker.getTypeFromTypeNode(written), node: written, written };
  const fallback = isJavaScript(node) ? undefined : parameters[index]?.default;
  const earlier = parameters.slice(0, Math.max(index, 0));
  const repeated = earlier.find((parameter) => parameter.name.text === bareNameOf(fallback));
  if (repeated) return parameterFill(checker, node, earlier, repeated.name.text);
  return fallback && { type: checker.getTypeFromTypeNode(fallback), node };
}

export function fillsAtInstantiation(
  checker: ts.TypeChecker,
  node: Instantiation,
  demand: Demand,
  slots = demand.slots,
): Fill[] {
  if (needsArguments(demand.constraint)) return [];
  if (ts.isArrayLiteralExpression(node)) return literalFills(checker, node);
  const parameters = typeParametersOf(demand.declaration);
  return (slots.length > 0 ? slots : parameters.map(({ name }) => ({ name: name.text, path: [] }))).flatMap(
    ({ name, path }) => {
      const declaration = parameters.find((parameter) => parameter.name.text === name);
      const fill = declaration && parameterFill(checker, node, parameters, name);
      if (!fill) return [];
      const isPack =
        demand.inherited?.isPack ?? declaresPack(checker, checker.getTypeAtLocation(declaration));
      const isWildcard =
        isTop((isPack ? fill.type.getNumberIndexType() : undefined) ?? fill.type) && isPattern(node);
      return isWildcard ? [] : along(checker, { ...fill, isPack }, path);
    },
  );
}
