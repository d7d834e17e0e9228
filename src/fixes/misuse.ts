import { argumentsFor } from "../compiler/ancestors.js";
import { builtinOf, familyOf } from "../compiler/platform.js";
import { hasMemberNamed, isPlatformValue } from "../compiler/symbols.js";
import { isJavaScript } from "../compiler/syntax/declarations.js";
import {
  accessOn,
  isAccess,
  isCallOf,
  lastNameOf,
  type MethodCall,
  uncast,
  unwrap,
} from "../compiler/syntax/expressions.js";
import { hasDescendant } from "../compiler/syntax/walk.js";
import { constituentsOf, isAnyOrUnknown, primitiveOf, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Graph } from "../flow/graph.js";
import { code } from "../wording.js";
import { hasFromEntries } from "./converters.js";
import {
  appendMember,
  type Edit,
  losesNarrowing,
  replace,
  replaceRange,
  type Suggestion,
  takesMember,
  wrap,
} from "./edits.js";
import { canRepeat, canSwap, sideEffectsOf } from "./side-effects.js";

type Offered = Suggestion<"write">;

const suggestion = (shown: string, edits: Edit[]): Offered[] => [
  { messageId: "write", data: { meant: code(shown) }, edits },
];

function readOut(
  checker: Checker,
  { kind, node, collection, type }: ObjectMisuse,
  hasTextKeys: boolean,
): Offered[] {
  const call = node as ts.CallExpression;
  const [open, close] = takesMember(collection) ? ["", ""] : ["(", ")"];
  const around = (outer: ts.Node, before: string, after: string): Edit[] => [
    replaceRange(outer, outer.getStart(), collection.getStart(), before + open),
    replaceRange(outer, collection.end, outer.end, close + after),
  ];
  const length = accessOn(call);
  if (length && lastNameOf(length) === "length" && type.getProperty("size"))
    return suggestion(".size", around(length, "", ".size"));
  // `Object.values` gave `any` here, so code that counts on a type for it may not compile with the real one.
  const isFree =
    (kind === "values" || hasTextKeys) &&
    (kind === "keys" ||
      !checker.getContextualType(call) ||
      (kind === "values" && fitsExpected(checker, call, type)));
  return isFree && type.getProperty(kind)
    ? suggestion(`[...….${kind}()]`, around(call, "[...", `.${kind}()]`))
    : [];
}

function fitsExpected(checker: Checker, call: ts.CallExpression, collection: ts.Type): boolean {
  const expected = checker.getContextualType(call)?.getNumberIndexType();
  const value = typeArgumentsOf(checker, collection).at(-1);
  return expected !== undefined && value !== undefined && checker.isTypeAssignableTo(value, expected);
}

function isHeadersInit(checker: Checker, value: ts.Expression, headers: ts.Type): boolean {
  const symbol = headers.getSymbol();
  const [init] =
    (symbol && checker.getTypeOfSymbol(symbol).getConstructSignatures()[0]?.getParameters()) ?? [];
  return (
    init !== undefined &&
    checker.isTypeAssignableTo(checker.getTypeAtLocation(value), checker.getTypeOfSymbol(init))
  );
}

