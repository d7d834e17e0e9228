// From what is written into an object to the reads of the variables that hold it.

import { distinct, toList } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { isAccess, isLogicalAssignment } from "../../compiler/syntax/expressions.js";
import { enclosingFunction } from "../../compiler/syntax/functions.js";
import { invocationAround } from "../../compiler/syntax/invocations.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { inheritedFieldOf, localVariableOf, referencesOf, type Variable } from "../definitions.js";
import { calledFrom } from "../frames.js";
import {
  edge,
  type Edge,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
  type Reach,
} from "../graph.js";
import { isWhole } from "../paths.js";
import { originsOf } from "../query.js";
import { type Change, changesOf } from "../summaries.js";
import { type Write, writesBy, writeTo } from "../writes.js";
import { byKey } from "./parameter-keys.js";
import { isExported, isRead, isSeen, readsOf, variableReadBy } from "./reads.js";

export function changeEdge(
  graph: Graph,
  variable: Variable,
  change: Change,
  read: ts.Node,
  frame?: Frame,
  { nullish }: Reach = {},
): Edge[] {
  const { source, path } = change;
  if (source === undefined || !isRead(read)) return [];
  const drops = (rest: Path): boolean =>
    (source === "unseen" && isWhole(rest)) ||
    !isSeen(graph, variable, change, { node: read, frame }, [...path, ...rest], nullish);
  const to = placeOf(read, path);
  if (source === "unseen") return [edge(OUTSIDE, to, { kind: "change", drops })];
  return (drops([]) ? [undefined] : change.frames()).map((inner) =>
    edge({ ...source, frame: inner && calledFrom(frame, inner) }, to, { kind: "change", drops }),
  );
}

const isHandedOut = (owner: ts.ClassDeclaration): boolean =>
  isExported(owner) ||
  referencesOf(owner).some(({ parent }) => !isAccess(parent) && !ts.isNewExpression(parent));

/** Code that is not searched may write into an exported object, and to a static field of a class that it can reach. */
export function changesElsewhere(variable: Variable, read: ts.Node): Edge[] {
  const { Static, NonPublicAccessibilityModifier, Readonly } = ts.ModifierFlags;
  const isShared =
    hasModifier(variable, Static) &&
    !hasModifier(variable, NonPublicAccessibilityModifier) &&
    !nameOf(variable)?.startsWith("#") &&
    !(ts.isClassDeclaration(variable.parent) && !isHandedOut(variable.parent));
  const isLater = enclosingFunction(read) !== undefined || read.getSourceFile() !== variable.getSourceFile();
  const isFixed = !isShared || hasModifier(variable, Readonly);
  return isShared || (isLater && isExported(variable))
    ? [edge(OUTSIDE, read, { kind: "change", drops: (path) => isFixed && isWhole(path) })]
    : [];
}

/** The writes that put a node's value into an object. */
export function writesOf(graph: Graph, node: ts.Node): Write[] {
  const target = isLogicalAssignment(node.parent) && node.parent.right === node ? node.parent.left : node;
  const call = invocationAround(node);
  const writes =
    isAccess(target) &&
    isWritten(target) &&
    !localVariableOf(target) &&
    !inheritedFieldOf(graph.checker, target)
      ? [writeTo(graph, target)]
      : call
        ? writesBy(graph, call)
        : [];
  return writes.filter(({ source }) => typeof source === "object" && source.node === node);
}

/** A write is a change of each variable that its target was read from. If the target has other owners, they see it too. */
export function edgesOfWrite(graph: Graph, write: Write, { node, frame }: Place, { callers }: Reach): Edge[] {
  const target = originsOf(graph, write.target, [], { frame, callers, changes: false });
  const variables = distinct(target.values.flatMap((value) => toList(variableReadBy(graph, value.node))));
  const edges = variables.flatMap((variable) =>
    changesOf(graph, variable)
      .filter(
        (change) =>
          change.write.at === write.at && typeof change.source === "object" && change.source.node === node,
      )
      .flatMap((change) =>
        readsOf(graph, variable)
          .flatMap((read) => changeEdge(graph, variable, change, read))
          .flatMap((each) =>
            frame
              ? byKey(graph, change, { ...each, from: each.from && { ...each.from, frame } }, frame, {})
              : each,
          ),
      ),
  );
  const isShared =
    variables.some(isExported) || target.ends.some((end) => end.escapes || ts.isCallExpression(end.node));
  return isShared && typeof write.source === "object"
    ? [...edges, edge(write.source, OUTSIDE, { kind: "change" })]
    : edges;
}
