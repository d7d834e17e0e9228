// The fields that a class fills by `Object.assign(this, options)`.

import { property } from "../../compiler/paths.js";
import { hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { isCallOf } from "../../compiler/syntax/expressions.js";
import { invocationsOf } from "../../compiler/syntax/invocations.js";
import { constituentsOf, isNullish } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { classOfThis, type Definition, type Field, isField, membersOf } from "../definitions.js";
import type { Graph, Place } from "../graph.js";
import { nameIn } from "../paths.js";
import { writesBy } from "../writes.js";

/** A definition whose value is a member of `node`. */
export interface Merge extends Definition {
  source: Place;
  /** Whether the member may be absent, so that the field keeps what it had. */
  isOptional: boolean;
}

function classFilledBy(call: ts.Node): ts.ClassLikeDeclaration | undefined {
  const [target] = ts.isCallExpression(call) ? call.arguments : [];
  const owner = target && classOfThis(target);
  return owner && isCallOf(call, "Object.assign") ? owner : undefined;
}

/** The fields that an argument of such a call may fill. */
export function fieldsFilledBy({ parent }: ts.Node): Field[] {
  const owner = classFilledBy(parent);
  return owner ? [...membersOf(owner).values()].flat().filter(isField) : [];
}

export function mergesInto(graph: Graph, field: Field): Merge[] {
  const { checker } = graph;
  const [name, owner] = [nameOf(field), ts.findAncestor(field, ts.isClassLike)];
  if (name === undefined || name.startsWith("#") || hasModifier(field, ts.ModifierFlags.Static)) return [];
  return invocationsOf(field.getSourceFile(), "assign")
    .filter((call) => classFilledBy(call) === owner)
    .flatMap((call) => writesBy(graph, call))
    .flatMap(({ at, path, source, replaces }) => {
      if (typeof source !== "object" || (nameIn(path[0]) ?? name) !== name) return [];
      const { node } = source;
      const isOptional =
        !replaces || constituentsOf(checker, checker.getTypeAtLocation(node)).some(isNullish);
      return { at, node, source: { node, path: source.path.with(-1, property(name)) }, isOptional };
    });
}