export function objectMisuseSuggestions(checker: Checker, misuse: ObjectMisuse): Offered[] {
  const { kind, node, collection, type } = misuse;
  // `Headers` takes every form that headers can have.
  const isHeaders =
    type.getSymbol()?.getName() === "Headers" &&
    kind === "spread" &&
    checker.getTypeAtLocation(collection) !== type;
  if (
    isHeaders &&
    isHeadersInit(checker, collection, type) &&
    hasFromEntries(checker, node) &&
    hasMemberNamed(type, "[iterator]") &&
    isPlatformValue(checker, "Headers", node)
  )
    return suggestion(
      "Object.fromEntries(new Headers(…))",
      wrap(collection, "Object.fromEntries(new Headers(", "))"),
    );
  if (
    checker.getTypeAtLocation(collection) !== type ||
    (ts.isCallExpression(node) && !isCallOf(node, "Object.assign", `Object.${kind}`)) ||
    !hasMemberNamed(type, "[iterator]")
  )
    return [];
  const builtin = builtinOf(checker, type);
  const [key = checker.getStringType()] = (builtin && argumentsFor(checker, type, builtin.symbol)) ?? [];
  const hasTextKeys = constituentsOf(checker, key).every(
    (constituent) => primitiveOf(constituent) === "string",
  );
  if (kind === "keys" || kind === "values" || kind === "entries")
    // `Object.keys` gave any string, which code may compare with or use as one.
    return readOut(checker, misuse, key === checker.getStringType());
  if (ts.isForInStatement(node)) {
    const edits = [
      replaceRange(node, node.initializer.end, collection.getStart(), " of "),
      ...appendMember(collection, ".keys()"),
    ];
    return hasTextKeys ? suggestion("for…of", edits) : [];
  }
  const hasEntries = hasTextKeys && (builtin?.family === "map" || builtin?.family === "opaque");
  const isTyped =
    ts.isSpreadAssignment(node) &&
    !isAnyOrUnknown(checker.getContextualType(node.parent) ?? checker.getUnknownType()) &&
    builtin?.family === "map";
  return kind !== "assignTo" && hasEntries && !isTyped && hasFromEntries(checker, node)
    ? suggestion("Object.fromEntries(…)", wrap(collection, "Object.fromEntries(", ")"))
    : [];
}

export function elementTestSuggestions(graph: Graph, node: ts.BinaryExpression): Offered[] {
  const { checker } = graph;
  const { left, right } = node;
  const list = checker.getTypeAtLocation(right);
  const method = familyOf(checker, list) === "array" ? "includes" : "has";
  const key = checker.getTypeAtLocation(left);
  // A literal's elements are widened, as `[Stage.Done]` is to `Stage[]`.
  const element = method === "has" ? typeArgumentsOf(checker, list)[0] : list.getNumberIndexType();
  const fits =
    element &&
    !list.isUnion() &&
    list.getProperty(method) &&
    checker.isTypeAssignableTo(
      key,
      ts.isArrayLiteralExpression(right) ? checker.getBaseTypeOfLiteralType(element) : element,
    );
  const receiver = takesMember(right) ? right.getText() : `(${right.getText()})`;
  return fits && canSwap(graph, left, right)
    ? suggestion(method, [replace(node, `${receiver}.${method}(${left.getText()})`)])
    : [];
}

/** `new Array<T>(n).fill([])` becomes `Array.from({ length: n }, (): T => [])`. */
export function sharedFillSuggestions(
  graph: Graph,
  { call, receiver }: MethodCall,
  filler: ts.Expression,
): Offered[] {
  const { checker } = graph;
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
    !hasDescendant(filler, (each) => ts.isAwaitExpression(each) || ts.isYieldExpression(each));
  // Each slot is meant to get objects of its own. But with `{ id: nextId() }` it would get another number too.
  const changesEachTime =
    sideEffectsOf(graph, filler) === "certain" ||
    hasDescendant(
      filler,
      (each) =>
        (ts.isCallExpression(each) || isAccess(each)) &&
        constituentsOf(checker, checker.getTypeAtLocation(each)).some((type) => primitiveOf(type)) &&
        !canRepeat(graph, each),
    );
  if (!length || !isNew || changesEachTime || losesNarrowing(checker, filler)) return [];
  const type = checker.getTypeAtLocation(filler);
  const loose =
    familyOf(checker, type) !== "array"
      ? "any"
      : isAnyOrUnknown(type.getNumberIndexType() ?? type)
        ? undefined
        : "any[]";
  const result = element?.getText() ?? (isTyped || isJavaScript(call) ? undefined : loose);
  const body = filler.getText().startsWith("{") ? `(${filler.getText()})` : filler.getText();
  return suggestion("Array.from", [
    replace(
      call,
      `Array.from({ length: ${length.getText()} }, ()${result === undefined ? "" : `: ${result}`} => ${body})`,
    ),
  ]);
}

/** A collection that is read as if it were a plain object, and so yields nothing. */
export interface ObjectMisuse {
  kind: "keys" | "values" | "entries" | "assignFrom" | "assignTo" | "spread" | "forIn";
  /** The call, spread or loop. */
  node: ts.Node;
  collection: ts.Expression;
  type: ts.Type;
}
