// Reads of members, and what the members of a class hold.

import { distinct, memoize, toList } from "../../collections.js";
import { property } from "../../compiler/paths.js";
import { baseClassOf, hasModifier, holderOf, nameOf } from "../../compiler/syntax/declarations.js";
import { type Access, accessOn, isAccess, lastNameOf, uncast } from "../../compiler/syntax/expressions.js";
import { functionReturning, hasBody, returnedBy } from "../../compiler/syntax/functions.js";
import { descendants, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import {
  accessesOf,
  classOfThis,
  isField,
  isVariable,
  memberIn,
  membersNamedBy,
  referencesOf,
  variableOf,
} from "../definitions.js";
import { classBuiltIn, frameAround } from "../frames.js";
import { edge, type Edge, type EdgeKind, type Frame, type Graph, OUTSIDE, placeOf } from "../graph.js";
import { withBases, withSubclasses } from "../inheritance.js";
import { framesBuilding, instanceAround, memberOfThis } from "../instances.js";
import { stepOfAccess, stepOfName } from "../keys.js";
import { memberOf } from "../paths.js";
import { framesOfRead } from "./parameter-keys.js";
import { isRead } from "./reads.js";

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

/** A member of a module is a variable, and so is a field. Any other member of the class around the access is read from its declaration. */
function edgesOfAccess(graph: Graph, access: Access, frame?: Frame): Edge[] {
  if (!isRead(access)) return [];
  const receiver = uncast(access.expression);
  const isOnThis = classOfThis(receiver) !== undefined;
  const variable = variableOf(graph, access);
  const members = isOnThis
    ? memberOfThis(graph, receiver, lastNameOf(access) ?? "", frame)
    : membersNamedBy(access);
  const values = members.filter((member) => member !== variable).flatMap(valuesOf);
  if (values.length > 0) return values.map((value) => edge(value, access));
  return variable && !isOnThis
    ? []
    : [edge(placeOf(access.expression, [stepOfAccess(graph, access, frame)]), access)];
}

const isDestructured = ({ parent }: ts.Node): boolean =>
  ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name);

const destructuredIn = memoize((owner: ts.Node) =>
  descendants(
    owner,
    (node): node is ts.Node => node.kind === ts.SyntaxKind.ThisKeyword && isDestructured(node),
  ),
);

/** `const { name } = this` reads what `this.name` does. */
function edgesOfThis(graph: Graph, node: ts.Node, name: string, frame: Frame | undefined): Edge[] {
  return memberOfThis(graph, node, name, frame)
    .flatMap(valuesOf)
    .map((value) => edge(value, placeOf(node, [property(name)])));
}

/** An instance has the members of its class and of the bases, as they are once it is built. */
function edgesOfInstance(frames: readonly Frame[], name: string | undefined): Edge[] {
  const [first] = frames;
  if (!first || name === undefined) return [];
  const instance = placeOf(first.call, [property(name)], first.outer);
  return memberIn(
    frames.flatMap((each) => classBuiltIn(each) ?? []),
    name,
  )
    .flatMap(valuesOf)
    .map((value) => edge(placeOf(value, [], frameAround(value, first)), instance, { kind: "return" }));
}

/** The `new` expressions of a class in its own file, and whether there may be others, or code that is handed the instance. */
export const instancesOf = memoize(
  (owner: ts.ClassLikeDeclaration): { made: ts.NewExpression[]; isOpen: boolean } => {
    const holder = holderOf(owner);
    const uses = (holder && isVariable(holder) ? referencesOf(holder) : [owner]).filter(
      ({ parent }) => !ts.isExpressionWithTypeArguments(parent) && membersNamedBy(parent).length === 0,
    );
    const handsOutThis = (node: ts.Node): boolean =>
      node.kind === ts.SyntaxKind.ThisKeyword && !isAccess(node.parent) && !isDestructured(node);
    const made = uses.flatMap((use) =>
      ts.isNewExpression(use.parent) && use.parent.expression === use ? use.parent : [],
    );
    return {
      made,
      isOpen:
        made.length < uses.length ||
        hasModifier(holder ?? owner, ts.ModifierFlags.Export) ||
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
  const name = nameOf(member) ?? "";
  const isHidden = !isPublic(member) && !hasModifier(member, ts.ModifierFlags.Protected);
  const [bases, subclasses] = isHidden
    ? [[owner], [owner]]
    : [withBases(graph.checker, owner), withSubclasses(graph, owner)];
  const family = distinct([...bases, ...subclasses]);
  const accesses = family.flatMap((each) => accessesOf(each, name));
  const own = [
    ...accesses.flatMap((access) => edgesOfAccess(graph, access, frameAround(access, frame))),
    ...family
      .flatMap(destructuredIn)
      .flatMap((node) => edgesOfThis(graph, node, name, frameAround(node, frame))),
  ];
  const isOnlyOwn = accesses.every(
    (access) => classOfThis(uncast(access.expression)) ?? membersNamedBy(access).length > 0,
  );
  if (isHidden && isOnlyOwn) return own;
  const isStatic = hasModifier(member, ts.ModifierFlags.Static);
  const known = instanceAround(value, frame);
  const made = isStatic ? [] : subclasses.flatMap((each) => instancesOf(each).made);
  const instances = known
    ? [known]
    : made.map((each) => framesBuilding(graph, each, frameAround(each, frame)));
  const isOpen =
    !isOnlyOwn ||
    (made.length === 0 && !isStatic) ||
    family.some((each) => instancesOf(each).isOpen) ||
    toList(bases.at(-1)).some(baseClassOf);
  return [
    ...own,
    ...instances.flatMap((each) => edgesOfInstance(each, name)),
    ...(isOpen ? [edge(value, OUTSIDE, { kind: "export" })] : []),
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
    const name = memberOf(path);
    if (ts.isNewExpression(node))
      return name === undefined ? [] : edgesOfInstance(framesBuilding(graph, node, frame), name);
    if (ts.isObjectLiteralExpression(node)) return edgesOfGetters(graph, node);
    if (node.kind === ts.SyntaxKind.ThisKeyword && name !== undefined && isDestructured(node))
      return edgesOfThis(graph, node, name, frame);
    return isAccess(node) ? edgesOfAccess(graph, node, frame) : [];
  },

  outOf(graph, place, reach) {
    const { node, frame } = place;
    const [access, member] = [ts.isExpression(node) ? accessOn(node) : undefined, memberHolding(node)];
    if (member && ts.isObjectLiteralExpression(member.parent)) return edgesOfGetters(graph, member.parent);
    if (member) return edgesOfMember(graph, member, node, frame);
    if (access?.expression !== node) return [];
    return framesOfRead(graph, access, place, reach).flatMap((each) =>
      edgesOfAccess(graph, access, each).map((found) =>
        each === frame ? found : { ...found, to: placeOf(access, [], each) },
      ),
    );
  },
};
