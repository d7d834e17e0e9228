import { LIMITS, spend } from "../../budget.js";
import { distinct, memoize, remember, toList } from "../../collections.js";
import { isProjectFile } from "../../compiler/origin.js";
import { typesAt } from "../../compiler/paths.js";
import { familyOf } from "../../compiler/platform.js";
import { declarationsOf, isHiddenMember } from "../../compiler/symbols.js";
import { annotationOf } from "../../compiler/syntax/declarations.js";
import { uncast } from "../../compiler/syntax/expressions.js";
import { hasBody, isFunctionLiteral } from "../../compiler/syntax/functions.js";
import {
  calledNameOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../../compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { bindingOf, constantNamedBy } from "../../compiler/syntax/scopes.js";
import { contains } from "../../compiler/syntax/walk.js";
import {
  constrainedTypeOf,
  genericOf,
  isPlainFunction,
  isShapeless,
  isUnresolved,
  reachableTypes,
  typeArgumentsOf,
} from "../../compiler/types.js";
import { type Checker, isObjectType, ts } from "../../compiler/typescript.js";
import { isField } from "../definitions.js";
import { functionsEntered } from "../frames.js";
import type { Graph } from "../graph.js";
import { guardsOf } from "../guards.js";
import { typesOfPlace } from "../paths.js";
import { type Flow, isDroppedOnWay, originsOf, stepsTo, type Value } from "../query.js";
import { changesOf } from "../summaries.js";
import { mayBeFilledByParameter, parametersMentionedBy } from "./parameter-filters.js";
import { isValue } from "./values.js";

/** A parameter, or a part of one, that has no useful type, and how it is packed into another value. */
export interface LooseFlow {
  parameter: ts.ParameterDeclaration;
  /** The parameter as an origin of the value. Its `path` leads to the part. */
  origin: Value;
  /** Where the value reads it, and so where narrowing shows. */
  read: Value;
}

/** `unknown`, `any` or `object`, or an array or record of them. */
export function isLooseType(checker: Checker, root: ts.Type): boolean {
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnion()) return type.types;
    return checker.isArrayType(type)
      ? typeArgumentsOf(checker, type)
      : toList(
          isObjectType(type) && !genericOf(type).isClassOrInterface() ? type.getStringIndexType() : undefined,
        );
  };
  return reachableTypes(checker, root, partsOf).some(
    (type) => isShapeless(checker, type) && !isUnresolved(checker, type),
  );
}

const looseParts = memoize<Checker, Map<ts.Type, boolean>>(() => new Map());

/** Whether a type is loose, or has a loose part that the project declares. A caller fills a library's with the library's own value. */
function hasLoosePart(checker: Checker, root: ts.Type): boolean {
  const isOwn = (member: ts.Symbol): boolean =>
    !isHiddenMember(member) &&
    (member.getDeclarations() ?? []).every(
      (each) => isProjectFile(each.getSourceFile()) && !ts.isFunctionLike(each),
    );
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnionOrIntersection()) return type.types;
    if (!isObjectType(type) || isPlainFunction(type)) return [];
    const isForeign =
      genericOf(type).isClassOrInterface() &&
      !type
        .getSymbol()
        ?.getDeclarations()
        ?.some((each) => isProjectFile(each.getSourceFile()));
    if (isForeign || checker.isTupleType(type))
      return familyOf(checker, type) ? typeArgumentsOf(checker, type) : [];
    return [
      ...toList(type.getStringIndexType()),
      ...type
        .getProperties()
        .filter(isOwn)
        .map((member) => checker.getTypeOfSymbol(member)),
    ];
  };
  return remember(looseParts(checker), root, () => {
    let level = [root];
    for (let depth = 0; depth <= LIMITS.nestings && level.length > 0; depth++) {
      if (level.some((type) => isShapeless(checker, type) && !isUnresolved(checker, type))) return true;
      spend();
      level = distinct(level.flatMap(partsOf).flatMap((type) => (type.isUnion() ? type.types : type)));
    }
    return false;
  });
}

/** A function that is typed by `type Save = <T>(value: T) => void` has no type parameter of its own to inherit on. */
function declaredTypeOf(checker: Checker, parameter: ts.ParameterDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(parameter);
  const owner = type.isTypeParameter() ? type.getSymbol()?.getDeclarations()?.[0]?.parent : undefined;
  return owner && ts.isFunctionLike(owner) && !hasBody(owner) && !annotationOf(parameter)
    ? constrainedTypeOf(checker, type)
    : type;
}

