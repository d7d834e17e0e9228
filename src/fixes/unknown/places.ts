import { Call } from "../../compiler/call.js";
import { declarationsOf, symbolDeclaredBy } from "../../compiler/symbols.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { callTaking, isBinary, isTested, partsOf, wrapped } from "../../compiler/syntax/expressions.js";
import { functionReturning } from "../../compiler/syntax/functions.js";
import { receiverOf } from "../../compiler/syntax/invocations.js";
import { isEmptyArray, isNullishLiteral } from "../../compiler/syntax/literals.js";
import {
  constituentsOf,
  genericOf,
  parameterTypesOf,
  reachableTypes,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, isObjectType, ts } from "../../compiler/typescript.js";

// What a place in the code asks of a value, as far as it matters whether that is `any` or `unknown`.

export function isAny(checker: Checker, type: ts.Type): boolean {
  return constituentsOf(checker, type).some(({ flags }) => flags & ts.TypeFlags.Any);
}

/** Whether a type has an `any` that it can have taken over from a container's argument. */
export function mentionsAny(checker: Checker, root: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    const isNamed = genericOf(type).isClassOrInterface() || checker.isTupleType(type);
    return type.isUnionOrIntersection()
      ? type.types
      : isNamed || !isObjectType(type)
        ? typeArgumentsOf(checker, type)
        : [
            ...type.getProperties().map((each) => checker.getTypeOfSymbol(each)),
            ...checker.getIndexInfosOfType(type).map((info) => info.type),
            ...type
              .getCallSignatures()
              .flatMap((each) => [each.getReturnType(), ...parameterTypesOf(checker, each)]),
          ];
  };
  return reachableTypes(checker, root, partsOf).some(({ flags }) => flags & ts.TypeFlags.Any);
}

/** Whether a value is only tested, written as text, overwritten or dropped. */
export function takesAnyValue(node: ts.Expression): boolean {
  const { parent } = node;
  const isOnlyTested = isTested(node) && (!isBinary(parent, "&&", "||") || isTested(parent));
  return (
    isOnlyTested ||
    ts.isExpressionStatement(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isDeleteExpression(parent) ||
    ts.isThrowStatement(parent) ||
    (ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent)) ||
    (isBinary(parent, "=", "instanceof") && parent.left === node)
  );
}

/** Whether a value takes its type arguments from where it is put. */
export function isFreshValue(value: ts.Expression): boolean {
  const parts =
    ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value) ? partsOf(value) : undefined;
  return parts
    ? !parts.some(ts.isFunctionLike)
    : ts.isNewExpression(value) && !value.typeArguments && !value.arguments?.length;
}

/** The array or object literal that a value stands in. */
export function literalAround({ parent }: ts.Expression): ts.Expression | undefined {
  if (ts.isArrayLiteralExpression(parent)) return parent;
  return ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
    ? parent.parent
    : undefined;
}

/** `let found` and `const list = []` take their types from what is put in. */
function takesTypeFromWrites(checker: Checker, target: ts.Expression | undefined): boolean {
  const named = target && ts.isElementAccessExpression(target) ? target.expression : target;
  return (named ? declarationsOf(checker, named) : []).some(
    (each) =>
      (ts.isVariableDeclaration(each) || ts.isPropertyDeclaration(each)) &&
      !each.type &&
      (!each.initializer || isNullishLiteral(each.initializer) || isEmptyArray(each.initializer)),
  );
}

function isGovernedByDeclaration(checker: Checker, node: ts.Expression): boolean {
  const { parent } = node;
  const [literal, call] = [literalAround(node), callTaking(node)];
  if (literal) return isGovernedByDeclaration(checker, wrapped(literal));
  if (call) {
    const { overload } = new Call(checker, call, []);
    const infers =
      overload &&
      !call.typeArguments &&
      (overload.typeParameters ?? (ts.isConstructorDeclaration(overload) && overload.parent.typeParameters));
    return !infers && !takesTypeFromWrites(checker, receiverOf(call));
  }
  if (isBinary(parent, "="))
    return ts.isExpressionStatement(parent.parent) && !takesTypeFromWrites(checker, parent.left);
  const holder =
    ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent : functionReturning(node);
  return holder?.type !== undefined;
}

/** The type that a place asks for, if that is written down and not inferred from the value. */
export function declaredExpectationOf(checker: Checker, node: ts.Expression): ts.Type | undefined {
  return isGovernedByDeclaration(checker, node) ? checker.getContextualType(node) : undefined;
}

/** Whether a declaration has overloads, or has to agree with a member of a base class or an interface. */
export function isBoundElsewhere(checker: Checker, declaration: ts.Declaration): boolean {
  const owner = ts.isParameterPropertyDeclaration(declaration, declaration.parent)
    ? declaration.parent.parent
    : declaration.parent;
  const bases = ts.isClassLike(owner) ? (owner.heritageClauses?.flatMap(({ types }) => types) ?? []) : [];
  return (
    (symbolDeclaredBy(checker, declaration)?.getDeclarations()?.length ?? 0) > 1 ||
    bases.some((base) => checker.getTypeAtLocation(base).getProperty(nameOf(declaration) ?? ""))
  );
}
