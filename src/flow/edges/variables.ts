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
  assignmentOf,
  type Definition,
  definitionsOf,
  importedReferencesOf,
  inheritedFieldOf,
  inheritedReferencesOf,
  isField,
  isVariable,
  localVariableOf,
  referencesOf,
  type Variable,
  variableOf,
} from "../definitions.js";
import { calledFrom, classBuiltIn } from "../frames.js";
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
import { isOfSameInstance } from "../instances.js";
import { idOf, isWhole, nameIn, pathAfter } from "../paths.js";
import { originsOf } from "../query.js";
import { Timeline } from "../reaching.js";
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

const reads = memoize<Graph, Map<Variable, ts.Node[]>>(() => new Map());

export function readsOf(graph: Graph, variable: Variable): readonly ts.Node[] {
  return remember(reads(graph), variable, () => [
    ...referencesOf(variable),
    ...(isExported(variable)
      ? importedReferencesOf(graph, variable)
      : inheritedReferencesOf(graph, variable)),
  ]);
}

const definitions = memoize<Graph, Map<Variable, readonly Definition[]>>(() => new Map());

/** A subclass may assign a field too. */
function allDefinitionsOf(graph: Graph, variable: Variable): readonly Definition[] {
  if (!isField(variable)) return definitionsOf(variable);
  return remember(definitions(graph), variable, () => [
    ...definitionsOf(variable),
    ...inheritedReferencesOf(graph, variable)
      .filter(isWritten)
      .map((node) => ({ node, at: assignmentOf(node) })),
  ]);
}

const covers = ({ path: start, replaces }: Change, path: Path): boolean =>
  replaces &&
  pathAfter(path, start) !== undefined &&
  start.every(
    (step, index) =>
      nameIn(step) === undefined ||
      nameIn(path.filter(({ kind }) => kind !== "awaited")[index]) !== undefined,
  );

type Seen = (read: ts.Node) => ReadonlySet<Definition | Change>;

const timelines = memoize<Graph, Map<Variable, Map<string, Seen>>>(() => new Map());

/** Whether a read may see a definition or a change at a path. Without a path, only an assignment hides what came before. */
function isSeen(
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
        (each) => "node" in each || hidingChanges.has(each),
      );
      return memoize((node: ts.Node) => timeline.seenBy(node));
    });
  });
  return (
    seenBy(read).has(event) &&
    (!isField(variable) || isOfSameInstance(graph, variable, event.at, read, frame))
  );
}

function definitionEdge(
  graph: Graph,
  variable: Variable,
  definition: Definition,
  read: ts.Node,
  frame: Frame | undefined,
  { changes = true, nullish }: Reach,
): Edge[] {
  const isAppended = isBinary(read.parent, "+=") && read.parent.left === read;
  if (!(isRead(read) || isAppended) || !isSeen(graph, variable, definition, { node: read, frame })) return [];
  const drops = (path: Path): boolean =>
    changes && !isWhole(path) && !isSeen(graph, variable, definition, { node: read, frame }, path, nullish);
  return [edge(definition.node, read, { kind: isAppended ? "text" : "variable", drops })];
}

function changeEdge(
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
function changesElsewhere(variable: Variable, read: ts.Node): Edge[] {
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
function writesOf(graph: Graph, node: ts.Node): Write[] {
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

const storing = createRecursion();

/** A write is a change of each variable that its target was read from. If the target has other owners, they see it too. */
function edgesOfWrite(graph: Graph, write: Write, { node, frame }: Place, { callers }: Reach): Edge[] {
  const target = originsOf(graph, write.target, [], { frame, callers, changes: false });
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
    const isAtPath = (change: Change): boolean =>
      (pathAfter(path, change.path) ?? (reach.parts ? pathAfter(change.path, path, true) : undefined)) !==
      undefined;
    const seesChanges = reach.changes !== false && (reach.parts === true || !isWhole(path));
    return [
      ...allDefinitionsOf(graph, variable).flatMap((each) =>
        definitionEdge(graph, variable, each, node, frame, reach),
      ),
      ...(seesChanges ? changesOf(graph, variable).filter(isAtPath) : []).flatMap((each) =>
        changeEdge(graph, variable, each, node, frame, reach),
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
