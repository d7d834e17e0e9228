import { createRecursion } from "../budget.js";
import { toList } from "../collections.js";
import { invocationsNamed } from "../compiler/mentions.js";
import { type Path, property, typesAt } from "../compiler/paths.js";
import { callTaking, keyOf } from "../compiler/syntax/expressions.js";
import { isFunctionLiteral } from "../compiler/syntax/functions.js";
import {
  argumentsOf,
  calleeOf,
  type Invocation,
  isInvocation,
  receiverOf,
} from "../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Graph } from "../flow/graph.js";
import { type End, originsOf, stepsTo, type Value } from "../flow/query.js";
import { isUnassigned } from "../flow/questions/contents.js";
import { callChainOf, registrationsOf } from "../flow/questions/receivers.js";
import { isValue } from "../flow/questions/values.js";
import type { RequiredUse } from "./model.js";
import type { Condition } from "./settings.js";

/** `undefined` stands for what cannot be told, which lifts a policy whether it is asked by `when` or by `unless`. */
export type Answer = boolean | undefined;

const following = createRecursion();

const anyOf = (answers: readonly Answer[]): Answer =>
  answers.includes(true) || (answers.includes(undefined) ? undefined : false);

type OptionCondition = Extract<Condition, { option: unknown }>;

/** Whether the value of an option is one that a condition asks for. */
function isWanted(value: ts.Node, { is, isNot, anyValue = false }: OptionCondition): Answer {
  if ((is ?? isNot) === undefined)
    return (
      anyValue ||
      (value.kind !== ts.SyntaxKind.FalseKeyword && !(ts.isExpression(value) && isNullishLiteral(value)))
    );
  if (!ts.isStringLiteralLike(value)) return undefined;
  return isNot === undefined ? value.text === is : !value.text.startsWith(isNot);
}

/** Whether some options have a value at a path. If their origin cannot be seen, their types tell whether they may. */
function hasOptionAt(graph: Graph, options: ts.Node, path: Path, condition: OptionCondition): Answer {
  const { checker } = graph;
  const stopsAt = ({ node }: Value): boolean =>
    ts.isCallOrNewExpression(node) || ts.isArrayLiteralExpression(node);
  const mayHaveIt = ({ node, path: rest }: Value): boolean =>
    typesAt(
      checker,
      checker.getTypeAtLocation(node),
      rest.slice(0, Math.max(1, rest.length - path.length + 1)),
    ).length > 0;
  const answerAt = (origin: End): Answer => {
    const { node, path: rest, exit } = origin;
    if (exit?.kind === "change" || isUnassigned(origin)) return false;
    if (rest.length === 0) return isWanted(node, condition);
    // The options of what is made for an option count as its own, as in `stores: [new Keyv({ serialize })]`.
    const inner = ts.isArrayLiteralExpression(node)
      ? node.elements
      : ts.isNewExpression(node)
        ? (node.arguments ?? [])
        : undefined;
    if (inner)
      return following(node, false, () =>
        anyOf(inner.map((each) => hasOptionAt(graph, each, rest, condition))),
      );
    const isGiven = stepsTo(origin).some((each) => each.path.length === 0);
    if (isGiven) return isWanted(node, condition);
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

/** An option in the call's own arguments, or in those that made its receiver. If that is not visible, the file has to tell. */
export function hasOption(context: Context, use: RequiredUse, condition: OptionCondition): Answer {
  const { graph, program } = context;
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
  const literals = identity
    ? []
    : nodesOfKind(
        node.getSourceFile(),
        ts.SyntaxKind.PropertyAssignment,
        ts.SyntaxKind.ShorthandPropertyAssignment,
      );
  const others = identity
    ? []
    : [...registrationsOf(graph, node), ...toList(of).flatMap((name) => invocationsNamed(program, name))];
  return anyOf(
    toList(option).flatMap((dotted) => {
      const keys = dotted.split(".");
      const elsewhere = literals
        .filter(({ name, parent }) => keyOf(name) === keys[0] && !isOfSibling(parent))
        .map(({ parent }) => parent);
      return [...[...made, ...others].flatMap(argumentsOf), ...elsewhere].map((each) =>
        hasOptionAt(graph, each, keys.map(property), condition),
      );
    }),
  );
}
