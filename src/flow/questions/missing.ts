// Why a value whose type admits `undefined` really is that at times.

import { createRecursion } from "../../budget.js";
import { firstDefined } from "../../collections.js";
import { isFromPlatform, projectFilesWith } from "../../compiler/origin.js";
import { pathText } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { isDecorated } from "../../compiler/syntax/declarations.js";
import { dottedNameOf, isAccess, isCallOf, lastNameOf, uncast } from "../../compiler/syntax/expressions.js";
import { hasBody, parametersOf } from "../../compiler/syntax/functions.js";
import { argumentsOf } from "../../compiler/syntax/invocations.js";
import { operationsIn } from "../../compiler/syntax/outline.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { isGeneric, isNullish, isOptional, isShapeless, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { callersOf } from "../callers.js";
import { calleesOf } from "../calls.js";
import { containerOf } from "../control-flow.js";
import { definitionsOf, isField, isVariable } from "../definitions.js";
import { isRuledOut, operandTextOf } from "../evaluate-guards.js";
import { frameFor } from "../frames.js";
import { type Graph, type Place, placeOf } from "../graph.js";
import { aliasesAt } from "../guards.js";
import { isWhole, typesOfPlace } from "../paths.js";
import { type End, originsOf, type Value } from "../query.js";
import { membersAlong } from "./deletions.js";
import { isValue } from "./values.js";

export const isUndefined = (type: ts.Type): boolean => primitiveOf(type) === "undefined";

/** Whether the tests around a node keep it from running while all of some values are `undefined`. */
export function isGuarded(checker: Checker, node: ts.Node, values: readonly Place[]): boolean {
  const names = values.flatMap(({ node: value, path }) =>
    ts.isExpression(value) ? pathText(path, operandTextOf(uncast(value))) : [],
  );
  return (
    names.length > 0 &&
    isRuledOut(
      checker,
      node,
      names.flatMap((name) => [name, ...aliasesAt(node, name)]),
      checker.getUndefinedType(),
    )
  );
}

/** Whether an earlier statement hands the same value to a function that throws, as `requireId(id)` does. */
function isCheckedBefore(graph: Graph, node: ts.Expression): boolean {
  const name = dottedNameOf(node);
  const checksIt = (statement: ts.Statement): boolean => {
    const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    const call = expression && ts.isAwaitExpression(expression) ? expression.expression : expression;
    return (
      call !== undefined &&
      call.end <= node.pos &&
      ts.isCallExpression(call) &&
      call.arguments.some((each) => dottedNameOf(uncast(each)) === name) &&
      calleesOf(graph, call).frames.some(({ fn }) => hasDescendant(fn, ts.isThrowStatement))
    );
  };
  const hasCheck = (each: ts.Node): boolean => ts.isBlock(each) && each.statements.some(checksIt);
  return name !== undefined && ts.findAncestor(node, hasCheck) !== undefined;
}

/** Such a member is optional since it is filled in later: by a middleware, as `request.user` is, or by a database. */
function isFilledLater({ program, checker }: Graph, member: ts.Symbol): boolean {
  const declarations: readonly ts.Node[] = member.getDeclarations() ?? [];
  const fillsIt = ({ left }: ts.BinaryExpression): boolean =>
    isAccess(left) &&
    lastNameOf(left) === member.getName() &&
    declarationsOf(checker, left).some((each) => declarations.includes(each));
  const isAdded = (declaration: ts.Node): boolean =>
    ts.findAncestor(declaration, ts.isModuleDeclaration) !== undefined &&
    projectFilesWith(program, member.getName()).includes(declaration.getSourceFile());
  return (
    isOptional(member) &&
    (declarations.some(isAdded) ||
      projectFilesWith(program, member.getName()).some((file) =>
        operationsIn(file, [ts.SyntaxKind.EqualsToken]).some(fillsIt),
      ))
  );
}

