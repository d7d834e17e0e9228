// From what is put into a variable to the reads that can see it.

import { createRecursion } from "../../budget.js";
import { distinct, memoize, remember, toList } from "../../collections.js";
import type { Path } from "../../compiler/paths.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { isAccess, isBinary, isLogicalAssignment } from "../../compiler/syntax/expressions.js";
import { enclosingFunction } from "../../compiler/syntax/functions.js";
import { invocationAround } from "../../compiler/syntax/invocations.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { firstDeclarationOf, isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import {
  type Definition,
  definitionsOf,
  eventsReaching,
  importedReferencesOf,
  isField,
  isVariable,
  localVariableOf,
  referencesOf,
  type Variable,
  variableOf,
} from "../definitions.js";
import { calledFrom } from "../frames.js";
import {
  type Edge,
  edge,
  type EdgeKind,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
  type Reach,
} from "../graph.js";
import { idOf, isWhole, nameIn, pathAfter } from "../paths.js";
import { originsOf } from "../query.js";
import { type Change, changesOf } from "../summaries.js";
import { type Write, writesBy, writeTo } from "../writes.js";

/** Whether an expression gives the value that is there: a target does only in `a ??= b` and its like. */
export const isRead = (node: ts.Node): boolean => !isWritten(node) || isLogicalAssignment(node.parent);

/** The field whose name this is stands for its reads from outside the class. */
function variableReadBy(graph: Graph, node: ts.Node): Variable | undefined {
  const { parent } = node;
  if (isField(parent) && parent.name === node) return parent;
  return ts.isIdentifier(node) || isAccess(node) ? variableOf(graph, node) : undefined;
}

const isExported = (variable: Variable): boolean =>
  ts.isExportAssignment(variable) || hasModifier(variable, ts.ModifierFlags.Export);

const imported = memoize<Graph, Map<Variable, ts.Node[]>>(() => new Map());

function readsOf(graph: Graph, variable: Variable): readonly ts.Node[] {
  const own = referencesOf(variable);
  return isExported(variable)
    ? [...own, ...remember(imported(graph), variable, () => importedReferencesOf(graph, variable))]
    : own;
}

const covers = ({ path: start, replaces }: Change, path: Path): boolean =>
  replaces &&
  pathAfter(path, start) !== undefined &&
  start.every(
    (step, index) =>
      nameIn(step) === undefined ||
      nameIn(path.filter(({ kind }) => kind !== "awaited")[index]) !== undefined,
  );

const reaching = memoize<Graph, Map<ts.Node, Map<string, Set<Definition | Change>>>>(() => new Map());

/** The definitions and changes that a read may see at a path. Without a path, only an assignment hides what came before. */
function eventsSeen(graph: Graph, variable: Variable, read: ts.Node, path?: Path): Set<Definition | Change> {
  const known = remember(reaching(graph), read, () => new Map<string, Set<Definition | Change>>());
  const hides = (event: Definition | Change): boolean =>
    "node" in event || (path !== undefined && covers(event, path));
  return remember(known, path ? `at ${idOf(path)}` : "", () =>
    eventsReaching(
      graph,
      variable,
      read,
      [...definitionsOf(variable), ...(path ? changesOf(graph, variable) : [])],
      hides,
    ),
  );
}

function definitionEdge(
  graph: Graph,
  variable: Variable,
  definition: Definition,
  read: ts.Node,
  { changes = true }: Reach,
): Edge[] {
  const isAppended = isBinary(read.parent, "+=") && read.parent.left === read;
  if (!(isRead(read) || isAppended) || !eventsSeen(graph, variable, read).has(definition)) return [];
  const drops = (path: Path): boolean =>
    changes && !isWhole(path) && !eventsSeen(graph, variable, read, path).has(definition);
  return [edge(definition.node, read, { kind: isAppended ? "text" : "variable", drops })];
}

function changeEdge(graph: Graph, variable: Variable, change: Change, read: ts.Node, frame?: Frame): Edge[] {
  const { source, path } = change;
  if (source === undefined || !isRead(read)) return [];
  const drops = (rest: Path): boolean =>
    (source === "unseen" && isWhole(rest)) ||
    !eventsSeen(graph, variable, read, [...path, ...rest]).has(change);
  const from =
    source === "unseen" ? OUTSIDE : { ...source, frame: source.frame && calledFrom(frame, source.frame) };
  return [edge(from, placeOf(read, path), { kind: "change", drops })];
}

