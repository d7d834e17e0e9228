// From what a class's `*[Symbol.iterator]()` yields to the elements of its instances.

import { firstDefined } from "../../collections.js";
import { ELEMENT } from "../../compiler/paths.js";
import { dottedNameOf } from "../../compiler/syntax/expressions.js";
import { enclosingFunction, type FunctionWithBody, hasBody } from "../../compiler/syntax/functions.js";
import { ts } from "../../compiler/typescript.js";
import { classBuiltIn, frameAround } from "../frames.js";
import { type Edge, edge, type EdgeKind, type Frame, placeOf } from "../graph.js";
import { withSubclasses } from "../inheritance.js";
import { framesBuilding, instanceAround } from "../instances.js";
import { isIndex } from "../paths.js";
import { keywordsIn } from "./arguments.js";
import { instancesOf } from "./members.js";

function isIterator(member: ts.Node): member is ts.MethodDeclaration & FunctionWithBody {
  return (
    ts.isMethodDeclaration(member) &&
    hasBody(member) &&
    ts.isComputedPropertyName(member.name) &&
    ["Symbol.iterator", "Symbol.asyncIterator"].includes(dottedNameOf(member.name.expression) ?? "")
  );
}

function edgesOfInstance(frames: readonly Frame[]): Edge[] {
  const [first] = frames;
  const method = firstDefined(frames, (frame) => [...(classBuiltIn(frame)?.members ?? [])].find(isIterator));
  if (!first || !method) return [];
  const element = placeOf(first.call, [ELEMENT], first.outer);
  return keywordsIn(method).yields.flatMap(({ expression, asteriskToken }) =>
    expression
      ? edge(placeOf(expression, asteriskToken ? [ELEMENT] : [], frameAround(expression, first)), element, {
          kind: "return",
        })
      : [],
  );
}

export const ITERABLES: EdgeKind = {
  into(graph, { node, path: [step], frame }) {
    return ts.isNewExpression(node) && step && step.kind !== "entry" && isIndex(step)
      ? edgesOfInstance(framesBuilding(graph, node, frame))
      : [];
  },

  outOf(graph, { node, frame }) {
    const method = ts.isYieldExpression(node.parent) ? enclosingFunction(node) : undefined;
    if (!method || !isIterator(method) || !ts.isClassLike(method.parent)) return [];
    const known = instanceAround(node, frame);
    return known
      ? edgesOfInstance(known)
      : withSubclasses(graph, method.parent)
          .flatMap((each) => instancesOf(each).made)
          .flatMap((each) => edgesOfInstance(framesBuilding(graph, each, frameAround(each, frame))));
  },
};
