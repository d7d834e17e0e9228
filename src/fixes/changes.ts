// Edits for a container that is changed in place where it must not be.

import { isClassInstance } from "../compiler/ancestors.js";
import { familyOf } from "../compiler/platform.js";
import { asMethodCall, type MethodCall } from "../compiler/syntax/expressions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { isAnyOrUnknown, isGeneric } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Loop } from "../flow/questions/iteration.js";
import { code } from "../wording.js";
import { appendMember, type Edit, insertAt, type Suggestion, wrap } from "./edits.js";

type Offered = Suggestion<"write">;

const offer = (meant: string, edits: Edit[]): Offered[] => [
  { messageId: "write", data: { meant: code(meant) }, edits },
];

/** A loop that searches for what it removes can go through a copy, and a counted one can step back. */
export function keepPlaceSuggestions(
  { node, body, list, index, alias }: Loop,
  { call, receiver }: MethodCall,
  place: "index" | "search" | "start",
  isInHelper: boolean,
): Offered[] {
  if (!ts.isForStatement(node))
    return place === "search" && !index && !alias && !ts.isOptionalChain(node)
      ? offer(".slice()", appendMember(list, ".slice()"))
      : [];
  const [start, count] = call.arguments;
  const counter = start && bindingOf(start);
  const canStepBack =
    !isInHelper &&
    counter !== undefined &&
    counter === index &&
    call.arguments.length === 2 &&
    count?.getText() === "1" &&
    // A length that was read before the loop would now never be reached.
    node.condition?.getText().endsWith(`${receiver.getText()}.length`) === true &&
    ts.findAncestor(call, (each) => ts.isIterationStatement(each, false) || ts.isFunctionLike(each)) ===
      node &&
    !referencesTo(counter).some((each) => contains(body, each) && each.pos >= call.end);
  return start && canStepBack ? offer(`${start.getText()}--`, [insertAt(start.end, "--")]) : [];
}

/** `list.sort(…)` becomes `list.slice().sort(…)`, if its result is what the code goes on with. */
export function copyBeforeSuggestions(change: ts.Node): Offered[] {
  const method = asMethodCall(change);
  const isUsed = method && /^(sort|reverse)$/.test(method.method) && !ts.isExpressionStatement(change.parent);
  return isUsed && ts.isPropertyAccessExpression(method.access)
    ? offer(`.slice().${method.method}(…)`, [insertAt(method.access.name.getStart(), "slice().")])
    : [];
}

/** Hands a copy to the state. An instance of a class would lose its methods in one. */
export function newStateSuggestions(
  checker: Checker,
  value: ts.Expression,
  mayCopyAfter: boolean,
): Offered[] {
  const before = copyBeforeSuggestions(value);
  const type = checker.getTypeAtLocation(value);
  if (
    !mayCopyAfter ||
    type.isUnion() ||
    isAnyOrUnknown(type) ||
    isGeneric(type) ||
    isClassInstance(checker, type)
  )
    return before;
  const name = familyOf(checker, type) && type.getSymbol()?.getName();
  if (name === "Array") return before.length > 0 ? before : offer("[...…]", wrap(value, "[...", "]"));
  if (name === "Map" || name === "Set") return offer(`new ${name}(…)`, wrap(value, `new ${name}(`, ")"));
  const [open, close] = ts.isArrowFunction(value.parent) ? ["({ ...", " })"] : ["{ ...", " }"];
  return familyOf(checker, type) ? [] : offer("{ ...… }", wrap(value, open, close));
}