/** Code that is not searched may write into an exported object, and to a static field. */
function changesElsewhere(variable: Variable, read: ts.Node): Edge[] {
  const { Static, NonPublicAccessibilityModifier, Readonly } = ts.ModifierFlags;
  const isShared =
    hasModifier(variable, Static) &&
    !hasModifier(variable, NonPublicAccessibilityModifier) &&
    !nameOf(variable)?.startsWith("#");
  const isLater = enclosingFunction(read) !== undefined || read.getSourceFile() !== variable.getSourceFile();
  const isFixed = !isShared || hasModifier(variable, Readonly);
  return isShared || (isLater && isExported(variable))
    ? [edge(OUTSIDE, read, { kind: "change", drops: (path) => isFixed && isWhole(path) })]
    : [];
}

/** The writes that put a node's value into an object. */
function writesOf(graph: Graph, node: ts.Node): Write[] {
  const target = isLogicalAssignment(node.parent) && node.parent.right === node ? node.parent.left : node;
  const call = invocationAround(node);
  const writes =
    isAccess(target) && isWritten(target) && !localVariableOf(target)
      ? [writeTo(graph, target)]
      : call
        ? writesBy(graph, call)
        : [];
  return writes.filter(({ source }) => typeof source === "object" && source.node === node);
}

const storing = createRecursion();

/** A write is a change of each variable that its target was read from. If the target has other owners, they see it too. */
function edgesOfWrite(graph: Graph, write: Write, { node, frame }: Place): Edge[] {
  const target = originsOf(graph, write.target, [], { frame, changes: false });
  const variables = distinct(target.values.flatMap((value) => toList(variableReadBy(graph, value.node))));
  const edges = variables.flatMap((variable) =>
    changesOf(graph, variable)
      .filter(
        (change) =>
          change.write.at === write.at && typeof change.source === "object" && change.source.node === node,
      )
      .flatMap((change) =>
        readsOf(graph, variable).flatMap((read) => changeEdge(graph, variable, change, read)),
      ),
  );
  const isShared =
    variables.some(isExported) || target.ends.some((end) => end.escapes || ts.isCallExpression(end.node));
  return isShared && typeof write.source === "object"
    ? [...edges, edge(write.source, OUTSIDE, { kind: "change" })]
    : edges;
}

export const VARIABLES: EdgeKind = {
  into(graph, { node, path, frame }, reach) {
    const variable = variableReadBy(graph, node);
    if (!variable)
      return ts.isIdentifier(node) && isRead(node) && !isNullishLiteral(node) ? [edge(OUTSIDE, node)] : [];
    const seesChanges = reach.changes !== false && (reach.parts === true || !isWhole(path));
    return [
      ...definitionsOf(variable).flatMap((each) => definitionEdge(graph, variable, each, node, reach)),
      ...(seesChanges ? changesOf(graph, variable) : []).flatMap((each) =>
        changeEdge(graph, variable, each, node, frame),
      ),
      ...(reach.changes === false ? [] : changesElsewhere(variable, node)),
    ];
  },

  outOf(graph, place, reach) {
    const { node } = place;
    if (ts.isExportSpecifier(node.parent)) return [edge(node, OUTSIDE, { kind: "export" })];
    const variable = isVariable(node)
      ? firstDeclarationOf(node)
      : isWritten(node)
        ? localVariableOf(node)
        : undefined;
    const definition = variable && definitionsOf(variable).find((each) => each.node === node);
    if (variable && definition)
      return [
        ...readsOf(graph, variable).flatMap((read) =>
          definitionEdge(graph, variable, definition, read, reach),
        ),
        ...(isExported(variable) ? [edge(node, OUTSIDE, { kind: "export" })] : []),
      ];
    if (ts.isIdentifier(node) && isWritten(node)) return [edge(node, OUTSIDE)];
    return reach.changes === false
      ? []
      : storing(node, [], () => writesOf(graph, node).flatMap((write) => edgesOfWrite(graph, write, place)));
  },
};
