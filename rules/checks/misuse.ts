import { memoize } from "../../src/collections.js";
import { isClassInstance } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { isLostInCopy } from "../../src/compiler/members.js";
import { invocationsNamed } from "../../src/compiler/mentions.js";
import type { Name } from "../../src/compiler/names/names.js";
import { isFromPlatform } from "../../src/compiler/origin.js";
import { pathText } from "../../src/compiler/paths.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { isPlatformValue } from "../../src/compiler/symbols.js";
import {
  dottedNameOf,
  isAccess,
  isBinary,
  isCallOf,
  lastNameOf,
  uncast,
  unwrap,
} from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction } from "../../src/compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  type Invocation,
  invocationsOf,
} from "../../src/compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../src/compiler/syntax/literals.js";
import { nodesOfKind } from "../../src/compiler/syntax/outline.js";
import { isWritten } from "../../src/compiler/syntax/scopes.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import { constrainedTypeOf, nonNullishConstituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, ts } from "../../src/compiler/typescript.js";
import { optionalityOfConstituents } from "../../src/constraints/verdicts/optionality.js";
import { addedMembersOf } from "../../src/constraints/verdicts/shape.js";
import { type ObjectMisuse, objectMisuseSuggestions } from "../../src/fixes/misuse.js";
import { isTestedAway } from "../../src/flow/evaluate-guards.js";
import { type Answer, possible } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { isResultOfUnseenMethod } from "../../src/flow/questions/unseen.js";
import { type End, originsOf, usesOf, type Value } from "../../src/flow/query.js";
import {
  holdsOnlyFrom,
  isFilledWithBrackets,
  mayBeGiven,
  originsLack,
} from "../../src/flow/questions/contents.js";
import { readsOnWay } from "../../src/flow/questions/disclosure.js";
import { checksBefore } from "../../src/flow/questions/inspection.js";
import {
  indexedCalls,
  indexOfCallers,
  parametersBehind,
} from "../../src/flow/questions/parameter-filters.js";
import { variablesOnWay } from "../../src/flow/questions/values.js";
import { aValueOf, shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const KEYED = /^(WeakMap|WeakSet|Headers|URLSearchParams|FormData)$/;
const ITERATORS = /^(Iterable|\w*Iterator(Object)?|Generator)$/;

function isCollection(checker: Checker, type: ts.Type, includesIterators: boolean): boolean {
  // `Headers & Record<string, string>` is what is left of a union that was narrowed to records.
  if (primitiveOf(type) ?? (type.isIntersection() && type.getStringIndexType())) return false;
  const builtin = builtinOf(checker, type);
  const symbol = builtin?.symbol ?? type.getSymbol();
  const name = symbol?.getDeclarations()?.some(isFromPlatform) ? symbol.getName() : "";
  // A subclass with fields of its own may be read for those.
  const hasFields = (): boolean =>
    isClassInstance(checker, type) && addedMembersOf(checker, type).some((member) => !isLostInCopy(member));
  return (
    (builtin?.family === "map" ||
      builtin?.family === "set" ||
      KEYED.test(name) ||
      (includesIterators && ITERATORS.test(name))) &&
    !hasFields()
  );
}

type Suspect = Pick<ObjectMisuse, "kind" | "node" | "collection">;

const READERS = ["keys", "values", "entries"] as const;

const readerAt = (call: ts.Node | undefined): Suspect["kind"] | undefined =>
  READERS.find((kind) => isCallOf(call, `Object.${kind}`));

/** The calls of `Object.keys` and its like under any name, and of the functions that hand a parameter to one, as a typed `keysOf` does. */
const callersOfReaders = memoize((graph: Graph) => {
  const parametersIn = (argument: ts.Node): ts.ParameterDeclaration[] => parametersBehind(graph, argument);
  const read = READERS.flatMap((kind) => invocationsNamed(graph.program, kind)).flatMap((call) =>
    readerAt(call) ? argumentsOf(call) : [],
  );
  return indexOfCallers(
    graph,
    attemptEach(read, parametersIn),
    parametersIn,
    READERS.map((text): Name => ({ text, role: "member" })),
  );
});

const callersOfReadersIn = indexedCalls("readers", callersOfReaders);

function collectionsIn(checker: Checker, node: ts.Node): ts.Type[] {
  return nonNullishConstituentsOf(
    checker,
    constrainedTypeOf(checker, checker.getTypeAtLocation(node)),
  ).filter((type) => isCollection(checker, type, false));
}

function suspectsBehindCall(graph: Graph, node: ts.CallExpression): Suspect[] {
  const { checker } = graph;
  return node.arguments.flatMap((collection, index): Suspect[] => {
    const types = isWrittenAsPrimitive(collection) ? [] : collectionsIn(checker, collection);
    if (types.length === 0) return [];
    // A parameter that is typed as a collection is reported in the helper.
    const isReadAsItCame = (use: End): boolean =>
      use.step !== undefined &&
      use.path.length === 0 &&
      readerAt(use.node.parent) !== undefined &&
      collectionsIn(checker, use.node).length === 0 &&
      types.some((type) => !readsOnWay(use).some((read) => isTestedAway(checker, read, type))) &&
      checksBefore(graph, use.node, variablesOnWay(use)) !== "inspected";
    const renamed = originsOf(graph, node.expression).ends.flatMap(({ node: owner, path }) =>
      index === 0 && lastNameOf(owner) === "Object" ? READERS.filter((each) => pathText(path) === each) : [],
    );
    const kind = renamed[0] ?? readerAt(usesOf(graph, collection).find(isReadAsItCame)?.node.parent);
    return kind ? [{ kind, node, collection }] : [];
  });
}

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
  const suspects = invocationsOf(file, ...READERS, "assign").flatMap(suspectsAtCall);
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

/** `init.headers as Record<string, string>` only silences the compiler, where a cast of the project's own union may know better. */
function behindCast(checker: Checker, node: ts.Expression): ts.Expression {
  const inner = uncast(node);
  const collections = inner === unwrap(node) ? [] : collectionsIn(checker, inner);
  return collections.length > 0 && areLibrarys(checker, inner, collections) ? inner : node;
}

/** Whether only a library's union, such as `HeadersInit`, admits the collection. */
function areLibrarys(checker: Checker, node: ts.Expression, collections: readonly ts.Type[]): boolean {
  const union = checker.getNonNullableType(checker.getTypeAtLocation(node));
  const member = isAccess(node) ? checker.getSymbolAtLocation(node) : undefined;
  return collections.every(
    (type) => union.isUnion() && optionalityOfConstituents(checker, union, member)(type) === "library",
  );
}

function sourceOfConstituents(graph: Graph, node: ts.Expression, collections: readonly ts.Type[]): Answer[] {
  if (areLibrarys(graph.checker, node, collections))
    return mayBeGiven(graph, node, (each) => collections.includes(each))
      ? []
      : [possible("source", "possible", "a library's union admits it, and no call is seen to give it")];
  return originsOf(graph, node).endsOnlyAt((origin) => isResultOfUnseenMethod(graph, origin))
    ? [possible("source", "possible", "it is one constituent of what an unseen method returns")]
    : [];
}

/** Without a reviver it is a plain object, whatever it is cast to. */
const isParsed = ({ node }: Value): boolean => isCallOf(node, "JSON.parse") && node.arguments.length === 1;

/** Collections that are read as if they were plain objects, and so yield nothing. */
export function checkObjectMisuses(
  context: RuleContext,
): FindingDescriptor<ObjectMisuse["kind"] | "write">[] {
  const { checker, graph, file } = context;
  const found = new Set<ts.Node>();
  const calls = callersOfReadersIn(graph, file)
    .filter(ts.isCallExpression)
    .filter((call) => call.arguments.length > 0 && !dottedNameOf(call.expression)?.startsWith("Object."));
  return attemptEach(
    [...suspectsIn(file), ...attemptEach(calls, (call) => suspectsBehindCall(context.graph, call))],
    (suspect) => {
      const { kind, node } = suspect;
      const collection = behindCast(checker, suspect.collection);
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
        (ts.isCallExpression(node) && !isPlatformValue(checker, "Object", node)) ||
        isFilledWithBrackets(graph, collection) ||
        (kind !== "assignTo" && holdsOnlyFrom(graph, collection, isParsed)) ||
        collections.every((each) =>
          originsLack(graph, { node: collection, path: [] }, { type: each, mayBeAbsent: true }),
        )
      )
        return [];
      found.add(node);
      return {
        node: kind === "forIn" ? collection : node,
        messageId: kind,
        evidence: isConstituent ? sourceOfConstituents(graph, collection, collections) : [],
        cause: collection,
        data: {
          collection: shortCode(collection.getText()),
          is: isConstituent ? "can be" : "is",
          type: aValueOf(checker, type),
        },
        suggestions: () => objectMisuseSuggestions(checker, { ...suspect, collection, type }),
      };
    },
  );
}
