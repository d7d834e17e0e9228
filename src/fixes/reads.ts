// Edits for a collection or an enum that is read in the wrong way.

import { isPlatformValue } from "../compiler/symbols.js";
import { type Access, isBinary, uncast, unwrap } from "../compiler/syntax/expressions.js";
import { isWritten } from "../compiler/syntax/scopes.js";
import type { Checker } from "../compiler/typescript.js";
import { ts } from "../compiler/typescript.js";
import { code } from "../wording.js";
import { type Edit, insertAt, replaceRange, type Suggestion, wrap } from "./edits.js";

type Offered = Suggestion<"write" | "writeUnproven">;

const offer = (messageId: Offered["messageId"], meant: string, edits: Edit[]): Offered[] => [
  { messageId, data: { meant: code(meant) }, edits },
];

/** The brackets gave `any`, so the code around them may not compile with the real type. */
export function bracketSuggestions(
  checker: Checker,
  node: ts.ElementAccessExpression,
  type: ts.Type,
  role: "key" | "position",
): Offered[] {
  const { expression, argumentExpression: key, parent } = node;
  if (uncast(expression) !== unwrap(expression)) return [];
  const call = (method: string): Edit =>
    replaceRange(node, expression.end, key.getStart(), `${node.questionDotToken ? "?" : ""}.${method}(`);
  if (isWritten(node)) {
    const isStatement = isBinary(parent, "=") && ts.isExpressionStatement(parent.parent);
    return isStatement && role === "key" && type.getProperty("set")
      ? offer("writeUnproven", "set", [
          call("set"),
          replaceRange(parent, key.end, parent.right.getStart(), ", "),
          insertAt(parent.end, ")"),
        ])
      : [];
  }
  const method = type.getProperty("get") ? "get" : "has";
  if (role === "key")
    return offer("writeUnproven", method, [call(method), replaceRange(node, key.end, node.end, ")")]);
  const values = type.getProperty("values") ? ".values()" : type.getProperty("next") ? "" : undefined;
  return values !== undefined && !ts.isOptionalChain(node) && isPlatformValue(checker, "Array", node)
    ? offer("writeUnproven", `Array.from(…${values})`, wrap(expression, "Array.from(", `${values})`))
    : [];
}

/** `map.keys.length` becomes `map.size`, and `list.keys.length` becomes `list.length`. */
export function sizeSuggestions(
  checker: Checker,
  method: ts.PropertyAccessExpression,
  length: Access,
): Offered[] {
  const type = checker.getNonNullableType(checker.getTypeAtLocation(method.expression));
  const member = ["size", "length"].find((name) => type.getProperty(name));
  return member !== undefined && length.expression === method
    ? offer("write", `.${member}`, [replaceRange(length, method.name.getStart(), length.end, member)])
    : [];
}

/** Leaves the reverse mapping out of what `Object.keys`, `Object.values` or `Object.entries` gives for an enum. */
export function enumFilterSuggestions(
  checker: Checker,
  call: ts.CallExpression,
  reader: string,
  hasStrings: boolean,
): Offered[] {
  const filter = (test: string): Edit[] => [insertAt(call.end, `.filter(${test})`)];
  if (reader === "values")
    return hasStrings ? [] : offer("writeUnproven", "filter", filter('(value) => typeof value === "number"'));
  return isPlatformValue(checker, "Number", call)
    ? offer("write", "filter", filter(`(${reader === "keys" ? "key" : "[key]"}) => isNaN(Number(key))`))
    : [];
}
