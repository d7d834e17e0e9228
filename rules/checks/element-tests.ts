import { distinct } from "../../src/collections.js";
import { attemptEach } from "../../src/compiler/attempt.js";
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
import { ts } from "../../src/compiler/typescript.js";
import { contentOf } from "../../src/constraints/verdicts/shape.js";
import { elementTestSuggestions } from "../../src/fixes/misuse.js";
import type { Graph } from "../../src/flow/graph.js";
import { isFilledWithBrackets } from "../../src/flow/questions/contents.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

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

function findMisuse(graph: Graph, node: ts.BinaryExpression): "elementTest" | "keyTest" | undefined {
  const { checker } = graph;
  const { left, right } = node;
  const typesOf = (operand: ts.Expression): ts.Type[] =>
    nonNullishConstituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(operand)));
  const isReadAfterwards = (name: string): boolean =>
    [right.getText(), ")"].some((owner) =>
      (enclosingFunction(node) ?? node.getSourceFile()).getText().includes(`${owner}.${name}`),
    );
  const isEnum = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.EnumLike) !== 0;
  const isElement = (key: ts.Type, list: ts.Type): boolean => {
    if (key.isStringLiteral() && !isEnum(key))
      return !list.getProperty(key.value) && !EXTRA_MEMBERS.test(key.value) && !isReadAfterwards(key.value);
    const elements = constituentsOf(
      checker,
      constrainedTypeOf(checker, contentOf(checker, list).at(-1)?.type ?? key),
    );
    // A number may be an index of an array, unless it is of the elements' enum.
    const baseOf = (type: ts.Type): ts.Type => checker.getBaseTypeOfLiteralType(type);
    if (isEnum(key) && elements.some((each) => baseOf(each) === baseOf(key))) return true;
    const isComparable =
      primitiveOf(key) === "string" || (primitiveOf(key) === "number" && familyOf(checker, list) !== "array");
    return (
      isComparable && elements.some((each) => primitiveOf(each) === primitiveOf(key) || isAnyOrUnknown(each))
    );
  };
  const lists = typesOf(right);
  const families = distinct(lists.map((list) => familyOf(checker, list)));
  const messageId =
    families.join() === "array" && !isIndex(left)
      ? "elementTest"
      : /^(map|set)$/.test(families.join()) && !isFilledWithBrackets(graph, right)
        ? "keyTest"
        : undefined;
  const keys = messageId ? typesOf(left) : [];
  const own = keys.length > 0 ? checker.getTypeAtLocation(left) : undefined;
  const isOfElementType =
    own?.isTypeParameter() === true && lists.every((list) => contentOf(checker, list).at(-1)?.type === own);
  return isOfElementType ||
    (keys.length > 0 && lists.every((list) => keys.every((key) => isElement(key, list))))
    ? messageId
    : undefined;
}

/** The `in` that look for an element of an array, though they can find only an index or a member. */
export function checkElementTests({
  graph,
  file,
}: RuleContext): FindingDescriptor<"elementTest" | "keyTest" | "write">[] {
  const tests = operationsIn(file, [ts.SyntaxKind.InKeyword]).filter(
    ({ left, right }) => !ts.isPrivateIdentifier(left) && lastNameOf(right) !== "prototype",
  );
  return attemptEach(tests, (node) => {
    const messageId = findMisuse(graph, node);
    return messageId
      ? {
          node,
          messageId,
          data: { list: shortCode(node.right.getText()) },
          suggestions: () => elementTestSuggestions(graph, node),
        }
      : [];
  });
}
