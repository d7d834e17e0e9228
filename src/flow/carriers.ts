import { descend, spend } from "../budget.js";
import { ELEMENT, type Path, property } from "../compiler/paths.js";
import { annotationOf, bareNameOf, mentions } from "../compiler/syntax/declarations.js";
import {
  alternativesOf,
  asMethodCall,
  callTaking,
  isAccess,
  isCallOf,
  keyOf,
  partsOf,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { isFunctionLiteral, returnedBy } from "../compiler/syntax/functions.js";
import { type Binding, bindingOf, isConstant, sourceOfVariable } from "../compiler/syntax/scopes.js";
import { ts } from "../compiler/typescript.js";

/** Calls whose result holds what they were given, unconverted. */
const COPIERS = [
  "Array.from",
  "Array.of",
  "Object.values",
  "Object.entries",
  "Object.assign",
  "Object.freeze",
  "Object.fromEntries",
];

/** What syntax alone tells about where a value comes from. */
export interface Provenance {
  /** Whether its type may involve one of the type parameters that were asked about. */
  isGeneric: boolean;
  /** The parameters and variables that it passed through. */
  bindings: Set<Binding>;
  values: ReadonlySet<ts.Node>;
}

function carriedBy(expression: ts.Expression): readonly ts.Node[] {
  if (isAccess(expression) || ts.isAwaitExpression(expression)) return [expression.expression];
  if (isFunctionLiteral(expression)) return returnedBy(expression);
  if (isCallOf(expression, ...COPIERS) || ts.isNewExpression(expression)) return expression.arguments ?? [];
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
  const provenance: Provenance = { isGeneric: false, bindings: new Set(), values: queue };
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
    if (ts.isAssertionExpression(expression) && mentions(expression.type, typeNames))
      queue.add(expression.expression);
    const source =
      declaration && (!written[0] || mentions(written[0], typeNames)) ? sourceOf(declaration) : undefined;
    for (const next of source ? [source] : carriedBy(expression)) queue.add(next);
  }
  return provenance;
}

/** `unknown`, `any` or `object`, or an array or record of them. */
function isLooseType(type: ts.TypeNode | undefined): boolean {
  if (!type) return false;
  if (ts.isArrayTypeNode(type)) return isLooseType(type.elementType);
  if (ts.isTypeOperatorNode(type) || ts.isParenthesizedTypeNode(type)) return isLooseType(type.type);
  if (ts.isUnionTypeNode(type)) return type.types.some(isLooseType);
  if (ts.isTypeReferenceNode(type) && bareNameOf(type) === undefined) {
    return (
      /^(Record|Array|ReadonlyArray)$/.test(keyOf(type.typeName) ?? "") &&
      isLooseType(type.typeArguments?.at(-1))
    );
  }
  const { UnknownKeyword, AnyKeyword, ObjectKeyword, JSDocAllType } = ts.SyntaxKind;
  return [UnknownKeyword, AnyKeyword, ObjectKeyword, JSDocAllType].includes(type.kind);
}

export function isLooseParameter(
  node: ts.Node | undefined,
): node is ts.ParameterDeclaration & { name: ts.Identifier } {
  return (
    node !== undefined &&
    ts.isParameter(node) &&
    ts.isIdentifier(node.name) &&
    isLooseType(annotationOf(node))
  );
}

/** A parameter with no useful type, and how its value is packed into another. */
export interface LooseFlow {
  parameter: ts.ParameterDeclaration & { name: ts.Identifier };
  reference: ts.Expression;
  within: Path;
  /** The parameter, and the constants that the value passed through. */
  bindings: Binding[];
}

function packedParts(expression: ts.Expression): [part: ts.Expression, steps: Path][] {
  if (ts.isArrayLiteralExpression(expression)) {
    return expression.elements.map((each) =>
      ts.isSpreadElement(each) ? [each.expression, []] : [each, [ELEMENT]],
    );
  }
  if (!ts.isObjectLiteralExpression(expression)) return alternativesOf(expression).map((each) => [each, []]);
  // A spread copies only own properties, and later ones may replace them: that is a conversion.
  return expression.properties.flatMap((member): [ts.Expression, Path][] => {
    const value = ts.isPropertyAssignment(member)
      ? member.initializer
      : ts.isShorthandPropertyAssignment(member)
        ? member.name
        : undefined;
    return value ? [[value, [property(keyOf(member.name) ?? "*")]]] : [];
  });
}

export function looseFlowsInto(value: ts.Expression, within: Path = [], passed: Binding[] = []): LooseFlow[] {
  const expression = unwrap(value);
  const binding = bindingOf(expression);
  if (!binding)
    return packedParts(expression).flatMap(([part, steps]) =>
      looseFlowsInto(part, [...within, ...steps], passed),
    );
  const bindings = [...passed, binding];
  if (isLooseParameter(binding)) return [{ parameter: binding, reference: expression, within, bindings }];
  return isConstant(binding) && !passed.includes(binding)
    ? descend(() => looseFlowsInto(binding.initializer, within, bindings))
    : [];
}
