import { ts } from "../compiler.js";
import { familyOf } from "../program/platform.js";
import type { Project } from "../program/project.js";
import { boundOf, isTop, membersOf, presentMembersOf, primitiveOf } from "../program/types.js";
import { isCallOf, lastNameOf } from "../syntax/expressions.js";
import { enclosingFunction } from "../syntax/functions.js";
import { isNumeric } from "../syntax/literals.js";
import { operationsIn } from "../syntax/outline.js";
import { bindingOf } from "../syntax/scopes.js";

export const ELEMENT_TEST_SIGNS = { kinds: [ts.SyntaxKind.InKeyword] } as const;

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

function looksForElement(checker: ts.TypeChecker, node: ts.BinaryExpression): boolean {
  const { left, right } = node;
  const typesOf = (operand: ts.Expression): ts.Type[] =>
    presentMembersOf(checker, boundOf(checker, checker.getTypeAtLocation(operand)));
  const isReadAfterwards = (name: string): boolean =>
    [right.getText(), ")"].some((owner) =>
      (enclosingFunction(node) ?? node.getSourceFile()).getText().includes(`${owner}.${name}`),
    );
  const isElement = (key: ts.Type, list: ts.Type): boolean =>
    key.isStringLiteral()
      ? !list.getProperty(key.value) && !EXTRA_MEMBERS.test(key.value) && !isReadAfterwards(key.value)
      : primitiveOf(key) === "string" &&
        membersOf(checker, list.getNumberIndexType() ?? key).some(
          (each) => primitiveOf(each) === "string" || isTop(each),
        );
  const lists = typesOf(right);
  const keys =
    lists.length > 0 && lists.every((list) => familyOf(checker, list) === "array") ? typesOf(left) : [];
  return keys.length > 0 && lists.every((list) => keys.every((key) => isElement(key, list)));
}

/** The `in` that look for an element of an array, though they can find only an index or a member. */
export function elementTestsIn({ checker }: Project, file: ts.SourceFile): ts.BinaryExpression[] {
  return operationsIn(file, ELEMENT_TEST_SIGNS.kinds).filter(
    (node) =>
      !isIndex(node.left) &&
      !ts.isPrivateIdentifier(node.left) &&
      lastNameOf(node.right) !== "prototype" &&
      looksForElement(checker, node),
  );
}
