// Edits for a container that is changed in place where it must not be.

import type { MethodCall } from "../compiler/syntax/expressions.js";
import { bindingOf, referencesTo } from "../compiler/syntax/scopes.js";
import { contains } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";
import type { Loop } from "../flow/questions/iteration.js";
import { code } from "../wording.js";
import { appendMember, type Edit, insertAt, type Suggestion } from "./edits.js";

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
