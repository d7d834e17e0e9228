import { ts } from "../compiler.js";
import { declaredShapesOf } from "../program/declared.js";
import { familyOf } from "../program/platform.js";
import { primitiveOf } from "../program/types.js";
import { isBinary, isTested, operatorOf, wrapped } from "../syntax/expressions.js";
import * as O from "./outcomes.js";

export function outcomesByType(checker: ts.TypeChecker, node: ts.Expression): O.Outcomes {
  // As an operand or a condition, a boolean can do nothing that a number cannot.
  const { parent } = wrapped(node);
  const isOperand = ts.isBinaryExpression(parent)
    ? !isBinary(parent, "&&", "||", "??", "=")
    : operatorOf(parent) === "!";
  if (isOperand || isTested(node)) return O.NUMBER;
  const [declared, ...others] = declaredShapesOf(checker, node) ?? [];
  const type = declared && others.length === 0 ? declared : checker.getTypeAtLocation(node);
  if (primitiveOf(type) === "boolean") return O.BOOLEAN;
  return familyOf(checker, type) === "promise" ? O.PROMISE : O.NUMBER;
}
