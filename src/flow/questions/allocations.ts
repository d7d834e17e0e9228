// Which expressions make an object.

import { createRecursion } from "../../budget.js";
import { isFromPlatform } from "../../compiler/origin.js";
import type { Path } from "../../compiler/paths.js";
import { familyOf, isBytes } from "../../compiler/platform.js";
import { declarationsOf, initializerOf } from "../../compiler/symbols.js";
import { annotationOf, baseClassOf, definitionOf, hasModifier } from "../../compiler/syntax/declarations.js";
import { asMethodCall, isAccess, isBinary, lastNameOf, uncast } from "../../compiler/syntax/expressions.js";
import { hasBody, isAsync, isFunctionLiteral, returnedBy } from "../../compiler/syntax/functions.js";
import { calleeOf } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral, isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { awaited } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { modelOf } from "../call-models.js";
import { calleesOf } from "../calls.js";
import { containerOf } from "../control-flow.js";
import { type Definition, definitionsOf, isField, localVariableOf, referencesOf } from "../definitions.js";
import { type Frame, type Graph, type Place, placeOf } from "../graph.js";
import { isWhole, memberOf, typesOfPlace } from "../paths.js";
import { type End, originsOf, stepsTo, type Value } from "../query.js";
import { isUnassigned } from "./contents.js";
import { leaks } from "./leaks.js";

const inheriting = createRecursion();

/** A constructor may hand out an object that it keeps, or put the new one somewhere. */
function constructsPlainly(graph: Graph, constructed: ts.Expression): boolean {
  const declarations = declarationsOf(graph.checker, uncast(constructed));
  const definition = declarations.map(definitionOf).find(ts.isClassLike);
  if (!definition) return declarations.some(isFromPlatform) && lastNameOf(constructed) !== "Object";
  const leaksThis = (code: ts.Node): boolean =>
    hasDescendant(code, (node) => node.kind === ts.SyntaxKind.ThisKeyword && leaks(graph, placeOf(node)));
  const keepsIt = definition.members.some((member) =>
    ts.isConstructorDeclaration(member)
      ? hasBody(member) && (returnedBy(member).length > 0 || leaksThis(member))
      : ts.isPropertyDeclaration(member) && !ts.isFunctionLike(definitionOf(member)) && leaksThis(member),
  );
  const base = baseClassOf(definition);
  return (
    !keepsIt && (!base || inheriting(definition, false, () => constructsPlainly(graph, base.expression)))
  );
}

/** What the platform declares to give bytes, as `hash.digest()` does, makes them. */
function makesBytes(checker: Checker, call: ts.CallExpression, path: Path): boolean {
  const isBinaryData = (type: ts.Type): boolean =>
    isBytes(familyOf(checker, type)) || type.getSymbol()?.getName() === "ArrayBuffer";
  const givesBytes = (declaration: ts.Node): boolean => {
    const written = annotationOf(declaration);
    return (
      written !== undefined &&
      ts.isTypeReferenceNode(written) &&
      isBinaryData(awaited(checker, checker.getTypeFromTypeNode(written)))
    );
  };
  const declarations = declarationsOf(checker, calleeOf(call));
  return (
    declarations.every(isFromPlatform) &&
    declarations.some(givesBytes) &&
    typesOfPlace(checker, placeOf(call, path)).every(isBinaryData)
  );
}

const LITERALS = [
  ts.isObjectLiteralExpression,
  ts.isArrayLiteralExpression,
  ts.isRegularExpressionLiteral,
  ts.isClassExpression,
  isFunctionLiteral,
];

