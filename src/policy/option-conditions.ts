import { createRecursion } from "../budget.js";
import { groupBy, memoize, remember, toList } from "../collections.js";
import { isClassInstance } from "../compiler/ancestors.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { isProjectFile, projectFilesOf } from "../compiler/origin.js";
import { ELEMENT, type Path, property, typesAt } from "../compiler/paths.js";
import { fitsName } from "../compiler/specifier.js";
import { declarationsOf } from "../compiler/symbols.js";
import { callTaking, keyOf } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { filesListing, listedAs } from "../compiler/syntax/listing.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { literalValuesOf } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Graph } from "../flow/graph.js";
import { type End, originsOf, stepsTo, type Value } from "../flow/query.js";
import { isUnassigned } from "../flow/questions/contents.js";
import { callChainOf, registrationsOf } from "../flow/questions/receivers.js";
import { isValue } from "../flow/questions/values.js";
import type { RequiredUse } from "./model.js";
import { isCallTo, isOptionOf, type Packages, resolvesTo } from "../flow/questions/packages.js";
import type { Condition, WantedValue } from "./settings.js";

/** `undefined` stands for what cannot be told, which lifts a policy whether it is asked by `when` or by `unless`. */
export type Answer = boolean | undefined;

const following = createRecursion();

export const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

/** A value that a condition asks for, with the packages whose options and functions are meant. */
export type Wanted = WantedValue & { packages: Packages };

export const isLibraryCall = (
  { checker }: Graph,
  node: ts.Node,
): node is ts.CallExpression | ts.NewExpression =>
  ts.isCallOrNewExpression(node) &&
  !declarationsOf(checker, calleeOf(node)).some((each) => isProjectFile(each.getSourceFile()));

/** The calls of a library, and the other origins, that a value comes of. Those of a list are those of its elements. */
export function makersOf(graph: Graph, value: ts.Node, path: Path = []): ts.Node[] {
  const stopsAt = ({ node, path: rest }: Value): boolean =>
    rest.length === 0 && (isLibraryCall(graph, node) || ts.isArrayLiteralExpression(node));
  return originsOf(graph, value, path, { stopsAt })
    .ends.filter((end) => end.exit?.kind !== "change" && !isUnassigned(end))
    .flatMap(({ node }) =>
      ts.isArrayLiteralExpression(node)
        ? following(node, [], () => makersOf(graph, node, [ELEMENT]))
        : ts.isExpression(node) && isNullishLiteral(node)
          ? []
          : [node],
    );
}

/** What `is` and `isNot` compare with: a string, or the name of one of `JSON`'s functions. */
function textOf({ checker }: Graph, value: ts.Node): string | undefined {
  if (ts.isStringLiteralLike(value)) return value.text;
  if (ts.isPropertyAccessExpression(value) && keyOf(value.expression) === "JSON") return value.getText();
  const [only, other] = literalValuesOf(checker, checker.getTypeAtLocation(value)) ?? [];
  return typeof only === "string" && other === undefined ? only : undefined;
}

/** Whether a value is one that a condition asks for. `false`, `null` and an empty list switch nothing on. */
export function isWanted(graph: Graph, value: ts.Node, wanted: Wanted): Answer {
  const { is, isNot, notMadeBy, anyValue = false, packages } = wanted;
  if (notMadeBy !== undefined)
    return makersOf(graph, value).some(
      (each) => !isInvocation(each) || !isCallTo(graph.checker, each, toList(notMadeBy), packages),
    );
  const isOff =
    value.kind === ts.SyntaxKind.FalseKeyword ||
    (ts.isExpression(value) && isNullishLiteral(value)) ||
    (ts.isArrayLiteralExpression(value) && value.elements.length === 0);
  if (isOff || (is ?? isNot) === undefined) return anyValue || !isOff;
  const text = textOf(graph, value);
  if (text === undefined) return undefined;
  return isNot === undefined ? toList(is).some((each) => fitsName(text, each)) : !text.startsWith(isNot);
}

