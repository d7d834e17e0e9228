import { toList } from "../../collections.js";
import { isProjectFile } from "../../compiler/origin.js";
import { ELEMENT, property, typesAt, type Path } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { alternativesOf, uncast, unwrap } from "../../compiler/syntax/expressions.js";
import { arityOf, returnedBy } from "../../compiler/syntax/functions.js";
import { bindingOf, isReassigned } from "../../compiler/syntax/scopes.js";
import { contains } from "../../compiler/syntax/walk.js";
import {
  constituentsOf,
  isShapeless,
  literalValuesOf,
  nonNullishConstituentsOf,
} from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { isHiddenAt } from "../../flow/questions/hidden-parts.js";
import { onlyOriginOf } from "../../flow/questions/values.js";
import { isChosenOnce, operandsIn } from "../comparator/operands.js";
import type { Use } from "../constraint.js";
import { along, filledBy, type FilledSlot, type Slot, valueOf } from "../slots.js";
import { dependsOnParameter } from "../verdicts/constituents.js";
import type { Context } from "../verdicts/verdict.js";
import type { CallbackNode } from "./callback.js";
import type { Ordering } from "./judge.js";

/** A slot that has to have an order, with what is particular to it. */
type Ordered = FilledSlot & {
  options?: Partial<Ordering> & {
    comparison?: { operation: ts.BinaryExpression; comparator: ts.Node };
    isKey?: boolean;
    liftedBy?: string;
    missingKey?: string;
    elements?: FilledSlot["origin"];
    keyPath?: Path;
  };
};

function callbackNodeOf(fill: FilledSlot): CallbackNode | undefined {
  return ts.isMethodDeclaration(fill.node) ? fill.node : valueOf(fill);
}

/** Each function that `ascending ? up : down` may be. */
function choicesIn(node: CallbackNode): CallbackNode[] {
  const alternatives = ts.isMethodDeclaration(node) ? [] : alternativesOf(unwrap(node));
  return alternatives.length === 0 ? [node] : alternatives.flatMap(choicesIn);
}

/** Where one parameter takes either, a function of two parameters is the comparator. */
function takesTwo(graph: Graph, { node, type }: FilledSlot): boolean {
  const declaration =
    onlyFunctionOf(graph, node) ?? graph.checker.getNonNullableType(type).getCallSignatures()[0]?.declaration;
  return !declaration || ts.isJSDocSignature(declaration) || arityOf(declaration) === 2;
}

/** A key slot that ends in `[]` takes one key or a list of them. */
function keysGiven(graph: Graph, use: Use, slots: readonly Slot[]): FilledSlot[] | undefined {
  const { checker } = graph;
  const keys: FilledSlot[] = [];
  for (const slot of slots) {
    const isList = slot.path.at(-1)?.kind === "element";
    const given = use.given([{ ...slot, path: isList ? slot.path.slice(0, -1) : slot.path }], true);
    if (!given) return undefined;
    for (const fill of given) {
      const node = callbackNodeOf(fill);
      const list = node && ts.isExpression(node) ? onlyOriginOf(graph, node) : undefined;
      if (!isList || !checker.isArrayLikeType(fill.type) || isShapeless(checker, fill.type)) keys.push(fill);
      else if (!list || !ts.isArrayLiteralExpression(list) || list.elements.length === 0)
        keys.push(...along(checker, fill, [ELEMENT]));
      else if (list === uncast(node as ts.Expression))
        keys.push(...list.elements.map((each) => filledBy(checker, each)));
      // A list that is written elsewhere is reported where it is given.
      else
        keys.push(
          ...list.elements.map((each) => ({ type: checker.getTypeAtLocation(each), node: fill.node })),
        );
    }
  }
  return keys.flatMap((key) => {
    const choices = toList(valueOf(key)).flatMap(choicesIn);
    return choices.length > 1 ? choices.map((each) => filledBy(checker, each)) : key;
  });
}