/** A parameter that is `any` only because nothing types it was not meant to take anything. */
function isTyped(checker: Checker, parameter: ts.ParameterDeclaration): boolean {
  const { parent: fn } = parameter;
  return (
    annotationOf(parameter) !== undefined ||
    (isFunctionLiteral(fn) && checker.getContextualType(fn) !== undefined)
  );
}

const flows = memoize<Graph, Map<ts.Node, LooseFlow[]>>(() => new Map());

function namesModuleOrClass(checker: Checker, node: ts.Node): boolean {
  const isIt = (each: ts.Node): boolean =>
    (ts.isSourceFile(each) || ts.isModuleDeclaration(each) || ts.isClassDeclaration(each)) &&
    isProjectFile(each.getSourceFile());
  return ts.isIdentifier(node) && !bindingOf(node) && declarationsOf(checker, node).some(isIt);
}

/** A method of an object that is made elsewhere, as in `this.users.find(filter)`, gives its own values and is costly to resolve. */
function isOfService({ checker, models }: Graph, call: Invocation): boolean {
  const receiver = receiverOf(call);
  const made = receiver && uncast(constantNamedBy(receiver)?.initializer ?? receiver);
  const isOwn =
    !made ||
    made.kind === ts.SyntaxKind.ThisKeyword ||
    made.kind === ts.SyntaxKind.SuperKeyword ||
    ts.isObjectLiteralExpression(made) ||
    ts.isNewExpression(made);
  return !isOwn && !models.mayHave(calledNameOf(call) ?? "") && !namesModuleOrClass(checker, made);
}

const MAX_STATEMENTS = 3;

/** A cast to a real type is believed. A function that tests or changes the value on its way may give another in its place. */
function leavesFlow(graph: Graph, value: Value, sought: readonly ts.Node[]): boolean {
  const { checker } = graph;
  const { node } = value;
  const [entered] = functionsEntered(value);
  // Only a function that does little but hand the value on is looked into.
  if (entered && ts.isBlock(entered.fn.body) && entered.fn.body.statements.length > MAX_STATEMENTS)
    return true;
  if (entered && ts.isParameter(node)) return changesOf(graph, node).length > 0;
  if (!isValue(node)) return false;
  if (isInvocation(node) && isOfService(graph, node)) return true;
  const isName = ts.isIdentifier(node) && !isField(node.parent);
  if (
    !value.frame &&
    (isName || isInvocation(node)) &&
    !parametersMentionedBy(node).some((each) => sought.includes(each))
  )
    return true;
  if (entered && guardsOf(node).some(({ test }) => contains(entered.fn, test))) return true;
  return (
    isWrittenAsPrimitive(node) ||
    (ts.isAssertionExpression(node) &&
      !typesOfPlace(checker, value).some((type) => isLooseType(checker, type)))
  );
}

function findLooseFlows(graph: Graph, value: ts.Expression): LooseFlow[] {
  const { checker } = graph;
  const candidates = parametersMentionedBy(value).filter(
    (each) => isTyped(checker, each) && hasLoosePart(checker, declaredTypeOf(checker, each)),
  );
  const originsWith = (changes: boolean): Flow =>
    originsOf(graph, value, [], {
      parts: true,
      changes,
      stopsAt: (each) => leavesFlow(graph, each, candidates),
    });
  const isCandidate = ({ node }: Value): boolean => candidates.some((each) => each === node);
  // Writes are costly to find, so they are left out until a parameter is in reach.
  if (candidates.length === 0 || !(mayBeFilledByParameter(value) || originsWith(false).find(isCandidate)))
    return [];
  return originsWith(true).ends.flatMap((origin) => {
    const parameter = candidates.find((each) => each === origin.node);
    const isLoose =
      parameter &&
      origin.escapes &&
      !origin.frame?.instance &&
      typesAt(checker, declaredTypeOf(checker, parameter), origin.path).some((type) =>
        isLooseType(checker, type),
      );
    // The part may be read by a pattern or a spread, and not by `a.b`.
    const reads = stepsTo(origin).filter(
      ({ node, within }) => isValue(node) && within.length === origin.within.length,
    );
    const read = reads.findLast(({ path }) => path.length === 0) ?? reads[0];
    return isLoose && read && !isDroppedOnWay(origin, []) ? { parameter, origin, read } : [];
  });
}

/** The loose parameters that a value is made of: those of the functions around it, and those that fill the fields it reads. */
export function looseFlowsInto(graph: Graph, value: ts.Expression): readonly LooseFlow[] {
  return remember(flows(graph), value, () => findLooseFlows(graph, value));
}
