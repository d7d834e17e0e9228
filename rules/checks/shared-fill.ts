import { attemptEach } from "../../src/compiler/attempt.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { lineOf } from "../../src/compiler/locations.js";
import { asMethodCall, isCallOf, methodCallOn } from "../../src/compiler/syntax/expressions.js";
import { functionReturning } from "../../src/compiler/syntax/functions.js";
import { argumentsOf, calledNameOf, invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import {
  isAnyOrUnknown,
  isCallable,
  isGeneric,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../../src/compiler/types.js";
import { ts } from "../../src/compiler/typescript.js";
import { sharedFillSuggestions } from "../../src/fixes/misuse.js";
import { possible, shown } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { stepsTo, usesOf } from "../../src/flow/query.js";
import { changeAt, isOverwrittenIn, onlyOriginOf, readsIn } from "../../src/flow/questions/values.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** `Array(1)` has no two slots to share an object. */
function isShort(list: ts.Expression): boolean {
  const [length] = ts.isCallOrNewExpression(list) && calledNameOf(list) === "Array" ? argumentsOf(list) : [];
  return length !== undefined && ts.isNumericLiteral(length) && Number(length.text) < 2;
}

function isMutable(graph: Graph, filler: ts.Expression): boolean {
  const { checker } = graph;
  const isObject = (type: ts.Type): boolean =>
    !primitiveOf(type) && !isAnyOrUnknown(type) && !isGeneric(type) && !isCallable(type);
  if (isWrittenAsPrimitive(filler)) return false;
  const constituents = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(filler));
  return (
    constituents.length > 0 &&
    constituents.every(isObject) &&
    !isCallOf(onlyOriginOf(graph, filler), "Object.freeze")
  );
}

/** `fill` with one mutable object, which every slot then shares. */
export function checkSharedFills(
  project: RuleContext,
): FindingDescriptor<"sharedFill" | "sharedFiller" | "write">[] {
  const { checker, graph, file } = project;
  return attemptEach(invocationsOf(file, "fill"), (node) => {
    const method = asMethodCall(node);
    const [filler] = method?.call.arguments ?? [];
    if (!method || !filler || isShort(method.receiver)) return [];

    if (!isMutable(graph, filler) || !standardOwnersOf(checker, method.access).includes("Array")) return [];
    // What the slots hold, as the result of `fill` and as the later reads of its receiver.
    const uses = usesOf(graph, filler, [], { parts: true, callers: true });
    const writes = uses.values.flatMap((use) => {
      const isShared = use.path.length === 0 && !use.isCopy && use.node !== filler;
      // In a method of the filler, the call of that method is the write to show.
      const entered = stepsTo(use).find(({ node }) => node.kind === ts.SyntaxKind.ThisKeyword)?.frame?.call;
      const change = isShared ? changeAt(graph, use) : undefined;
      return change ? (entered ?? change) : [];
    });
    const [write] = writes;
    const whole = usesOf(graph, filler, [], { callers: true });
    const isMapped =
      methodCallOn(method.call)?.method === "map" && !write && !readsIn(whole).some(functionReturning);
    if (isMapped || isOverwrittenIn(graph, whole)) return [];
    return {
      node: filler,
      messageId: write ? "sharedFill" : "sharedFiller",
      data: write && { write: shortCode(write.getText()), line: String(lineOf(write)) },
      evidence: [
        write
          ? shown("harm", "one of the slots is changed", () => [
              { node: write, text: "This changes it in every slot." },
            ])
          : possible("harm", "possible", "no code is seen to change one of the slots"),
      ],
      suggestions: () => sharedFillSuggestions(graph, method, filler),
    };
  });
}
