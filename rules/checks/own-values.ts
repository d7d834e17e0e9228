import { argumentsFor } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { valueNamed } from "../../src/compiler/symbols.js";
import {
  asMethodCall,
  dottedNameOf,
  type MethodCall,
  uncast,
} from "../../src/compiler/syntax/expressions.js";
import { invocationsOf, receiverOf } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { bindingOf, isReassigned } from "../../src/compiler/syntax/scopes.js";
import { isShapeless, nonNullishConstituentsOf } from "../../src/compiler/types.js";
import { ts } from "../../src/compiler/typescript.js";
import { replace, type Suggestion } from "../../src/fixes/edits.js";
import { shown } from "../../src/flow/evidence.js";
import { isCallback } from "../../src/flow/frames.js";
import type { Graph } from "../../src/flow/graph.js";
import { KEY, typesOfPlace } from "../../src/flow/paths.js";
import { type End, originsOf, type Value } from "../../src/flow/query.js";
import { isValue } from "../../src/flow/questions/values.js";
import { traceFrom } from "../../src/flow/trace.js";
import { code } from "../../src/wording.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** The read of the map that a key was taken out of as a value, if it comes from nowhere else. */
function readBehind(graph: Graph, key: ts.Expression, map: string): End | undefined {
  const isMap = (node: ts.Node | undefined): boolean =>
    node !== undefined && ts.isExpression(node) && dottedNameOf(node) === map;
  const stopsAt = ({ node, path }: Value): boolean =>
    isMap(node) ||
    path.length > 2 ||
    (ts.isCallExpression(node) && !isMap(receiverOf(node))) ||
    (ts.isParameter(node) && !isCallback(node.parent));
  const origins = originsOf(graph, key, [], { changes: false, stopsAt });
  const isOwnValue = ({ node, path }: End): boolean =>
    isMap(node) && path.length === 1 && path[0]?.kind === "entry";
  return origins.endsOnlyAt(isOwnValue) ? origins.ends[0] : undefined;
}

/** In a map from nodes to their parents, a value is a key too. So the key type has to be one that says nothing. */
function isNoKey(graph: Graph, { receiver, access }: MethodCall, key: ts.Expression): boolean {
  const { checker } = graph;
  if (!standardOwnersOf(checker, access).some((owner) => /^(Readonly|Weak)?Map$/.test(owner ?? "")))
    return false;
  const map = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
  const builtin = builtinOf(checker, map);
  const [keyType] = (builtin && argumentsFor(checker, map, builtin.symbol)) ?? [];
  const values = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(key));
  const isLikeValue = (type: ts.Type): boolean =>
    !isShapeless(checker, type) &&
    values.some((each) => checker.isTypeAssignableTo(type, each) || checker.isTypeAssignableTo(each, type));
  return (
    keyType !== undefined &&
    nonNullishConstituentsOf(checker, keyType).some((type) => isShapeless(checker, type)) &&
    values.length > 0 &&
    !values.some((type) => isShapeless(checker, type)) &&
    !originsOf(graph, receiver, [KEY], { callers: true }).values.some(
      (each) => each.path.length === 0 && isValue(each.node) && typesOfPlace(checker, each).some(isLikeValue),
    )
  );
}

/** The key that the value was looked up by, if it still means the same. */
function suggestKey({ checker }: Graph, node: ts.Expression, read: End): Suggestion<"useKey">[] {
  const lookup = asMethodCall(read.node.parent.parent);
  const [key] = lookup?.method === "get" && ts.isIdentifier(node) ? lookup.call.arguments : [];
  const binding = key && bindingOf(key);
  const isSame =
    binding &&
    !isReassigned(binding) &&
    valueNamed(checker, key.getText(), node)?.valueDeclaration === binding;
  return isSame
    ? [{ messageId: "useKey", data: { key: code(key.getText()) }, edits: [replace(node, key.getText())] }]
    : [];
}

/** A value of a map that is given to the same map as a key. */
export function checkOwnValues({ graph, file }: RuleContext): FindingDescriptor<"valueAsKey" | "useKey">[] {
  return attemptEach(invocationsOf(file, "get", "has", "delete"), (call) => {
    const lookup = asMethodCall(call);
    const [node, other] = lookup?.call.arguments ?? [];
    const map = lookup && dottedNameOf(lookup.receiver);
    if (!lookup || !node || other || map === undefined || isWrittenAsPrimitive(node)) return [];
    const read =
      bindingOf(uncast(node)) || asMethodCall(uncast(node)) ? readBehind(graph, node, map) : undefined;
    if (!read || !isNoKey(graph, lookup, node)) return [];
    return {
      node,
      messageId: "valueAsKey",
      data: { value: shortCode(node.getText()), collection: shortCode(map), method: code(lookup.method) },
      evidence: [
        shown("source", "it is read from the map", () => traceFrom(read, "It is a value of this map.")),
      ],
      suggestions: () => suggestKey(graph, node, read),
    };
  });
}
