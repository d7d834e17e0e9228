import { attemptEach } from "../../src/compiler/failures.js";
import { familyOf } from "../../src/compiler/platform.js";
import { isCallOf, lastNameOf } from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction } from "../../src/compiler/syntax/functions.js";
import { isNumeric } from "../../src/compiler/syntax/literals.js";
import { operationsIn } from "../../src/compiler/syntax/outline.js";
import { bindingOf } from "../../src/compiler/syntax/scopes.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isAnyOrUnknown,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { elementTestSuggestions } from "../../src/fixes/misuse.js";
import { shortCode } from "../phrases.js";
import type { RuleContext, RuleFinding } from "../rule.js";

/** What some arrays have, and code tests for. */
const EXTRA_MEMBERS = /^([_$].*|\d+|raw|groups|index|input|indices)$/;

function isIndex(key: ts.Expression): boolean {
  const loop = bindingOf(key)?.parent.parent;
  return (
    isNumeric(key) ||
    ts.isTemplateExpression(key) ||
    isCallOf(key, "String") ||
    (loop !== undefined && ts.isForInStatement(loop))
  );
}

function looksForElement(checker: Checker, node: ts.BinaryExpression): boolean {
  const { left, right } = node;
  const typesOf = (operand: ts.Expression): ts.Type[] =>
    nonNullishConstituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(operand)));
  const isReadAfterwards = (name: string): boolean =>
    [right.getText(), ")"].some((owner) =>
      (enclosingFunction(node) ?? node.getSourceFile()).getText().includes(`${owner}.${name}`),
    );
  const isElement = (key: ts.Type, list: ts.Type): boolean =>
    key.isStringLiteral()
      ? !list.getProperty(key.value) && !EXTRA_MEMBERS.test(key.value) && !isReadAfterwards(key.value)
      : primitiveOf(key) === "string" &&
        constituentsOf(checker, list.getNumberIndexType() ?? key).some(
          (each) => primitiveOf(each) === "string" || isAnyOrUnknown(each),
        );
  const lists = typesOf(right);
  const keys =
    lists.length > 0 && lists.every((list) => familyOf(checker, list) === "array") ? typesOf(left) : [];
  return keys.length > 0 && lists.every((list) => keys.every((key) => isElement(key, list)));
}

/** The `in` that look for an element of an array, though they can find only an index or a member. */
export function checkElementTests({ checker, file }: RuleContext): RuleFinding<"elementTest" | "write">[] {
  const tests = operationsIn(file, [ts.SyntaxKind.InKeyword]).filter(
    ({ left, right }) => !isIndex(left) && !ts.isPrivateIdentifier(left) && lastNameOf(right) !== "prototype",
  );
  return attemptEach(tests, (node) =>
    looksForElement(checker, node)
      ? {
          node,
          messageId: "elementTest",
          data: { list: shortCode(node.right.getText()) },
          suggestions: () => elementTestSuggestions(checker, node),
        }
      : [],
  );
}