/** Whether some options have a value at a path. If their origin cannot be seen, their types tell whether they may. */
export function hasOptionAt(graph: Graph, options: ts.Node, path: Path, wanted: Wanted): Answer {
  const { checker } = graph;
  const stopsAt = ({ node, path: rest }: Value): boolean =>
    ts.isCallOrNewExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (rest.length === 0 && ts.isPropertyAccessExpression(node) && textOf(graph, node) !== undefined);
  const mayHaveIt = ({ node, path: rest }: Value): boolean =>
    typesAt(
      checker,
      checker.getTypeAtLocation(node),
      rest.slice(0, Math.max(1, rest.length - path.length + 1)),
    ).length > 0;
  const answerAt = (origin: End): Answer => {
    const { node, path: rest, exit } = origin;
    if (exit?.kind === "change" || isUnassigned(origin)) return false;
    if (rest.length === 0) return isWanted(graph, node, wanted);
    // The options of what is made for an option count as its own, as in `stores: [new Keyv({ serialize })]`.
    const among = (inner: readonly ts.Node[] = []): Answer =>
      following(node, false, () => anyOf(inner.map((each) => hasOptionAt(graph, each, rest, wanted))));
    if (ts.isArrayLiteralExpression(node)) return among(node.elements);
    if (ts.isNewExpression(node)) return among(node.arguments);
    const given = isLibraryCall(graph, node) ? among(node.arguments) : undefined;
    if (given === true || (given === false && isClassInstance(checker, checker.getTypeAtLocation(node))))
      return given;
    const isGiven = stepsTo(origin).some((each) => each.path.length === 0);
    if (isGiven) return isWanted(graph, node, wanted);
    return !isFunctionLiteral(node) &&
      stepsTo(origin)
        .filter((each) => isValue(each.node))
        .every(mayHaveIt)
      ? undefined
      : false;
  };
  return anyOf(originsOf(graph, options, path, { stopsAt }).ends.map(answerAt));
}

export function receiverAt({ node }: RequiredUse): ts.Expression | undefined {
  return isInvocation(node) ? receiverOf(node) : undefined;
}

const { MethodDeclaration, PropertyAssignment, ShorthandPropertyAssignment } = ts.SyntaxKind;

const membersByKey = listedAs(
  "keys",
  memoize((file: ts.SourceFile) =>
    groupBy(
      nodesOfKind(file, MethodDeclaration, PropertyAssignment, ShorthandPropertyAssignment),
      ({ name }) => keyOf(name),
    ),
  ),
);

/** The literals that set an option of the packages: in one file, or else in the whole project. */
export function literalsSetting(
  graph: Graph,
  key: string,
  packages: Packages,
  only?: ts.SourceFile,
): ts.ObjectLiteralExpression[] {
  return (only ? [only] : filesListing(graph.program, projectFilesOf, membersByKey, key))
    .flatMap((file) => membersByKey(file).get(key) ?? [])
    .flatMap(({ parent }) => (ts.isObjectLiteralExpression(parent) ? parent : []))
    .filter((literal) => isOptionOf(graph, literal, key, packages));
}

const settingsFound = memoize<Graph, Map<Condition, Answer>>(() => new Map());

/** An option that holds for the whole project, wherever it is set. */
export function isSetAnywhere(
  graph: Graph,
  condition: Extract<Condition, { sets: unknown }>,
  packages: Packages,
): Answer {
  const answersFor = (dotted: string): Answer[] => {
    const [first = "", ...others] = dotted.split(".");
    return literalsSetting(graph, first, packages).map((literal) =>
      hasOptionAt(graph, literal, [first, ...others].map(property), { ...condition, packages }),
    );
  };
  return remember(settingsFound(graph), condition, () => anyOf(toList(condition.sets).flatMap(answersFor)));
}

/** An option in the call's own arguments, or in those that made its receiver. If that is not visible, the file has to tell. */
export function hasOption(
  { graph, program, checker }: Context,
  use: RequiredUse,
  condition: Extract<Condition, { option: unknown }>,
  packages: Packages,
): Answer {
  const { option, of } = condition;
  const { node } = use;
  const subject = receiverAt(use) ?? (ts.isCallExpression(node) ? node.expression : undefined);
  const { calls, identity } = subject ? callChainOf(graph, subject) : { calls: [], identity: node };
  // The options of one route say nothing of another on the same server.
  const ownerTextOf = (call: Invocation): string => (receiverOf(call) ?? calleeOf(call)).getText();
  const made = [...(isInvocation(node) ? [node] : []), ...calls];
  const isOfSibling = (literal: ts.ObjectLiteralExpression): boolean => {
    const taker = callTaking(literal);
    return taker !== undefined && made.map(ownerTextOf).includes(ownerTextOf(taker));
  };
  const registrations = identity ? [] : registrationsOf(graph, node);
  const named = (identity && calls.length > 0 ? [] : toList(of))
    .flatMap((name) => invocationsNamed(program, name))
    .filter((call) => resolvesTo(checker, calleeOf(call), packages));
  return anyOf(
    toList(option).flatMap((dotted) => {
      const keys = dotted.split(".");
      const elsewhere = identity ? [] : literalsSetting(graph, keys[0] ?? "", packages, node.getSourceFile());
      return [
        ...[...made, ...registrations, ...named].flatMap(argumentsOf),
        ...elsewhere.filter((each) => !isOfSibling(each)),
      ].map((each) => hasOptionAt(graph, each, keys.map(property), { ...condition, packages }));
    }),
  );
}
