// The code that changes objects in place.

import { toList } from "../../collections.js";
import { isAccess, isCallOf } from "../../compiler/syntax/expressions.js";
import { argumentsOf, invocationsOf, receiverOf } from "../../compiler/syntax/invocations.js";
import { operationsIn } from "../../compiler/syntax/outline.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { containerOf, eventsBefore } from "../control-flow.js";
import { isCallback, outermostNodeOf } from "../frames.js";
import type { Graph } from "../graph.js";
import { usesOf } from "../query.js";
import { changeAt } from "./values.js";

const { SyntaxKind } = ts;
const ASSIGNMENTS = [
  SyntaxKind.EqualsToken,
  SyntaxKind.PlusEqualsToken,
  SyntaxKind.MinusEqualsToken,
  SyntaxKind.AsteriskEqualsToken,
  SyntaxKind.SlashEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
] as const;

/** A filter: the code of a file that looks like a change, with the object that it would change. `changeAt` tells for sure. */
export function changesIn(
  { models }: Graph,
  file: ts.SourceFile,
): { node: ts.Node; target: ts.Expression }[] {
  const toWrite = (node: ts.Node, written: ts.Node): { node: ts.Node; target: ts.Expression }[] =>
    isAccess(written) ? [{ node, target: written.expression }] : [];
  const isUpdate = (node: ts.Node): node is ts.DeleteExpression | ts.PostfixUnaryExpression =>
    ts.isDeleteExpression(node) || ts.isPostfixUnaryExpression(node);
  const updates = /\bdelete \w|(\.\w+|\])(\+\+|--)/.test(file.text) ? descendants(file, isUpdate) : [];
  return [
    ...invocationsOf(file, "assign", ...models.changingMethods).flatMap((node) =>
      toList(isCallOf(node, "Object.assign") ? argumentsOf(node)[0] : receiverOf(node)).map((target) => ({
        node,
        target,
      })),
    ),
    ...operationsIn(file, ASSIGNMENTS).flatMap((node) => toWrite(node, node.left)),
    ...updates.flatMap((node) => toWrite(node, ts.isDeleteExpression(node) ? node.expression : node.operand)),
  ];
}

/** A change to what one of these reads gives, or to a part of it, that can have run when a node of their function has. */
export function changeBefore(graph: Graph, reads: readonly ts.Node[], moment: ts.Node): ts.Node | undefined {
  const container = containerOf(moment);
  const liftedFrom = (node: ts.Node): ts.Node | undefined => {
    const own = containerOf(node);
    return own === container ? node : isCallback(own) ? liftedFrom(own) : undefined;
  };
  const events = reads
    .flatMap((read) => usesOf(graph, read, [], { parts: true }).values)
    .flatMap((use) => {
      const change = use.path.length === 0 && !use.isCopy ? changeAt(graph, use) : undefined;
      const at = change && liftedFrom(use.frame ? outermostNodeOf(use) : change);
      return at ? { at, change } : [];
    });
  const { reaching } = eventsBefore(graph.checker, moment, events, () => false);
  return events.find((event) => event.at === moment || reaching.has(event))?.change;
}
