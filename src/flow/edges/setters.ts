// From an assignment to the parameter of the setter that it runs.

import { createRecursion } from "../../budget.js";
import { distinct, memoize, remember, toList } from "../../collections.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { type Access, accessOn, isAccess, lastNameOf } from "../../compiler/syntax/expressions.js";
import { isWritten } from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";
import { accessesOf, membersNamedBy } from "../definitions.js";
import { frameAround } from "../frames.js";
import {
  type Edge,
  edge,
  type EdgeKind,
  type Frame,
  type Graph,
  OUTSIDE,
  type Place,
  placeOf,
} from "../graph.js";
import { framesBuilding, instanceAround } from "../instances.js";
import { originsOf, usesOf } from "../query.js";
import { setterRunBy } from "../writes.js";
import { instancesOf } from "./members.js";

// An object may be assigned to its own setter, or come out of what that has stored. Each of the two searches then
// starts the other, so their answers are kept.
const [receiving, assigning] = [createRecursion(), createRecursion()];
const receivers = memoize((_: Graph) =>
  memoize((_: Access) => new Map<Frame | undefined, (Frame | undefined)[]>()),
);
const assignments = memoize((_: Graph) => memoize((_: ts.Node) => new Map<Frame | undefined, Edge[]>()));

/** The frames in which the setter's object was made. */
function framesOfReceiver(graph: Graph, access: Access, frame: Frame | undefined): (Frame | undefined)[] {
  if (membersNamedBy(access).length > 0) return [frame];
  const find = (): (Frame | undefined)[] =>
    distinct(
      originsOf(graph, access.expression, [], { frame, changes: false }).ends.map((end) =>
        ts.isNewExpression(end.node) ? framesBuilding(graph, end.node, end.frame)[0] : end.frame,
      ),
    );
  const known = receivers(graph)(access);
  return known.get(frame) ?? receiving(access, [undefined], () => remember(known, frame, find));
}

/** The objects that have a setter, where they are made. */
function objectsWith(setter: ts.SetAccessorDeclaration, frame: Frame | undefined): Place[] {
  const [{ parent }, [built] = []] = [setter, instanceAround(setter, frame)];
  if (built) return [placeOf(built.call, [], built.outer)];
  const made = ts.isClassLike(parent) ? instancesOf(parent).made : [parent];
  return made.map((node) => placeOf(node, [], frameAround(node, frame)));
}

/** The targets of the assignments that run a setter. */
function targetsRunning(graph: Graph, setter: ts.SetAccessorDeclaration, frame: Frame | undefined): Place[] {
  const name = nameOf(setter) ?? "";
  const inClass = ts.isClassLike(setter.parent) ? accessesOf(setter.parent, name) : [];
  const targets = [
    ...inClass
      .filter((each) => membersNamedBy(each).includes(setter))
      .map((each) => placeOf(each, [], frameAround(each, frame))),
    ...objectsWith(setter, frame)
      .flatMap((object) => usesOf(graph, object.node, [], { frame: object.frame }).values)
      .flatMap((use) =>
        toList(use.path.length === 0 && ts.isExpression(use.node) ? accessOn(use.node) : undefined)
          .filter((access) => lastNameOf(access) === name)
          .map((access) => placeOf(access, [], use.frame)),
      ),
  ];
  return targets.filter((each) => isWritten(each.node));
}

export const SETTERS: EdgeKind = {
  into(graph, { node, frame }): Edge[] {
    const { parent: setter } = node;
    if (!ts.isParameter(node) || !ts.isSetAccessor(setter)) return [];
    const find = (): Edge[] =>
      targetsRunning(graph, setter, frame).map((each) => edge(each, node, { kind: "call" }));
    const known = assignments(graph)(setter);
    return (
      known.get(frame) ??
      assigning(setter, [edge(OUTSIDE, node, { kind: "call" })], () => remember(known, frame, find))
    );
  },

  outOf(graph, { node, frame }): Edge[] {
    if (!isAccess(node) || !isWritten(node)) return [];
    return toList(setterRunBy(graph, node)?.parameters[0]).flatMap((parameter) =>
      framesOfReceiver(graph, node, frame).map((made) =>
        edge(node, placeOf(parameter, [], frameAround(parameter, made)), { kind: "call" }),
      ),
    );
  },
};