/** The platform types the entries of `process.env` and its like as optional for the sake of lookups. One that is listed is there. */
function isListedEntry(checker: Checker, node: ts.Expression): boolean {
  const loop = ts.isElementAccessExpression(node)
    ? bindingOf(node.argumentExpression)?.parent.parent
    : undefined;
  const list = loop && (ts.isForInStatement(loop) || ts.isForOfStatement(loop)) ? loop.expression : node;
  const table = isCallOf(list, "Object.entries", "Object.values", "Object.keys") ? list.arguments[0] : list;
  if (!table || table === node) return false;
  if (ts.isElementAccessExpression(node) && node.expression.getText() !== table.getText()) return false;
  return checker
    .getIndexInfosOfType(checker.getTypeAtLocation(table))
    .some(({ declaration }) => declaration && isFromPlatform(declaration));
}

/** Whether a call leaves out the argument for a parameter. */
function isLeftOut(graph: Graph, { node, path, frame }: Value): boolean {
  if (!ts.isParameter(node) || path.length > 0 || node.initializer || !hasBody(node.parent)) return false;
  const entered = frameFor(node.parent, frame);
  const index = parametersOf(node.parent).indexOf(node);
  return (entered ? [entered] : callersOf(graph, node.parent).frames).some(
    ({ call }) => argumentsOf(call).length <= index,
  );
}

/** Whether a way that ends by itself says that the value is missing. */
function isMissingAt(graph: Graph, { node, path, exit, escapes }: End): boolean {
  // The project's own calls stand for all.
  if (exit?.kind === "export" && ts.isParameter(node) && hasBody(node.parent))
    return callersOf(graph, node.parent).frames.length === 0;
  if (escapes) return exit?.kind !== "change";
  // What another function assigns may well be there by now.
  if (isVariable(node) && isWhole(path))
    return !isField(node) && definitionsOf(node).every(({ at }) => containerOf(at) === containerOf(node));
  return true;
}

const asking = createRecursion();

/**
 * The origin that shows why a value is `undefined`: the code that gives that or leaves the value out, a lookup, or else the
 * declaration of what comes from outside. There is none if all that can be seen gives a value.
 */
export function originOfMissing(graph: Graph, start: Place, isMissing = isUndefined): End | undefined {
  const { checker } = graph;
  const answerAt = (value: Value): boolean | undefined => {
    const { node, path, frame } = value;
    if (!isValue(node)) return isLeftOut(graph, value) || undefined;
    if (isGuarded(checker, node, [value]) || (isWhole(path) && isCheckedBefore(graph, node))) return false;
    const members = membersAlong(checker, checker.getTypeAtLocation(node), path).slice(-1);
    if (members.some((member) => isFilledLater(graph, member))) return false;
    const types = typesOfPlace(checker, value);
    if (types.length === 0) return ts.isObjectLiteralExpression(node) || undefined;
    if (types.some((type) => isShapeless(checker, type) || isGeneric(type))) return true;
    if (!types.some(isMissing)) return false;
    if (types.every(isMissing)) return true;
    if (isListedEntry(checker, node)) return false;
    if (ts.isCallExpression(node) && calleesOf(graph, node, frame).isOpen)
      return !members.some((member) => member.getDeclarations()?.some(isDecorated));
    const owner = ts.isPropertyAccessChain(node) && isWhole(path) ? node.expression : undefined;
    const isOwnerMissing =
      owner && asking(node, undefined, () => originOfMissing(graph, placeOf(owner, [], frame), isNullish));
    return isOwnerMissing ? true : undefined;
  };
  const answers = new Map<Value["step"], boolean | undefined>();
  const stopsAt = (value: Value): boolean =>
    answers.set(value.step, answerAt(value)).get(value.step) !== undefined;
  return firstDefined([false, true], (callers) =>
    originsOf(graph, start.node, start.path, { frame: start.frame, callers, stopsAt }).find(
      (end) => answers.get(end.step) ?? ((callers || !ts.isParameter(end.node)) && isMissingAt(graph, end)),
    ),
  );
}
