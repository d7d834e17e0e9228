import { distinct, toList } from "../../src/collections.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { lineOf } from "../../src/compiler/locations.js";
import { holderOf, nameOf } from "../../src/compiler/syntax/declarations.js";
import {
  asMethodCall,
  isEquality,
  type MethodCall,
  operatorOf,
  rootOf,
} from "../../src/compiler/syntax/expressions.js";
import { hasBody, isAsync } from "../../src/compiler/syntax/functions.js";
import { invocationsOf, receiverOf } from "../../src/compiler/syntax/invocations.js";
import { bindingOf, isWritten } from "../../src/compiler/syntax/scopes.js";
import { contains, descendants, hasDescendant } from "../../src/compiler/syntax/walk.js";
import { literalValuesOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { keepPlaceSuggestions } from "../../src/fixes/changes.js";
import { callsOfValue } from "../../src/flow/callers.js";
import { calleesOf } from "../../src/flow/calls.js";
import { type Answer, possible, refuted, shown } from "../../src/flow/evidence.js";
import { isCallback } from "../../src/flow/frames.js";
import { type Frame, type Graph, placeOf } from "../../src/flow/graph.js";
import { guardsOf } from "../../src/flow/guards.js";
import { originsOf, type Value } from "../../src/flow/query.js";
import { isListOf, type Loop, loopsAround } from "../../src/flow/questions/iteration.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

/** Whether it takes out more than it puts in, and leaves later elements to move up. */
function movesElements({ method, call }: MethodCall): boolean {
  const [, count, ...added] = call.arguments;
  return (
    method === "shift" ||
    (count !== undefined &&
      ts.isNumericLiteral(count) &&
      !added.some(ts.isSpreadElement) &&
      Number(count.text) > added.length)
  );
}

/** How the removal finds its place, if that is one which the loop has come to. */
function placeOfRemoval(
  graph: Graph,
  { call }: MethodCall,
  loop: Loop,
  frame: Frame | undefined,
): "index" | "search" | "start" | undefined {
  const [start] = call.arguments;
  if (!start || start.getText() === "0") return "start";
  const isSearch = ({ node }: Value): boolean => {
    const search = asMethodCall(node);
    return /^(indexOf|findIndex)$/.test(search?.method ?? "") && search?.call.arguments.length === 1;
  };
  const isIndex = ({ node }: Value): boolean =>
    loop.index !== undefined && (bindingOf(node) ?? node) === loop.index;
  const stopsAt = (value: Value): boolean => isIndex(value) || isSearch(value);
  const origins = originsOf(graph, start, [], { frame, stopsAt });
  return origins.endsOnlyAt(isIndex) ? "index" : origins.endsOnlyAt(isSearch) ? "search" : undefined;
}

/** Whether the removal's branch sets a variable, as in `found = true`, and the loop tests that to end. */
function endsByFlag(loop: Loop, node: ts.Node): boolean {
  const branch = ts.findAncestor(node, ts.isBlock);
  const flags = (branch && contains(loop.body, branch) ? descendants(branch, ts.isIdentifier) : [])
    .filter(isWritten)
    .flatMap((each) => bindingOf(each) ?? []);
  const isExit = (each: ts.Node): boolean => ts.isBreakStatement(each) || ts.isReturnStatement(each);
  const tests = [
    ...toList(ts.isForStatement(loop.node) ? loop.node.condition : undefined),
    ...descendants(loop.body, ts.isStatement)
      .filter(isExit)
      .flatMap((exit) => guardsOf(exit).map(({ test }) => test))
      .filter((test) => contains(loop.body, test)),
  ];
  return tests.some((test) => hasDescendant(test, (each) => flags.some((flag) => flag === bindingOf(each))));
}

/** Whether later code in the removal's block inserts into the list, as a swap or a move does. */
function putsBack({ call, receiver }: MethodCall): boolean {
  const inserts = (node: ts.Node): boolean => {
    const other = node !== call && node.end >= call.end ? asMethodCall(node) : undefined;
    return (
      other?.receiver.getText() === receiver.getText() &&
      (other.method === "unshift" || (other.method === "splice" && other.call.arguments.length > 2))
    );
  };
  return hasDescendant(ts.findAncestor(call, ts.isStatement)?.parent ?? call, inserts);
}

/** A loop that only looks for the one element with some id loses nothing by skipping the next. */
function harmOf(checker: Checker, loop: Loop, node: ts.Node): Answer {
  if (endsByFlag(loop, node)) return refuted("harm", "the loop ends after the removal");
  const isOneOfFew = (side: ts.Expression): boolean => {
    const type = checker.getTypeAtLocation(side);
    return (
      /^(boolean|null|undefined)$/.test(primitiveOf(type) ?? "") ||
      literalValuesOf(checker, type) !== undefined
    );
  };
  const match = guardsOf(node).find(
    ({ test, holds }) =>
      contains(loop.body, test) &&
      isEquality(test) &&
      holds === operatorOf(test)?.startsWith("=") &&
      ![test.left, test.right].some(isOneOfFew),
  );
  const doesMore = hasDescendant(
    loop.body,
    (each) =>
      ts.isExpressionStatement(each) &&
      !guardsOf(each).some(({ test, holds }) => test === match?.test && holds === match.holds),
  );
  const trace = (): { node: ts.Node; text: string }[] => [
    { node: loop.list, text: "This loop goes on at the next index." },
  ];
  return match && !doesMore
    ? possible("harm", "possible", "it looks for an equal element, of which there may be only one", trace)
    : shown("harm", "the element after a removed one is skipped", trace);
}

type SpliceFinding = FindingDescriptor<"skipsElement" | "write">;

function findingIn(graph: Graph, removal: MethodCall, loops: Loop[], frame?: Frame): SpliceFinding[] {
  const { checker } = graph;
  const node = frame?.call ?? removal.call;
  for (const loop of loops) {
    const place = placeOfRemoval(graph, removal, loop, frame);
    if (!place || !isListOf(graph, loop, placeOf(removal.receiver, [], frame))) continue;
    if (!standardOwnersOf(checker, removal.access).includes("Array")) return [];
    return [
      {
        node,
        messageId: "skipsElement",
        data: { list: shortCode(loop.list.getText()), line: String(lineOf(loop.node)) },
        evidence: [harmOf(checker, loop, node)],
        suggestions: () => keepPlaceSuggestions(loop, removal, place, frame !== undefined),
      },
    ];
  }
  return [];
}

/** Elements that are taken out of an array while a loop goes through it, there or in a function that the loop calls. */
export function checkSplices({ graph, file }: RuleContext): SpliceFinding[] {
  return attemptEach(invocationsOf(file, "splice", "shift"), (call) => {
    const removal = asMethodCall(call);
    if (!removal || !movesElements(removal) || putsBack(removal)) return [];
    const { loops, container } = loopsAround(graph, call);
    const own = findingIn(graph, removal, loops);
    if (own.length > 0 || !hasBody(container) || isCallback(container) || isAsync(container)) return own;
    // `this.items` is another list in a method of another object.
    const isOfThis = rootOf(removal.receiver).kind === ts.SyntaxKind.ThisKeyword;
    const named = invocationsOf(file, nameOf(holderOf(container) ?? container) ?? "");
    return distinct([...named, ...(isOfThis ? [] : callsOfValue(graph, container, { callers: true }))])
      .filter((each) => !isOfThis || receiverOf(each)?.kind === ts.SyntaxKind.ThisKeyword)
      .flatMap((each) => {
        const { loops: around } = loopsAround(graph, each);
        return (around.length > 0 ? calleesOf(graph, each, undefined, { callers: true }).frames : [])
          .filter(({ fn }) => fn === container)
          .flatMap((frame) => findingIn(graph, removal, around, frame));
      });
  });
}
