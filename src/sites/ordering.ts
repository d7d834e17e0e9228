import { ts } from "../compiler.js";
import { isUniformRead, operandsIn } from "../comparators/operands.js";
import type { Constraint, Slot } from "../policy/model.js";
import { ELEMENT, property, typesAt } from "../program/paths.js";
import { functionBehind } from "../program/symbols.js";
import { isShapeless, literalValuesOf, presentMembersOf } from "../program/types.js";
import { alternativesOf, unwrap } from "../syntax/expressions.js";
import { arityOf, returnedBy } from "../syntax/functions.js";
import { bindingOf, isReassigned } from "../syntax/scopes.js";
import { contains } from "../syntax/walk.js";
import { dependsOnParameter } from "../traits/members.js";
import { givenFor } from "./boundary.js";
import type { Call } from "./call.js";
import { along, fillOf, fillsAtCall } from "./call-fills.js";
import {
  type Callback,
  type Demand,
  type Fill,
  type Found,
  type Scope,
  type Site,
  type SiteBase,
  valueOf,
} from "./site.js";

type Ordering = Extract<Constraint, { kind: "comparable" }>;

function callbackNodeOf(fill: Fill): Callback["node"] | undefined {
  return ts.isMethodDeclaration(fill.node) ? fill.node : valueOf(fill);
}

/** Each function that `ascending ? up : down` may be. */
function choicesIn(node: Callback["node"]): Callback["node"][] {
  const alternatives = ts.isMethodDeclaration(node) ? [] : alternativesOf(unwrap(node));
  return alternatives.length === 0 ? [node] : alternatives.flatMap(choicesIn);
}

/** Where one parameter takes either, a function of two parameters is the comparator. */
function takesTwo(checker: ts.TypeChecker, { node, type }: Fill): boolean {
  const declaration =
    functionBehind(checker, node) ?? checker.getNonNullableType(type).getCallSignatures()[0]?.declaration;
  return !declaration || ts.isJSDocSignature(declaration) || arityOf(declaration) === 2;
}

/** A key slot that ends in `[]` takes one key or a list of them. */
function keysGiven(
  checker: ts.TypeChecker,
  call: Call,
  demand: Demand,
  slots: readonly Slot[],
): Fill[] | undefined {
  const keys: Fill[] = [];
  for (const slot of slots) {
    const isList = slot.path.at(-1)?.kind === "element";
    const given = givenFor(checker, call, demand, [
      { ...slot, path: isList ? slot.path.slice(0, -1) : slot.path },
    ]);
    if (!given) return undefined;
    for (const fill of given) {
      const literal = callbackNodeOf(fill);
      if (!isList || !checker.isArrayLikeType(fill.type) || isShapeless(checker, fill.type)) keys.push(fill);
      else if (literal && ts.isArrayLiteralExpression(literal)) {
        keys.push(...literal.elements.map((element) => fillOf(checker, element)));
      } else keys.push(...along(checker, fill, [ELEMENT]));
    }
  }
  return keys;
}

/** What is compared in place of the elements: a function's result, or the property that a name or path leads to. */
function keyTypes(
  checker: ts.TypeChecker,
  key: Fill,
  elements: () => Fill[],
): { type: ts.Type; isUniform: boolean }[] {
  const [only, ...others] = presentMembersOf(checker, key.type);
  const result = others.length === 0 ? only?.getCallSignatures().at(-1)?.getReturnType() : undefined;
  if (result) {
    const fn = functionBehind(checker, key.node);
    return [{ type: result, isUniform: result.isUnion() && (!fn || returnedBy(fn).some(isUniformRead)) }];
  }
  const [name] = others.length === 0 ? (literalValuesOf(checker, key.type) ?? []) : [];
  if (name === undefined) return [];
  const steps = (String(name).match(/[^.[\]]+/g) ?? []).map(property);
  return elements()
    .flatMap(({ type }) => {
      const whole = typesAt(checker, type, [property(String(name))]);
      return whole.length > 0 ? whole : typesAt(checker, type, steps);
    })
    .map((type) => ({ type, isUniform: false }));
}

/** The comparisons inside a comparator are sites too. In one that is not written here, the argument stands for them. */
function operandSites(
  { checker }: Scope,
  base: SiteBase,
  comparator: Callback["node"],
  elements: () => Fill[],
): Site[] {
  const fn = functionBehind(checker, comparator);
  if (!fn) return [];
  const isInline = fn.getSourceFile() === comparator.getSourceFile() && contains(comparator, fn);
  return operandsIn(checker, fn).flatMap(({ operation, type, isElement, ...requirement }) => {
    const isOpen =
      isElement && !isInline && (isShapeless(checker, type) || dependsOnParameter(checker, type));
    return (isOpen ? elements().map((element) => checker.getNonNullableType(element.type)) : [type]).map(
      (each) => ({
        ...base,
        type: each,
        node: isInline ? operation : comparator,
        requirement: { kind: "comparable", ...requirement },
        comparison: { operation, comparator },
      }),
    );
  });
}

function forwardedParameter(comparator: Callback["node"] | undefined): string | undefined {
  const binding = comparator && bindingOf(comparator);
  const isForwarded = binding && ts.isParameter(binding) && !binding.initializer && !isReassigned(binding);
  return isForwarded ? binding.name.getText() : undefined;
}

/** What a call orders: nothing if it has a comparator, else its keys, else its elements. */
export function orderingAt(scope: Scope, call: Call, base: SiteBase, constraint: Ordering): Found {
  const { checker } = scope;
  const { demand, label } = base;
  const requirement = { kind: "comparable", order: constraint.order } as const;
  const elements = (): Fill[] => fillsAtCall(checker, call, demand);
  const comparators = givenFor(checker, call, demand, constraint.comparator);
  const keys = keysGiven(checker, call, demand, constraint.key);
  if (!comparators || !keys) return { sites: [], callbacks: [] };

  const isShared = constraint.key.some((key) =>
    constraint.comparator.some(({ name, path }) => name === key.name && path.length === key.path.length),
  );
  const comparator = comparators.find(
    (each) => !isShared || (comparators.length === 1 && takesTwo(checker, each)),
  );
  const node = comparator && callbackNodeOf(comparator);
  const isDefault = node && ts.isExpression(node) && demand.policy.hooks.isDefaultComparator?.(scope, node);
  if (comparator && !isDefault) {
    const liftedBy = keys.length === 0 ? forwardedParameter(node) : undefined;
    const forwarded =
      liftedBy === undefined ? [] : elements().map((fill) => ({ ...base, ...fill, requirement, liftedBy }));
    const choices = node ? choicesIn(node) : [];
    const operands = choices.flatMap((each) =>
      operandSites(scope, base, each, keys.length === 0 || isShared ? elements : () => []),
    );
    return {
      sites: [...forwarded, ...operands],
      callbacks: choices.map((each) => ({ role: "comparator", node: each, label })),
    };
  }
  if (keys.length === 0)
    return { sites: elements().map((fill) => ({ ...base, ...fill, requirement })), callbacks: [] };
  return {
    sites: keys.flatMap((key) =>
      keyTypes(checker, key, elements).map(({ type, isUniform }) => ({
        ...base,
        type,
        node: key.node,
        isKey: true,
        requirement: { ...requirement, isUniform },
      })),
    ),
    callbacks: keys
      .map(callbackNodeOf)
      .flatMap((each) => (each ? [{ role: "key" as const, node: each, label }] : [])),
  };
}
