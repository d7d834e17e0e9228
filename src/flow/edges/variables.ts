// From what is put into a variable to the reads that can see it.

import { createRecursion } from "../../budget.js";
import type { Path } from "../../compiler/paths.js";
import { isAccess, isBinary } from "../../compiler/syntax/expressions.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { firstDeclarationOf, isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import {
  type Definition,
  inheritedFieldOf,
  isVariable,
  localVariableOf,
  type Variable,
} from "../definitions.js";
import { classBuiltIn } from "../frames.js";
import { edge, type Edge, type EdgeKind, type Frame, type Graph, OUTSIDE, type Reach } from "../graph.js";
import { isBehindSymbol } from "../keys.js";
import { isWhole, nameIn, pathAfter } from "../paths.js";
import { type Change, changesOf } from "../summaries.js";
import { writeTo } from "../writes.js";
import { changeEdge, changesElsewhere, edgesOfWrite, writesOf } from "./changes.js";
import { fieldsFilledBy, type Merge } from "./merged-fields.js";
import { byKey } from "./parameter-keys.js";
import { allDefinitionsOf, isExported, isRead, isSeen, readsOf, variableReadBy } from "./reads.js";

function definitionEdge(
  graph: Graph,
  variable: Variable,
  definition: Definition | Merge,
  read: ts.Node,
  frame: Frame | undefined,
  { changes = true, nullish }: Reach,
): Edge[] {
  const isAppended = isBinary(read.parent, "+=") && read.parent.left === read;
  if (!(isRead(read) || isAppended) || !isSeen(graph, variable, definition, { node: read, frame })) return [];
  const drops = (path: Path): boolean =>
    changes && !isWhole(path) && !isSeen(graph, variable, definition, { node: read, frame }, path, nullish);
  return [
    edge("source" in definition ? definition.source : definition.node, read, {
      kind: isAppended ? "text" : "variable",
      drops,
    }),
  ];
}

const storing = createRecursion();

export const VARIABLES: EdgeKind = {
  into(graph, { node, path, frame }, reach) {
    const variable = variableReadBy(graph, node);
    if (!variable)
      return ts.isIdentifier(node) && isRead(node) && !isNullishLiteral(node) ? [edge(OUTSIDE, node)] : [];
    const isAtPath = (change: Change): boolean =>
      (ts.isCallExpression(change.write.at) || !isBehindSymbol(change.path, path)) &&
      (pathAfter(path, change.path) ?? (reach.parts ? pathAfter(change.path, path, true) : undefined)) !==
        undefined;
    const seesChanges = reach.changes !== false && (reach.parts === true || !isWhole(path));
    return [
      ...allDefinitionsOf(graph, variable).flatMap((each) =>
        definitionEdge(graph, variable, each, node, frame, reach),
      ),
      ...(seesChanges ? changesOf(graph, variable).filter(isAtPath) : []).flatMap((each) =>
        changeEdge(graph, variable, each, node, frame, reach).flatMap((found) =>
          path.some(nameIn) ? byKey(graph, each, found, frame, reach) : found,
        ),
      ),
      ...(reach.changes === false ? [] : changesElsewhere(variable, node)),
    ];
  },

  outOf(graph, place, reach) {
    const { node } = place;
    if (ts.isExportSpecifier(node.parent)) return [edge(node, OUTSIDE, { kind: "export" })];
    const merged = fieldsFilledBy(node).flatMap((field) =>
      allDefinitionsOf(graph, field)
        .filter((each) => each.node === node)
        .flatMap((each) =>
          readsOf(graph, field).flatMap((read) =>
            definitionEdge(graph, field, each, read, place.frame, reach),
          ),
        ),
    );
    if (merged.length > 0) return [...merged, edge(node, OUTSIDE, { kind: "change" })];
    const variable = isVariable(node)
      ? firstDeclarationOf(node)
      : isWritten(node)
        ? (localVariableOf(node) ?? inheritedFieldOf(graph.checker, node))
        : undefined;
    const definition = variable && allDefinitionsOf(graph, variable).find((each) => each.node === node);
    if (variable && definition)
      return [
        ...readsOf(graph, variable).flatMap((read) =>
          definitionEdge(graph, variable, definition, read, place.frame, reach),
        ),
        ...(isExported(variable) ? [edge(node, OUTSIDE, { kind: "export" })] : []),
        // In a call, a method's assignment to a field is also a change of the variable that it is called on.
        ...(isAccess(node) && place.frame && !classBuiltIn(place.frame) && reach.changes !== false
          ? storing(node, [], () => edgesOfWrite(graph, writeTo(graph, node), place, reach)).filter(
              ({ to }) => to,
            )
          : []),
      ];
    if (ts.isIdentifier(node) && isWritten(node)) return [edge(node, OUTSIDE)];
    return reach.changes === false
      ? []
      : storing(node, [], () =>
          writesOf(graph, node).flatMap((write) => edgesOfWrite(graph, write, place, reach)),
        );
  },
};
