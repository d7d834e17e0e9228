// Reads of members, and what the members of a class hold.

import { memoize, toList } from "../../collections.js";
import { property } from "../../compiler/paths.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { type Access, accessOn, isAccess } from "../../compiler/syntax/expressions.js";
import { functionReturning, hasBody, returnedBy } from "../../compiler/syntax/functions.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { calleesOf } from "../calls.js";
import {
  accessesIn,
  isField,
  localVariableOf,
  membersNamedBy,
  membersOf,
  referencesOf,
  variableOf,
} from "../definitions.js";
import { frameAround } from "../frames.js";
import { type Edge, edge, type EdgeKind, type Frame, type Graph, OUTSIDE, placeOf } from "../graph.js";
import { stepOfAccess, stepOfName } from "../keys.js";
import { memberOf } from "../paths.js";
import { isRead } from "./variables.js";

export const isPublic = (member: ts.Declaration): boolean =>
  !hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier) && !nameOf(member)?.startsWith("#");

/** The nodes that hold a member's value. A field's name stands for all that is put into it. */
function valuesOf(member: ts.Node): ts.Node[] {
  if (isField(member)) return [member.name];
  if (ts.isGetAccessor(member) && hasBody(member)) return returnedBy(member);
  return ts.isMethodDeclaration(member) && hasBody(member) ? [member] : [];
}

/** The member whose value a node is. */
function memberHolding(node: ts.Node): ts.Declaration | undefined {
  const member = functionReturning(node) ?? (ts.isMethodDeclaration(node) ? node : node.parent);
  return valuesOf(member).includes(node) ? (member as ts.Declaration) : undefined;
}

/** A member of a module is a variable. One of the class around the access is read from its declaration. */
function edgesOfAccess(graph: Graph, access: Access, frame?: Frame): Edge[] {
  if (!isRead(access)) return [];
  const values = membersNamedBy(access)
    .filter((member) => !isField(member))
    .flatMap(valuesOf);
  if (values.length > 0) return values.map((value) => edge(value, access));
  const isOfModule =
    variableOf(graph, access) !== undefined &&
    (!localVariableOf(access) || ts.isIdentifier(access.expression));
  return isOfModule ? [] : [edge(placeOf(access.expression, [stepOfAccess(graph, access, frame)]), access)];
}

/** An instance has its class's members, as they are after the call of its constructor. */
function instanceEdge(
  member: ts.Declaration,
  value: ts.Node,
  instance: ts.Node,
  frame: Frame | undefined,
  outer: Frame | undefined,
): Edge {
  return edge(placeOf(value, [], frame), placeOf(instance, [property(nameOf(member) ?? "")], outer), {
    kind: "return",
  });
}

function edgesOfInstance(
  graph: Graph,
  instance: ts.NewExpression,
  name: string | undefined,
  outer: Frame | undefined,
): Edge[] {
  const owner = variableOf(graph, instance.expression);
  const members =
    owner && ts.isClassLike(owner) && name !== undefined ? toList(membersOf(owner).get(name)) : [];
  return members.flatMap((member) =>
    valuesOf(member).map((value) =>
      instanceEdge(member, value, instance, calleesOf(graph, instance, outer).frames[0], outer),
    ),
  );
}

/** The `new` expressions of a class in its own file, and whether there may be other instances or other ways to reach them. */
const instancesOf = memoize(
  (owner: ts.ClassLikeDeclaration): { made: ts.NewExpression[]; isOpen: boolean } => {
    const uses = ts.isClassDeclaration(owner) ? referencesOf(owner).map(({ parent }) => parent) : [owner];
    const handsOutThis = (node: ts.Node): boolean =>
      node.kind === ts.SyntaxKind.ThisKeyword && membersNamedBy(node.parent).length === 0;
    const made = uses.filter(ts.isNewExpression);
    return {
      made,
      isOpen:
        made.length < uses.length ||
        hasModifier(owner, ts.ModifierFlags.Export) ||
        owner.heritageClauses !== undefined ||
        hasDescendant(owner, handsOutThis),
    };
  },
);

function edgesOfMember(
  graph: Graph,
  member: ts.Declaration,
  value: ts.Node,
  frame: Frame | undefined,
): Edge[] {
  const owner = ts.isParameter(member) ? member.parent.parent : member.parent;
  if (!ts.isClassLike(owner)) return [];
  const accesses = toList(accessesIn(owner).get(nameOf(member) ?? ""));
  const own = isField(member) ? [] : accesses.flatMap((access) => edgesOfAccess(graph, access));
  const isOnlyOwn = accesses.every((access) => membersNamedBy(access).length > 0);
  if (!isPublic(member) && !hasModifier(member, ts.ModifierFlags.Protected) && isOnlyOwn) return own;
  const { made, isOpen } = instancesOf(owner);
  const constructed =
    frame && ts.isNewExpression(frame.call)
      ? [instanceEdge(member, value, frame.call, frame, frame.outer)]
      : made.map((instance) =>
          instanceEdge(member, value, instance, undefined, frameAround(instance, frame)),
        );
  return [
    ...own,
    ...constructed,
    ...(isOpen || !isOnlyOwn || made.length === 0 ? [edge(value, OUTSIDE, { kind: "export" })] : []),
  ];
}

/** A literal has what its getters return. */
function edgesOfGetters(graph: Graph, literal: ts.ObjectLiteralExpression): Edge[] {
  return literal.properties
    .filter(ts.isGetAccessor)
    .flatMap((getter) =>
      valuesOf(getter).map((value) => edge(value, placeOf(literal, [stepOfName(graph, getter.name)]))),
    );
}

export const MEMBERS: EdgeKind = {
  into(graph, { node, path, frame }) {
    if (ts.isNewExpression(node)) return edgesOfInstance(graph, node, memberOf(path), frame);
    if (ts.isObjectLiteralExpression(node)) return edgesOfGetters(graph, node);
    return isAccess(node) ? edgesOfAccess(graph, node, frame) : [];
  },

  outOf(graph, { node, frame }) {
    const [access, member] = [ts.isExpression(node) ? accessOn(node) : undefined, memberHolding(node)];
    if (member && ts.isObjectLiteralExpression(member.parent)) return edgesOfGetters(graph, member.parent);
    if (member) return edgesOfMember(graph, member, node, frame);
    return access?.expression === node ? edgesOfAccess(graph, access, frame) : [];
  },
};
