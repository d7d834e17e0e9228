import { attemptEach } from "../../src/compiler/attempt.js";
import { isFromPackage } from "../../src/compiler/origin.js";
import { declarationsOf } from "../../src/compiler/symbols.js";
import { isFunctionLiteral, returnedBy } from "../../src/compiler/syntax/functions.js";
import { calledNameOf, invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { isAnyOrUnknown, nonNullishConstituentsOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { insertAt, type Suggestion } from "../../src/fixes/edits.js";
import { callsOfValue } from "../../src/flow/callers.js";
import { possible } from "../../src/flow/evidence.js";
import { code } from "../../src/wording.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

type SetterFinding = FindingDescriptor<"calledAsUpdater" | "write">;

/** What `forwardRef`, `memo` and `lazy` give is an object, and has a call signature only for the sake of JSX. */
const isExoticComponent = (type: ts.Type): boolean => type.getProperty("$$typeof") !== undefined;

/** React calls a function that it is given as a state, and keeps the result. So one whose result is no such state was meant to be kept. */
function checkValue(checker: Checker, state: ts.Type, node: ts.Expression, taker: string): SetterFinding[] {
  const [signature, ...others] = nonNullishConstituentsOf(checker, checker.getTypeAtLocation(node)).flatMap(
    (type) => (isExoticComponent(type) ? [] : type.getCallSignatures()),
  );
  const result = signature?.getReturnType();
  if (!result || others.length > 0 || isAnyOrUnknown(result) || checker.isTypeAssignableTo(result, state))
    return [];
  const suggestions = (): Suggestion<"write">[] => [
    { messageId: "write", data: { meant: code("() => …") }, edits: [insertAt(node.getStart(), "() => ")] },
  ];
  const isEmpty = isFunctionLiteral(node) && ts.isBlock(node.body) && node.body.statements.length === 0;
  const evidence =
    isEmpty && taker === "useState"
      ? [
          possible(
            "harm",
            "possible",
            "an empty placeholder becomes `undefined`, which matters only if it is called before it is set",
          ),
        ]
      : [];
  return [{ node, messageId: "calledAsUpdater", data: { taker: code(taker) }, evidence, suggestions }];
}

/** The type of a state, if it may hold a function: it is written, or comes from `useState(() => callback)`. */
function stateTypeOf(
  checker: Checker,
  { typeArguments, arguments: [first] }: ts.CallExpression,
): ts.Type | undefined {
  if (typeArguments?.[0]) return checker.getTypeFromTypeNode(typeArguments[0]);
  const [result] = first && isFunctionLiteral(first) ? returnedBy(first) : [];
  return result && checker.getTypeAtLocation(result);
}

/** Functions that are given to a React state which holds functions. */
export function checkStateSetters({ checker, graph, file }: RuleContext): SetterFinding[] {
  return attemptEach(invocationsOf(file, "useState").filter(ts.isCallExpression), (call) => {
    const state = stateTypeOf(checker, call);
    const holdsFunctions =
      state && nonNullishConstituentsOf(checker, state).some((type) => type.getCallSignatures().length > 0);
    if (
      !holdsFunctions ||
      !declarationsOf(checker, call.expression).some((each) => isFromPackage(each, "react"))
    )
      return [];
    const pattern =
      ts.isVariableDeclaration(call.parent) && ts.isArrayBindingPattern(call.parent.name)
        ? call.parent.name
        : undefined;
    const setter = pattern?.elements[1];
    const calls = setter && ts.isBindingElement(setter) ? callsOfValue(graph, setter) : [];
    return [call, ...calls].flatMap((each) =>
      each.arguments
        .slice(0, 1)
        .flatMap((value) => checkValue(checker, state, value, calledNameOf(each) ?? "")),
    );
  });
}
