import { ts } from "../compiler.js";
import { isClassInstance } from "../program/lineage.js";
import { isFromPlatform } from "../program/origin.js";
import { builtinOf } from "../program/platform.js";
import type { Project } from "../program/project.js";
import { isPlatformValue } from "../program/symbols.js";
import { boundOf, presentMembersOf, primitiveOf } from "../program/types.js";
import { isBinary, isCallOf } from "../syntax/expressions.js";
import { enclosingFunction } from "../syntax/functions.js";
import { argumentsOf, calledNameOf, type Invocation, invocationsOf } from "../syntax/invocations.js";
import { nodesOfKind } from "../syntax/outline.js";
import { isWritten } from "../syntax/scopes.js";
import { hasDescendant } from "../syntax/walk.js";
import { addedMembersOf, staysBehind } from "../verdicts/shape.js";

/** A collection that is read as if it were a plain object, and so yields nothing. */
export interface ObjectMisuse {
  kind: "keys" | "values" | "entries" | "assignFrom" | "assignTo" | "spread" | "forIn";
  /** The call, spread or loop. */
  node: ts.Node;
  collection: ts.Expression;
  type: ts.Type;
  /** Whether the type is only one arm of a union. */
  isArm: boolean;
}

const KEYED = /^(WeakMap|WeakSet|Headers|URLSearchParams|FormData)$/;
const ITERATORS = /^(Iterable|\w*Iterator\w*|Generator)$/;

function isCollection(checker: ts.TypeChecker, type: ts.Type, includesIterators: boolean): boolean {
  if (primitiveOf(type)) return false;
  const builtin = builtinOf(checker, type);
  const symbol = builtin?.symbol ?? type.getSymbol();
  const name = symbol?.getDeclarations()?.some(isFromPlatform) ? symbol.getName() : "";
  // A subclass with fields of its own may be read for those.
  const hasFields = (): boolean =>
    isClassInstance(checker, type) && addedMembersOf(type).some((member) => !staysBehind(member));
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

export const MISUSE_SIGNS = {
  calls: ["keys", "values", "entries", "assign"],
  kinds: [ts.SyntaxKind.SpreadAssignment, ts.SyntaxKind.JsxSpreadAttribute, ts.SyntaxKind.ForInStatement],
} as const;

function suspectsIn(file: ts.SourceFile): Suspect[] {
  const suspects = invocationsOf(file, ...MISUSE_SIGNS.calls).flatMap(suspectsAtCall);
  for (const node of nodesOfKind(file, ...MISUSE_SIGNS.kinds)) {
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

export function objectMisusesIn({ checker }: Project, file: ts.SourceFile): ObjectMisuse[] {
  const found = new Set<ts.Node>();
  return suspectsIn(file).flatMap((suspect) => {
    const { kind, node, collection } = suspect;
    if (found.has(node) || ts.isObjectLiteralExpression(collection) || ts.isSpreadElement(collection))
      return [];
    const members = presentMembersOf(checker, boundOf(checker, checker.getTypeAtLocation(collection)));
    const collections = members.filter((member) => isCollection(checker, member, kind === "spread"));
    const [type] = collections;
    const isArm = collections.length < members.filter((member) => !primitiveOf(member)).length;
    if (
      !type ||
      (isArm && (kind === "assignTo" || isToldApart(collection))) ||
      (ts.isCallExpression(node) && !isPlatformValue(checker, "Object", node))
    )
      return [];
    found.add(node);
    return { ...suspect, type, isArm };
  });
}
