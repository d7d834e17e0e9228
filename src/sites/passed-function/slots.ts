import { argumentsFor } from "../../compiler/ancestors.js";
import { inferFrom, type Parameter, parameterIn } from "../../compiler/call.js";
import { symbolDeclaredBy } from "../../compiler/symbols.js";
import { typeParameterNamesOf } from "../../compiler/syntax/declarations.js";
import { type MethodCall, methodCallOn, nameNodeOf, unwrap } from "../../compiler/syntax/expressions.js";
import { parametersOf } from "../../compiler/syntax/functions.js";
import { calleeOf } from "../../compiler/syntax/invocations.js";
import {
  isAnyOrUnknown,
  isGeneric,
  nonNullishConstituentsOf,
  parameterTypesOf,
} from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { along, filledBy, type FilledSlot, type Slot } from "../../constraints/slots.js";
import { elementsOfPack } from "../../constraints/verdicts/constituents.js";
import { callsOfValue } from "../../flow/callers.js";
import type { Graph } from "../../flow/graph.js";
import type { Requirement } from "../../policy/model.js";

/** What the function will be called on and with, in one of the calls that come of passing it. */
interface Application {
  node: ts.Node;
  receiver: FilledSlot | undefined;
  values: readonly FilledSlot[];
}

function spreadOut(checker: Checker, list: ts.Expression | undefined): FilledSlot[] {
  const literal = list && unwrap(list);
  if (!literal || ts.isArrayLiteralExpression(literal)) return beforeSpread(checker, literal?.elements ?? []);
  const elements = elementsOfPack(checker, checker.getTypeAtLocation(literal)) ?? [];
  return elements.map(({ type }) => ({ type, node: literal }));
}

function beforeSpread(checker: Checker, values: readonly ts.Expression[]): FilledSlot[] {
  const spread = values.findIndex(ts.isSpreadElement);
  const hidden = spread < 0 ? [] : [{ type: checker.getUnknownType(), node: values[spread] as ts.Node }];
  return [
    ...values.slice(0, spread < 0 ? undefined : spread).map((each) => filledBy(checker, each)),
    ...hidden,
  ];
}

function applicationsThrough(graph: Graph, { call, method }: MethodCall): Application[] {
  const { checker } = graph;
  const [target, ...rest] = call.arguments;
  const receiver = target && { ...filledBy(checker, target), node: nameNodeOf(calleeOf(call)) ?? call };
  const values = method === "apply" ? spreadOut(checker, rest[0]) : beforeSpread(checker, rest);
  if (method !== "bind") return [{ node: call, receiver, values }];
  if (values.length === 0) return [];
  // What `bind` leaves open is still to come, and may be a comparator or a replacer.
  const open = { type: checker.getUnknownType(), node: call };
  const later = callsOfValue(graph, call);
  return [
    { node: call, receiver, values: [...values, open] },
    ...later.map((node) => ({
      node,
      receiver: undefined,
      values: [...values.map(() => open), ...beforeSpread(checker, node.arguments)],
    })),
  ];
}

export function applicationsOf(graph: Graph, node: ts.Expression): Application[] {
  const { checker } = graph;
  const method = methodCallOn(node);
  if (method) return applicationsThrough(graph, method);
  const expected = checker.getContextualType(node);
  const signatures = expected
    ? nonNullishConstituentsOf(checker, expected).flatMap((each) => each.getCallSignatures())
    : [];
  return signatures.slice(0, 1).map((signature) => {
    const types = parameterTypesOf(checker, signature);
    // An `any` in a callback's type is the taker's indifference, and nobody's choice.
    return {
      node,
      receiver: undefined,
      values: types.map((type) => ({ type: isAnyOrUnknown(type) ? checker.getNeverType() : type, node })),
    };
  });
}

export function fillBy(
  checker: Checker,
  { declaration, container }: Requirement,
  signature: ts.Node,
  { receiver, values }: Application,
  { name, path }: Slot,
): FilledSlot[] {
  const parameter = parameterIn(signature, name);
  const takenBy = ({ declaration: { dotDotDotToken }, index }: Parameter): readonly FilledSlot[] =>
    values.slice(index, dotDotDotToken ? undefined : index + 1);
  if (name === "this") return receiver ? along(checker, receiver, path) : [];
  if (name === "arguments") return values.flatMap((each) => along(checker, each, path));
  if (parameter)
    return takenBy(parameter).flatMap((each) =>
      along(
        checker,
        each,
        parameter.declaration.dotDotDotToken && path[0]?.kind === "element" ? path.slice(1) : path,
      ),
    );
  const owner = typeParameterNamesOf(declaration).includes(name)
    ? undefined
    : symbolDeclaredBy(checker, container);
  const ofReceiver =
    receiver &&
    owner &&
    argumentsFor(checker, receiver.type, owner)?.[typeParameterNamesOf(container).indexOf(name)];
  if (ofReceiver) return along(checker, { type: ofReceiver, node: receiver.node }, path);
  return (ts.isFunctionLike(signature) ? parametersOf(signature) : []).flatMap((each, index) => {
    const whole = checker.getTypeAtLocation(each);
    const declared =
      (each.dotDotDotToken && !isGeneric(whole) ? whole.getNumberIndexType() : undefined) ?? whole;
    return takenBy({ declaration: each, index }).flatMap((value) => {
      const type = inferFrom(checker, name, declared, value.type);
      return type && value.type !== checker.getUnknownType()
        ? along(checker, type === value.type ? value : { type, node: value.node }, path)
        : [];
    });
  });
}
