import {
  asMethodCall,
  isAccess,
  isEquality,
  isRelational,
  isTested,
  operatorOf,
  wrapped,
} from "../../compiler/syntax/expressions.js";
import { isNullishLiteral } from "../../compiler/syntax/literals.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { constituentsOf, primitiveOf } from "../../compiler/types.js";
import { ts, type Checker } from "../../compiler/typescript.js";
import { type Frame, termOf, readsOneElement, readsElement } from "./terms.js";

/** What an expression tests for being missing: itself as a condition, or what it compares with `null` or `undefined`. */
export function presenceTestOf(
  node: ts.Expression,
): { subject: ts.Expression; asksIfMissing: boolean } | undefined {
  if (!isEquality(node)) {
    const isCondition =
      (ts.isIdentifier(node) || isAccess(node)) && isTested(node) && !isEquality(wrapped(node).parent);
    return isCondition ? { subject: node, asksIfMissing: false } : undefined;
  }
  const subject = isNullishLiteral(node.right)
    ? node.left
    : isNullishLiteral(node.left)
      ? node.right
      : undefined;
  return subject && { subject, asksIfMissing: operatorOf(node)?.startsWith("=") === true };
}

/** A test of one element against a constant. `a.n >= 0` and `!(a.n < 0)` are the same test, and get the same term. */
export function elementTestOf(
  checker: Checker,
  node: ts.Expression,
  frame: Frame,
): (ElementTest & { term: string; isNegated: boolean }) | undefined {
  if (!isEquality(node) && !isRelational(node)) {
    const isCondition =
      !ts.isBinaryExpression(node) &&
      !ts.isPrefixUnaryExpression(node) &&
      !bindingOf(node) &&
      isTested(node) &&
      !isEquality(wrapped(node).parent);
    const subject = isCondition ? termOf(node, frame) : "";
    // Texts that contain something stand on both sides of those that do not.
    const side = /^((starts|ends)With|includes)$/.test(asMethodCall(node)?.method ?? "") ? "either" : 1;
    return readsOneElement(subject) ? { node, subject, term: subject, side, isNegated: false } : undefined;
  }
  const isTurned = !readsElement(termOf(node.left, frame));
  const [tested, constant] = isTurned ? [node.right, node.left] : [node.left, node.right];
  const [subject, other] = [termOf(tested, frame), termOf(constant, frame)];
  if (!readsOneElement(subject) || readsElement(other) || other.startsWith("?") || isNullishLiteral(constant))
    return undefined;
  const operator = (operatorOf(node) ?? "").replace(/[<>]/, (sign) =>
    isTurned ? (sign === "<" ? ">" : "<") : sign,
  );
  // What `indexOf` gives is below 0 only as -1.
  if (/^(<0|>=0|>-\(1\)|[!=]==?-\(1\))$/.test(operator + other))
    return { node, subject, term: `${subject}<0`, side: -1, isNegated: /^[>!]/.test(operator) };
  if (isRelational(node))
    return {
      node,
      subject,
      term: subject + (/^(<|>=)$/.test(operator) ? "<" : "<=") + other,
      side: -1,
      isNegated: operator.startsWith(">"),
    };
  // A text has others on both sides of it, where a number such as 0 may be the least there is.
  const type = checker.getTypeAtLocation(constant);
  const isText = constituentsOf(checker, type).some((each) => primitiveOf(each) === "string");
  return {
    node,
    subject,
    term: `${subject}=${other}`,
    side: isText ? (type.isStringLiteral() && type.value === "" ? -1 : "either") : "unknown",
    isNegated: operator.startsWith("!"),
  };
}

/** A test that reads one element, such as `a.name === "inbox"`. */
export interface ElementTest {
  node: ts.Expression;
  /** The term that it tests. */
  subject: string;
  /** How the subject of an element that passes relates to that of one which does not; `"either"` if both happen, and `"unknown"` if one may not. */
  side: 1 | -1 | "either" | "unknown";
}
