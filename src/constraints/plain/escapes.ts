import { typesAt } from "../../compiler/paths.js";
import { partsOf, uncast, wrapped } from "../../compiler/syntax/expressions.js";
import { functionReturning } from "../../compiler/syntax/functions.js";
import { isAnyOrUnknown, literalValuesOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { onlyOriginOf, writtenPartsOf } from "../../flow/questions/values.js";
import { type FilledSlot, valueOf } from "../slots.js";
import type { Fault } from "../verdicts/verdict.js";

/** The keys that a replacer array lists. A function, or a list that cannot be read, may do anything. */
export function listedKeys(graph: Graph, replacer: FilledSlot): Set<string> | undefined {
  const { checker } = graph;
  const value = valueOf(replacer);
  const list = value && onlyOriginOf(graph, value);
  if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
  const keys = list.elements.map((element) => literalValuesOf(checker, checker.getTypeAtLocation(element)));
  return keys.every((each) => each !== undefined) ? new Set(keys.flat().map(String)) : undefined;
}

function leavesOf(expression: ts.Expression): ts.Expression[] {
  const parts = partsOf(uncast(expression));
  return parts.length === 0 ? [uncast(expression)] : parts.flatMap(leavesOf);
}

/** Whether a transfer list may hold the object at fault. It does not if all that it lists is something else. */
export function mayTransfer(graph: Graph, list: FilledSlot, message: FilledSlot, fault: Fault): boolean {
  const { checker } = graph;
  const value = valueOf(list);
  const literal = value && uncast(value);
  if (!literal || !ts.isArrayLiteralExpression(literal) || literal.elements.some(ts.isSpreadElement))
    return true;
  const sent = valueOf(message);
  const [offender] = sent
    ? writtenPartsOf(graph, sent, fault.path).filter(({ rest }) => rest.length === 0)
    : [];
  const others =
    sent && offender && fault.path.every((step) => step.kind === "property")
      ? leavesOf(sent)
          .map((leaf) => leaf.getText())
          .filter((text) => text !== offender.node.getText())
      : [];
  return literal.elements.map(uncast).some((element) => {
    const type = checker.getTypeAtLocation(element);
    return (
      !others.includes(element.getText()) &&
      (isAnyOrUnknown(type) || checker.isTypeAssignableTo(fault.type, type))
    );
  });
}

/** What the parameter's declared type tells the receiver to expect. */
export function promisedBy(checker: Checker, { origin, node }: FilledSlot): ts.Type | undefined {
  if (origin?.value !== node || functionReturning(wrapped(origin.value))) return undefined;
  const declared = checker.getContextualType(origin.value);
  return (declared && typesAt(checker, declared, origin.rest)[0]) ?? checker.getUnknownType();
}