/** Whether a place is an expression that makes an object. */
function allocates(graph: Graph, { node, path, frame }: Place): boolean {
  const { checker } = graph;
  if (!isWhole(path) || ts.isOptionalChain(node)) return false;
  if (LITERALS.some((test) => test(node))) return true;
  if (!ts.isCallOrNewExpression(node)) return false;
  const isSettled = (): boolean =>
    path.length === 0 || familyOf(checker, checker.getTypeAtLocation(node)) !== "promise";
  if (ts.isNewExpression(node)) return constructsPlainly(graph, node.expression) && isSettled();
  // A clone of a primitive is that primitive.
  if (modelOf(graph, node)?.returnsNew)
    return (
      isSettled() &&
      typesOfPlace(checker, placeOf(node)).every(
        ({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.ESSymbolLike),
      )
    );
  const { frames, isOpen } = calleesOf(graph, node, frame);
  return isOpen
    ? makesBytes(checker, node, path)
    : path.length === 0 && frames.every(({ fn }) => isAsync(fn) || fn.asteriskToken);
}

/** A subclass may override an instance's method to return something that it keeps, unless the `new` is known. */
function isOverridable({ fn, closure }: Frame): boolean {
  return (
    !closure?.instance &&
    ts.isMethodDeclaration(fn) &&
    ts.isClassLike(fn.parent) &&
    !hasModifier(fn, ts.ModifierFlags.Static | ts.ModifierFlags.Private) &&
    !ts.isPrivateIdentifier(fn.name)
  );
}

/** Whether the way back need not be followed: it may give a primitive, or leads into an object that has many readers. */
function isGivenUp({ node, path, frame }: Value): boolean {
  if (frame && isOverridable(frame)) return true;
  // Each other slot of a filled list has the same object.
  if (path.length > 0 && asMethodCall(node)?.method === "fill") return true;
  if (
    ts.isOptionalChain(node) ||
    isBinary(node, "&&") ||
    (ts.isExpression(node) && isWrittenAsPrimitive(node))
  )
    return true;
  if (!ts.isIdentifier(node) && !isAccess(node))
    return ts.isParameter(node) && !frame && memberOf(path) !== undefined;
  const variable = localVariableOf(node);
  if (!variable) return ts.isIdentifier(node) && !isField(node.parent);
  // What a function hands out of its module is a constant, and meant as one.
  if (frame && ts.isSourceFile(containerOf(variable))) return true;
  // What a closure stores in a variable outside itself is still there at its next call, as with `known ??= compute()`.
  const isKept = ({ at }: Definition): boolean =>
    containerOf(at) !== containerOf(variable) &&
    !(isField(variable) && ts.isConstructorDeclaration(containerOf(at)));
  if (frame && definitionsOf(variable).some(isKept)) return true;
  const initializer = initializerOf(variable);
  const isWrittenOut = initializer !== undefined && LITERALS.some((test) => test(uncast(initializer)));
  return memberOf(path) !== undefined && !isWrittenOut && referencesOf(variable).length > 1;
}

/** Whether an origin is the `undefined` or `null` that `a ?? b` passes over. */
function givesWay(origin: End): boolean {
  const isMissing = isUnassigned(origin) || (ts.isExpression(origin.node) && isNullishLiteral(origin.node));
  const isPassedOver = ({ node }: Value): boolean =>
    isBinary(node.parent, "??", "||", "??=", "||=") && node.parent.left === node;
  return isMissing && stepsTo(origin).some(isPassedOver);
}

/** The expressions that make a value, if all its origins are such. */
export function allocationsOf(graph: Graph, node: ts.Node, path: Path): readonly End[] {
  const made = new Set<ts.Node>();
  const stopsAt = (value: Value): boolean =>
    isGivenUp(value) || (allocates(graph, value) && made.add(value.node).size > 0);
  const isMade = (end: End): boolean => made.has(end.node) && end.isStopped;
  const isOther = (end: End): boolean => !isMade(end) && !givesWay(end);
  // Writes are costly to find, and nearly every value has another origin without them.
  if (originsOf(graph, node, path, { stopsAt, changes: false }).find(isOther)) return [];
  const origins = originsOf(graph, node, path, { stopsAt });
  return origins.find(isOther) ? [] : origins.ends.filter(isMade);
}

/** A filter: whether every origin of a value makes an object. */
export const isAllocated = (graph: Graph, node: ts.Node): boolean =>
  allocationsOf(graph, node, []).length > 0;
