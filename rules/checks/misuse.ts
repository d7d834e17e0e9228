import { isClassInstance } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/failures.js";
import { isFromPlatform } from "../../src/compiler/origin.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { isPlatformValue } from "../../src/compiler/symbols.js";
import { isBinary, isCallOf } from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction } from "../../src/compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  type Invocation,
  invocationsOf,
} from "../../src/compiler/syntax/invocations.js";
import { nodesOfKind } from "../../src/compiler/syntax/outline.js";
import { isWritten } from "../../src/compiler/syntax/scopes.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import { constrainedTypeOf, nonNullishConstituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { addedMembersOf, isLostInCopy } from "../../src/constraints/verdicts/shape.js";
import { type ObjectMisuse, objectMisuseSuggestions } from "../../src/fixes/misuse.js";
import { aValueOf, shortCode } from "../phrases.js";
import type { RuleContext, RuleFinding } from "../rule.js";

const KEYED = /^(WeakMap|WeakSet|Headers|URLSearchParams|FormData)$/;
const ITERATORS = /^(Iterable|\w*Iterator\w*|Generator)$/;

function isCollection(checker: Checker, type: ts.Type, includesIterators: boolean): boolean {
  if (primitiveOf(type)) return false;
  const builtin = builtinOf(checker, type);
  const symbol = builtin?.symbol ?? type.getSymbol();
  const name = symbol?.getDeclarations()?.some(isFromPlatform) ? symbol.getName() : "";
  // A subclass with fields of its own may be read for those.
  const hasFields = (): boolean =>
    isClassInstance(checker, type) && addedMembersOf(type).some((member) => !isLostInCopy(member));
  return (
    (builtin?.family === "map" ||
      builtin?.family === "set" ||
      KEYED.test(name) ||
      (includesIterators && ITERATORS.test(name))) &&
    !hasFields()
  );
}

type Suspect = Pick<ObjectMisuse, "kind" | "node" | "collection">;

function suspectsAtCall(node: Invocation): Suspect[] {
  const name = calledNameOf(node);
  const [first, ...sources] = argumentsOf(node);
  if (!first || !isCallOf(node, `Object.${name ?? ""}`)) return [];
  if (name !== "assign") return [{ kind: name as Suspect["kind"], node, collection: first }];
  // One that is given members as it is made, or given functions, is being decorated.
  const isDecorated =
    !ts.isExpressionStatement(node.parent) || sources.some((each) => hasDescendant(each, ts.isFunctionLike));
  return [
    ...sources.map((collection): Suspect => ({ kind: "assignFrom", node, collection })),
    ...(isDecorated ? [] : [{ kind: "assignTo" as const, node, collection: first }]),
  ];
}

function suspectsIn(file: ts.SourceFile): Suspect[] {
  const suspects = invocationsOf(file, "keys", "values", "entries", "assign").flatMap(suspectsAtCall);
  for (const node of nodesOfKind(
    file,
    ts.SyntaxKind.SpreadAssignment,
    ts.SyntaxKind.JsxSpreadAttribute,
    ts.SyntaxKind.ForInStatement,
  )) {
    if (ts.isForInStatement(node)) suspects.push({ kind: "forIn", node, collection: node.expression });
    else if (!isWritten(node)) suspects.push({ kind: "spread", node, collection: node.expression });
  }
  return suspects;
}

/** The compiler does not narrow `Readonly<Map>` away, nor behind a second condition. */
function isToldApart(collection: ts.Expression): boolean {
  const tests = (node: ts.Node): boolean =>
    isBinary(node, "instanceof") &&
    node.end <= collection.pos &&
    node.left.getText() === collection.getText();
  return hasDescendant(enclosingFunction(collection) ?? collection.getSourceFile(), tests);
}

/** Collections that are read as if they were plain objects, and so yield nothing. */
export function checkObjectMisuses({
  checker,
  file,
}: RuleContext): RuleFinding<ObjectMisuse["kind"] | "write">[] {
  const found = new Set<ts.Node>();
  return attemptEach(suspectsIn(file), (suspect) => {
    const { kind, node, collection } = suspect;
    if (found.has(node) || ts.isObjectLiteralExpression(collection) || ts.isSpreadElement(collection))
      return [];
    const constituents = nonNullishConstituentsOf(
      checker,
      constrainedTypeOf(checker, checker.getTypeAtLocation(collection)),
    );
    const collections = constituents.filter((constituent) =>
      isCollection(checker, constituent, kind === "spread"),
    );
    const [type] = collections;
    const isConstituent =
      collections.length < constituents.filter((constituent) => !primitiveOf(constituent)).length;
    if (
      !type ||
      (isConstituent && (kind === "assignTo" || isToldApart(collection))) ||
      (ts.isCallExpression(node) && !isPlatformValue(checker, "Object", node))
    )
      return [];
    found.add(node);
    return {
      node: kind === "forIn" ? collection : node,
      messageId: kind,
      data: {
        collection: shortCode(collection.getText()),
        is: isConstituent ? "can be" : "is",
        type: aValueOf(checker, type),
      },
      suggestions: () => objectMisuseSuggestions(checker, { ...suspect, type }),
    };
  });
}
