import { accessOn, isBinary, methodCallOn } from "../compiler/syntax/expressions.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { effectsByName } from "./standard-library.js";

/** A value that is put into an array, map or set. */
export interface Write {
  /** The call or assignment. */
  node: ts.Expression;
  value: ts.Expression;
  /** Which of the container's type arguments has to admit it. */
  slot: number;
}

/** What is written at one use of a container. */
export function writesAt(use: ts.Expression): Write[] {
  const method = methodCallOn(use);
  if (method) {
    const stored = effectsByName(method.method)?.transfers.filter(({ to }) => to.of === "this") ?? [];
    return stored.flatMap(({ from: { of, isRest }, to }) =>
      method.call.arguments
        .slice(Number(of), isRest ? undefined : Number(of) + 1)
        .map((value) => ({ node: method.call, value, slot: to.path[0]?.kind === "entry" ? 1 : 0 })),
    );
  }
  const access = accessOn(use);
  const assignment = access && ts.isElementAccessExpression(access) ? access.parent : undefined;
  return assignment && isBinary(assignment, "=") && assignment.left === access
    ? [{ node: assignment, value: assignment.right, slot: 0 }]
    : [];
}

export function typeWritten(checker: Checker, value: ts.Expression): ts.Type | undefined {
  return ts.isSpreadElement(value)
    ? checker.getTypeAtLocation(value.expression).getNumberIndexType()
    : checker.getTypeAtLocation(value);
}
