import { ts } from "../compiler.js";
import { argumentsFor } from "../program/lineage.js";
import { builtinOf } from "../program/platform.js";
import { hasMemberNamed } from "../program/symbols.js";
import { isTop, membersOf, primitiveOf, typeArgumentsOf } from "../program/types.js";
import { accessOn, isAccess, lastNameOf, uncast, unwrap } from "../syntax/expressions.js";
import { hasDescendant } from "../syntax/walk.js";
import type { ObjectMisuse } from "../usage/misuse.js";
import type { SharedFill } from "../usage/shared-fill.js";
import { code } from "../wording.js";
import { hasFromEntries } from "./conversions.js";
import {
  appendMember,
  type Edit,
  replace,
  replaceRange,
  type Suggestion,
  takesMember,
  wrap,
} from "./edits.js";

type Mend = Suggestion<"write">;

const mend = (shown: string, edits: Edit[]): Mend[] => [
  { messageId: "write", data: { meant: code(shown) }, edits },
];

function readOut(
  checker: ts.TypeChecker,
  { kind, node, collection, type }: ObjectMisuse,
  hasTextKeys: boolean,
): Mend[] {
  const call = node as ts.CallExpression;
  const [open, close] = takesMember(collection) ? ["", ""] : ["(", ")"];
  const around = (outer: ts.Node, before: string, after: string): Edit[] => [
    replaceRange(outer, outer.getStart(), collection.getStart(), before + open),
    replaceRange(outer, collection.end, outer.end, close + after),
  ];
  const length = accessOn(call);
  if (length && lastNameOf(length) === "length" && type.getProperty("size"))
    return mend(".size", around(length, "", ".size"));
  // `Object.values` gave `any` here, so code that counts on a type for it may not compile with the real one.
  const isFree =
    kind === "keys"
      ? hasTextKeys
      : !checker.getContextualType(call) || (kind === "values" && fitsExpected(checker, call, type));
  const isFirstInStatement = ts.findAncestor(call, ts.isExpressionStatement)?.getStart() === call.getStart();
  const [before, after] = isFirstInStatement ? ["Array.from(", ")"] : ["[...", "]"];
  return isFree && type.getProperty(kind)
    ? mend(`${before}….${kind}()${after}`, around(call, before, `.${kind}()${after}`))
    : [];
}

function fitsExpected(checker: ts.TypeChecker, call: ts.CallExpression, collection: ts.Type): boolean {
  const expected = checker.getContextualType(call)?.getNumberIndexType();
  const value = typeArgumentsOf(checker, collection).at(-1);
  return expected !== undefined && value !== undefined && checker.isTypeAssignableTo(value, expected);
}

export function objectMisuseMends(checker: ts.TypeChecker, misuse: ObjectMisuse): Mend[] {
  const { kind, node, collection, type } = misuse;
  if (checker.getTypeAtLocation(collection) !== type || !hasMemberNamed(type, "[iterator]")) return [];
  const builtin = builtinOf(checker, type);
  const [key = checker.getStringType()] = (builtin && argumentsFor(checker, type, builtin.symbol)) ?? [];
  const hasTextKeys = membersOf(checker, key).every((member) => primitiveOf(member) === "string");
  if (kind === "keys" || kind === "values" || kind === "entries")
    return readOut(checker, misuse, hasTextKeys);
  if (ts.isForInStatement(node)) {
    const edits = [
      replaceRange(node, node.initializer.end, collection.getStart(), " of "),
      ...appendMember(collection, ".keys()"),
    ];
    return hasTextKeys ? mend("for…of", edits) : [];
  }
  const hasEntries = hasTextKeys && (builtin?.family === "map" || builtin?.family === "opaque");
  const isTyped =
    ts.isSpreadAssignment(node) &&
    !isTop(checker.getContextualType(node.parent) ?? checker.getUnknownType()) &&
    builtin?.family === "map";
  return kind !== "assignTo" && hasEntries && !isTyped && hasFromEntries(checker, node)
    ? mend("Object.fromEntries(…)", wrap(collection, "Object.fromEntries(", ")"))
    : [];
}

export function elementTestMends(checker: ts.TypeChecker, node: ts.BinaryExpression): Mend[] {
  const { left, right } = node;
  const list = checker.getTypeAtLocation(right);
  const element = ts.isArrayLiteralExpression(right) ? checker.getStringType() : list.getNumberIndexType();
  const fits =
    element &&
    !list.isUnion() &&
    list.getProperty("includes") &&
    checker.isTypeAssignableTo(checker.getTypeAtLocation(left), element);
  const isUniform =
    !ts.isArrayLiteralExpression(right) ||
    (right.elements.every(ts.isStringLiteralLike) && right.elements.length > 0);
  const receiver = takesMember(right) ? right.getText() : `(${right.getText()})`;
  return fits && isUniform
    ? mend("includes", [replace(node, `${receiver}.includes(${left.getText()})`)])
    : [];
}

/** `new Array<T>(n).fill([])` becomes `Array.from({ length: n }, (): T => [])`. */
export function sharedFillMends(checker: ts.TypeChecker, { call, receiver, filler }: SharedFill): Mend[] {
  const made = unwrap(receiver);
  const isMadeHere =
    ts.isCallOrNewExpression(made) &&
    made.expression.getText() === "Array" &&
    made.arguments?.length === 1 &&
    call.arguments.length === 1;
  const [length] = isMadeHere ? (made.arguments ?? []) : [];
  const element = isMadeHere ? made.typeArguments?.[0] : undefined;
  // Without a written type the elements were `any`, and the filler's own type may not do.
  const isTyped =
    element !== undefined || checker.getContextualType(call)?.getNumberIndexType() !== undefined;
  const isNew =
    !ts.isIdentifier(uncast(filler)) &&
    !isAccess(uncast(filler)) &&
    !hasDescendant(filler, ts.isAwaitExpression);
  if (!length || !isTyped || !isNew) return [];
  const body = filler.getText().startsWith("{") ? `(${filler.getText()})` : filler.getText();
  return mend("Array.from", [
    replace(
      call,
      `Array.from({ length: ${length.getText()} }, ()${element ? `: ${element.getText()}` : ""} => ${body})`,
    ),
  ]);
}