/** What is compared in place of the elements: a function's result, or the property that a name or path leads to. */
function keyTypes(
  graph: Graph,
  key: FilledSlot,
  elements: () => FilledSlot[],
): (Ordered["options"] & { type: ts.Type })[] {
  const { checker } = graph;
  const [only, ...others] = nonNullishConstituentsOf(checker, key.type);
  const result = others.length === 0 ? only?.getCallSignatures().at(-1)?.getReturnType() : undefined;
  if (result) {
    const fn = onlyFunctionOf(graph, key.node);
    return [
      {
        type: result,
        isUniform: result.isUnion() && (!fn || returnedBy(fn).some((each) => isChosenOnce(graph, each))),
      },
    ];
  }
  const [name] = others.length === 0 ? (literalValuesOf(checker, key.type) ?? []) : [];
  if (name === undefined) return [];
  const steps = (String(name).match(/[^.[\]]+/g) ?? []).map(property);
  const given = elements();
  const all = given.map(({ type }) => type);
  const found = all.flatMap((type) => {
    const whole = typesAt(checker, type, [property(String(name))]);
    return whole.length > 0 ? whole : typesAt(checker, type, steps);
  });
  // A type parameter may be filled with more members than its constraint has.
  const isOpen = (root: ts.Type): boolean =>
    constituentsOf(checker, root).length === 0 ||
    isHiddenAt(checker, root, steps) ||
    dependsOnParameter(checker, root);
  const [first] = all;
  // A cast may name a base of what the elements really are.
  const isCast = given.some(({ origin }) => origin && uncast(origin.value) !== unwrap(origin.value));
  return found.length === 0 && first && !isCast && !all.some(isOpen)
    ? [{ type: first, isUniform: false, missingKey: String(name), elements: given[0]?.origin }]
    : found.map((type) => ({ type, isUniform: false, elements: given[0]?.origin, keyPath: steps }));
}

/** The comparisons inside a comparator are sites too. In one that is not written here, the argument stands for them. */
function operandSlots(graph: Graph, comparator: CallbackNode, elements: () => FilledSlot[]): Ordered[] {
  const { checker } = graph;
  const fn = onlyFunctionOf(graph, comparator);
  if (!fn) return [];
  const isInline = fn.getSourceFile() === comparator.getSourceFile() && contains(comparator, fn);
  return operandsIn(graph, fn).flatMap(({ operation, type, isElement, isRelation, isUniform }) => {
    const isOpen =
      isElement && !isInline && (isShapeless(checker, type) || dependsOnParameter(checker, type));
    return (isOpen ? elements().map((element) => checker.getNonNullableType(element.type)) : [type]).map(
      (each) => ({
        type: each,
        node: isInline ? operation : comparator,
        options: {
          order: isRelation ? "relational" : "numeric",
          isUniform,
          comparison: { operation, comparator },
        },
      }),
    );
  });
}

function forwardedParameter(comparator: CallbackNode | undefined): string | undefined {
  const binding = comparator && bindingOf(comparator);
  const isForwarded = binding && ts.isParameter(binding) && !binding.initializer && !isReassigned(binding);
  return isForwarded ? binding.name.getText() : undefined;
}

function isDefaultComparator(
  graph: Graph,
  node: CallbackNode | undefined,
  names: readonly string[],
): boolean {
  if (!node || names.length === 0 || !ts.isExpression(node)) return false;
  return declarationsOf(graph.checker, onlyOriginOf(graph, node)).some(
    (each) => names.includes(nameOf(each) ?? "") && !isProjectFile(each.getSourceFile()),
  );
}

interface Orderings {
  slots: Ordered[];
  callbacks: { role: "comparator" | "key"; node: CallbackNode }[];
}

/** What a use orders: nothing if it has a comparator, else its keys, else its elements. */
export function orderedAt(
  { graph }: Context,
  use: Use,
  slots: { comparator: readonly Slot[]; key: readonly Slot[] },
  defaultComparators: readonly string[],
): Orderings {
  const elements = (): FilledSlot[] => use.fill(undefined, "lists");
  const comparators = use.given(slots.comparator);
  const keys = keysGiven(graph, use, slots.key);
  if (!comparators || !keys) return { slots: [], callbacks: [] };

  const isShared = slots.key.some((key) =>
    slots.comparator.some(({ name, path }) => name === key.name && path.length === key.path.length),
  );
  const comparator = comparators.find(
    (each) => !isShared || (comparators.length === 1 && takesTwo(graph, each)),
  );
  const node = comparator && callbackNodeOf(comparator);
  if (comparator && !isDefaultComparator(graph, node, defaultComparators)) {
    const liftedBy = keys.length === 0 ? forwardedParameter(node) : undefined;
    const forwarded =
      liftedBy === undefined ? [] : elements().map((filled) => ({ ...filled, options: { liftedBy } }));
    // A slot such as `comparators[]` takes several.
    const choices = (isShared ? [comparator] : comparators)
      .flatMap((each) => callbackNodeOf(each) ?? [])
      .flatMap(choicesIn);
    const operands = choices.flatMap((each) =>
      operandSlots(graph, each, keys.length === 0 || isShared ? elements : () => []),
    );
    return {
      slots: [...forwarded, ...operands],
      callbacks: choices.map((each) => ({ role: "comparator", node: each })),
    };
  }
  if (keys.length === 0) return { slots: elements(), callbacks: [] };
  return {
    slots: keys.flatMap((key) =>
      keyTypes(graph, key, elements).map(({ type, ...options }) => ({
        type,
        node: key.node,
        options: { isKey: true, ...options },
      })),
    ),
    callbacks: keys
      .map(callbackNodeOf)
      .flatMap((each) => (each ? [{ role: "key" as const, node: each }] : [])),
  };
}
