import { toList } from "../collections.js";
import { ELEMENT, property } from "../compiler/paths.js";
import { initializerOf } from "../compiler/symbols.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { isBinary, uncast } from "../compiler/syntax/expressions.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isOptional,
  isShapeless,
  primitiveOf,
} from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { readsMember } from "./changes.js";
import { mergeSources, type Sources, sourcesFrom, sourcesThrough, UNSEEN } from "./sources.js";
import { ENTRY, pathAfter, type Value } from "./value.js";

/** A member of an object literal, or an argument of `Object.assign`. */
export type Layer = ts.ObjectLiteralElementLike | ts.Expression;

/** What a layer copies its members from, if it is not one member itself. */
function sourceOfLayer(layer: Layer): ts.Expression | undefined {
  return ts.isSpreadAssignment(layer)
    ? layer.expression
    : ts.isObjectLiteralElement(layer)
      ? undefined
      : layer;
}

export function alwaysSets(checker: Checker, layer: Layer, name: string): boolean {
  const node = sourceOfLayer(layer);
  if (!node) return nameOf(layer) === name;
  const members = constituentsOf(checker, checker.getTypeAtLocation(node)).map((type) =>
    type.getProperty(name),
  );
  return members.length > 0 && members.every((member) => member && !isOptional(member));
}

/** The members of an object literal, or the arguments of `Object.assign`. A later one replaces an earlier. */
export function sourcesInLayers(
  checker: Checker,
  layers: readonly Layer[],
  { path: asked, frame }: Value,
): Sources {
  // The elements of an object are its values.
  const path = asked[0]?.kind === "element" ? [ENTRY, ...asked.slice(1)] : asked;
  const [step] = path;
  const name = step?.kind === "property" ? step.name : undefined;
  const found: Sources[] = [];
  const replaced: string[] = [];
  for (const layer of layers.toReversed()) {
    const node = sourceOfLayer(layer);
    if (!node) {
      const [key, value] = [nameOf(layer), initializerOf(layer)];
      const place = [key === undefined ? ENTRY : property(key)];
      replaced.push(...toList(key));
      found.push(
        value
          ? sourcesThrough({ node: value, path: [], frame }, place, path)
          : pathAfter(path, place)
            ? UNSEEN
            : sourcesFrom(),
      );
      if (name !== undefined && key === name) break;
    } else if (!step)
      found.push({ ...sourcesFrom(), parts: [{ node, path, frame, within: [], replaced: [...replaced] }] });
    else {
      const types = constituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(node)));
      const members = types.map((type) => (name === undefined ? undefined : type.getProperty(name)));
      const mayHaveAny =
        name === undefined ||
        types.some((type) => isShapeless(checker, type) || (!primitiveOf(type) && type.getStringIndexType()));
      if (mayHaveAny || members.some(Boolean)) found.push(sourcesFrom({ node, path, frame }));
      // `...(row.size && { size: String(row.size) })` replaces it whenever there is one.
      const choice = uncast(node);
      const test = isBinary(choice, "&&")
        ? choice.left
        : ts.isConditionalExpression(choice)
          ? choice.condition
          : undefined;
      const isTestedFor = test && name !== undefined && members.some(Boolean) && readsMember(test, name);
      if (isTestedFor === true || members.every((member) => member && !isOptional(member))) break;
    }
  }
  return mergeSources(found);
}

export function sourcesInArray({ elements }: ts.ArrayLiteralExpression, { path, frame }: Value): Sources {
  const hasSpread = elements.some(ts.isSpreadElement);
  return mergeSources(
    elements.map((node, index) =>
      ts.isSpreadElement(node)
        ? sourcesThrough({ node: node.expression, path: [ELEMENT], frame }, [ELEMENT], path)
        : sourcesThrough(
            { node, path: [], frame },
            [hasSpread || path.length === 0 ? ELEMENT : property(String(index))],
            path,
          ),
    ),
  );
}
