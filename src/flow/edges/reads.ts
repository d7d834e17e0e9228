// Where a variable is read, and which of its definitions and changes each read can see.

import { memoize, remember } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { isAccess, isLogicalAssignment, lastNameOf } from "../../compiler/syntax/expressions.js";
import { operationsIn } from "../../compiler/syntax/outline.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import {
  assignmentOf,
  type Definition,
  definitionsOf,
  importedReferencesOf,
  inheritedReferencesOf,
  isField,
  referencesOf,
  type Variable,
  variableOf,
} from "../definitions.js";
import type { Graph, Place } from "../graph.js";
import { isOfSameInstance } from "../instances.js";
import { idOf } from "../paths.js";
import { Timeline } from "../reaching.js";
import { type Change, changesOf } from "../summaries.js";
import { covers } from "../writes.js";
import { type Merge, mergesInto } from "./merged-fields.js";

/** Whether an expression gives the value that is there: a target does only in `a ??= b` and its like. */
export const isRead = (node: ts.Node): boolean => !isWritten(node) || isLogicalAssignment(node.parent);

/** The field whose name this is stands for its reads from outside the class. */
export function variableReadBy(graph: Graph, node: ts.Node): Variable | undefined {
  const { parent } = node;
  if (isField(parent) && parent.name === node) return parent;
  return ts.isIdentifier(node) || isAccess(node) ? variableOf(graph, node) : undefined;
}

export const isExported = (variable: Variable): boolean =>
  ts.isExportAssignment(variable) || hasModifier(variable, ts.ModifierFlags.Export);

const reads = memoize<Graph, Map<Variable, ts.Node[]>>(() => new Map());

export function readsOf(graph: Graph, variable: Variable): readonly ts.Node[] {
  return remember(reads(graph), variable, () => [
    ...referencesOf(variable),
    ...(isExported(variable)
      ? importedReferencesOf(graph, variable)
      : inheritedReferencesOf(graph, variable)),
  ]);
}

const definitions = memoize<Graph, Map<Variable, readonly (Definition | Merge)[]>>(() => new Map());

/** The assignments to a member of a namespace, as in `Cache.last = value`. */
function assignmentsFromOutside(graph: Graph, variable: Variable): Definition[] {
  return operationsIn(variable.getSourceFile(), [ts.SyntaxKind.EqualsToken])
    .filter(
      ({ left }) =>
        isAccess(left) && lastNameOf(left) === nameOf(variable) && variableOf(graph, left) === variable,
    )
    .map((at) => ({ node: at.left, at }));
}

/** A subclass may assign a field too, and so may `Object.assign`. */
export function allDefinitionsOf(graph: Graph, variable: Variable): readonly (Definition | Merge)[] {
  if (ts.isVariableDeclaration(variable) && ts.isModuleBlock(variable.parent.parent.parent))
    return remember(definitions(graph), variable, () => [
      ...definitionsOf(variable),
      ...assignmentsFromOutside(graph, variable),
    ]);
  if (!isField(variable)) return definitionsOf(variable);
  return remember(definitions(graph), variable, () => [
    ...definitionsOf(variable),
    ...inheritedReferencesOf(graph, variable)
      .filter(isWritten)
      .map((node) => ({ node, at: assignmentOf(node) })),
    ...mergesInto(graph, variable),
  ]);
}

type Seen = (read: ts.Node) => ReadonlySet<Definition | Change>;

const timelines = memoize<Graph, Map<Variable, Map<string, Seen>>>(() => new Map());

/** Whether a read may see a definition or a change at a path. Without a path, only an assignment hides what came before. */
export function isSeen(
  graph: Graph,
  variable: Variable,
  event: Definition | Change,
  { node: read, frame }: Pick<Place, "node" | "frame">,
  path?: Path,
  nullish = false,
): boolean {
  const known = remember(timelines(graph), variable, () => new Map<string, Seen>());
  const seenBy = remember(known, path ? `${String(nullish)} ${idOf(path)}` : "", () => {
    const changes = path ? changesOf(graph, variable) : [];
    const hiding = changes.flatMap((each, index) =>
      path && (nullish || !each.isIfMissing) && covers(each, path) ? index : [],
    );
    // Most paths are covered by the same changes, or by none.
    return remember(known, `${String(changes.length)} changes: ${hiding.join()}`, () => {
      const hidingChanges = new Set(hiding.map((index) => changes[index]));
      const timeline = new Timeline(
        graph.checker,
        variable,
        [...allDefinitionsOf(graph, variable), ...changes],
        (each) => ("node" in each ? !("isOptional" in each && each.isOptional) : hidingChanges.has(each)),
      );
      return memoize((node: ts.Node) => timeline.seenBy(node));
    });
  });
  return (
    seenBy(read).has(event) &&
    (!isField(variable) || isOfSameInstance(graph, variable, event.at, read, frame))
  );
}
