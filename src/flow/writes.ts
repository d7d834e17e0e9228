import { accessOn, isBinary, methodCallOn } from "../compiler/syntax/expressions.js";
import { type Checker, ts } from "../compiler/typescript.js";

/** A value that is put into an array, map or set. */
export interface Write {
  /** The call or assignment. */
  node: ts.Expression;
  value: ts.Expression;
  /** Which of the container's type arguments has to admit it. */
  slot: number;
}

/** For each method, the arguments that it stores. */
const STORED: Record<string, (values: readonly ts.Expression[]) => readonly ts.Expression[]> = {
  push: (values) => values,
  unshift: (values) => values,
  splice: (values) => values.slice(2),
  fill: (values) => values.slice(0, 1),
  add: (values) => values.slice(0, 1),
  set: (values) => values.slice(0, 2),
};

export const WRITING_METHODS = Object.keys(STORED);

/** What is written at one use of a container. */
export function writesAt(use: ts.Expression): Write[] {
  const method = methodCallOn(use);
  if (method) {
    const values = WRITING_METHODS.includes(method.method)
      ? (STORED[method.method]?.(method.call.arguments) ?? [])
      : [];
    return values.map((value, index) => ({
      node: method.call,
      value,
      slot: method.method === "set" ? index : 0,
    }));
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
