import { append, memoize, toList } from "../../src/collections.js";
import { isClassInstance } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { isLostInCopy } from "../../src/compiler/members.js";
import { invocationsNamed } from "../../src/compiler/mentions.js";
import { indexOfCalls } from "../../src/compiler/names/calls.js";
import { type Name, namesOf } from "../../src/compiler/names/names.js";
import { isFromPlatform } from "../../src/compiler/origin.js";
import { pathText } from "../../src/compiler/paths.js";
import { builtinOf } from "../../src/compiler/platform.js";
import type { Project } from "../../src/compiler/project.js";
import { isPlatformValue, resolveFunction } from "../../src/compiler/symbols.js";
import { holderOf } from "../../src/compiler/syntax/declarations.js";
import { dottedNameOf, isAccess, isBinary, isCallOf, uncast } from "../../src/compiler/syntax/expressions.js";
import { enclosingFunction, parametersOf } from "../../src/compiler/syntax/functions.js";
import {
  argumentsOf,
  calledNameOf,
  type Invocation,
  invocationsOf,
} from "../../src/compiler/syntax/invocations.js";
import { nodesOfKind } from "../../src/compiler/syntax/outline.js";
import { bindingOf, isWritten } from "../../src/compiler/syntax/scopes.js";
import { hasDescendant } from "../../src/compiler/syntax/walk.js";
import { constrainedTypeOf, nonNullishConstituentsOf, primitiveOf } from "../../src/compiler/types.js";
import { type Checker, type Program, ts } from "../../src/compiler/typescript.js";
import { optionalityOfConstituents } from "../../src/constraints/verdicts/optionality.js";
import { addedMembersOf } from "../../src/constraints/verdicts/shape.js";
import { type ObjectMisuse, objectMisuseSuggestions } from "../../src/fixes/misuse.js";
import { mayBeGiven } from "../../src/flow/callers.js";
import { isFilledWithBrackets, originsLack } from "../../src/flow/holdings.js";
import { treatmentBefore } from "../../src/flow/inspection.js";
import { originsOf } from "../../src/flow/origins.js";
import { aValueOf, shortCode } from "../phrases.js";
import type { RuleContext, FindingDescriptor } from "../rule.js";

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

const READERS = ["keys", "values", "entries"] as const;

/** A parameter that its function hands to `Object.keys` or its like as it came, as a typed `keysOf` does. */
interface Reader {
  parameter: ts.ParameterDeclaration;
  kind: Suspect["kind"];
}

function readerAt(call: ts.CallExpression, index: number, kind: Reader["kind"]): Reader[] {
  const argument = call.arguments[index];
  const parameter = argument && bindingOf(uncast(argument));
  const isPlain =
    parameter &&
    ts.isParameter(parameter) &&
    !parameter.dotDotDotToken &&
    treatmentBefore(call, [parameter]) !== "inspected";
  return isPlain ? [{ parameter, kind }] : [];
}

const positionOf = (parameter: ts.ParameterDeclaration): number =>
  parametersOf(parameter.parent).indexOf(parameter);

const readersOf = memoize((program: Program) => {
  const parameters = new Map<ts.Node, Reader[]>();
  const index = indexOfCalls(
    program,
    READERS.map((text): Name => ({ text, role: "member" })),
  );
  const queue = READERS.flatMap((kind) =>
    invocationsNamed(program, kind).flatMap((call) =>
      isCallOf(call, `Object.${kind}`) ? readerAt(call, 0, kind) : [],
    ),
  );
  for (const reader of queue) {
    const { parameter, kind } = reader;
    if (parameters.get(parameter.parent)?.some((each) => each.parameter === parameter)) continue;
    append(parameters, parameter.parent, reader);
    const names = toList(holderOf(parameter.parent)).flatMap((each) => namesOf(each));
    const readersAt = (node: ts.Node): Reader[] =>
      ts.isCallExpression(node) ? readerAt(node, positionOf(parameter), kind) : [];
    // A function that hands its parameter to such a one is another.
    const calls = index.add(
      names.map((name) => [name, reader]),
      (_, node) => readersAt(node).length > 0,
    );
    queue.push(
      ...attemptEach(calls, ({ node }) =>
        ts.isCallExpression(node) &&
        resolveFunction(program.getTypeChecker(), node.expression) === parameter.parent
          ? readersAt(node)
          : [],
      ),
    );
  }
  return { parameters, index };
});

/** A call of such a function, or of `Object.keys` under another name. */
function suspectsBehindCall({ program, checker }: Project, node: ts.CallExpression): Suspect[] {
  const fn = resolveFunction(checker, node.expression);
  const read = (fn && readersOf(program).parameters.get(fn))?.flatMap(({ parameter, kind }) => {
    const collection = node.arguments[positionOf(parameter)];
    // A parameter that is typed as a collection is reported in the helper.
    const types = nonNullishConstituentsOf(
      checker,
      constrainedTypeOf(checker, checker.getTypeAtLocation(parameter)),
    );
    return collection && !types.some((type) => isCollection(checker, type, false))
      ? { kind, node, collection }
      : [];
  });
  const [collection] = node.arguments;
  if (read ?? !collection) return read ?? [];
  return [...originsOf(checker, { node: node.expression, path: [] })].flatMap(({ node: owner, path }) => {
    const kind = READERS.find((each) => dottedNameOf(owner) === "Object" && pathText(path) === each);
    return kind ? { kind, node, collection } : [];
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

/** Whether only a library's union, such as `HeadersInit`, admits the collection. */
function isMerelyAdmitted(project: Project, node: ts.Expression, collections: readonly ts.Type[]): boolean {
  const { checker } = project;
  const union = checker.getNonNullableType(checker.getTypeAtLocation(node));
  const member = isAccess(node) ? checker.getSymbolAtLocation(node) : undefined;
  const isLibrarys = (type: ts.Type): boolean =>
    union.isUnion() && optionalityOfConstituents(checker, union, member)(type) === "library";
  return collections.every(isLibrarys) && !mayBeGiven(project, node, (type) => collections.includes(type));
}

/** Collections that are read as if they were plain objects, and so yield nothing. */
export function checkObjectMisuses(
  context: RuleContext,
): FindingDescriptor<ObjectMisuse["kind"] | "write">[] {
  const { program, checker, file } = context;
  const found = new Set<ts.Node>();
  const calls = readersOf(program)
    .index.candidatesIn(file)
    .map(({ node }) => node)
    .filter(ts.isCallExpression)
    .filter((call) => call.arguments.length > 0 && !dottedNameOf(call.expression)?.startsWith("Object."));
  return attemptEach(
    [...suspectsIn(file), ...attemptEach(calls, (call) => suspectsBehindCall(context, call))],
    (suspect) => {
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
        (ts.isCallExpression(node) && !isPlatformValue(checker, "Object", node)) ||
        isFilledWithBrackets(checker, collection) ||
        collections.every((each) =>
          originsLack(checker, { node: collection, path: [] }, { type: each, mayBeAbsent: true }),
        )
      )
        return [];
      found.add(node);
      return {
        node: kind === "forIn" ? collection : node,
        messageId: kind,
        reasons: isConstituent && isMerelyAdmitted(context, collection, collections) ? ["possible"] : [],
        data: {
          collection: shortCode(collection.getText()),
          is: isConstituent ? "can be" : "is",
          type: aValueOf(checker, type),
        },
        suggestions: () => objectMisuseSuggestions(checker, { ...suspect, type }),
      };
    },
  );
}
