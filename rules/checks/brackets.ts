import { argumentsFor } from "../../src/compiler/ancestors.js";
import { attemptEach } from "../../src/compiler/attempt.js";
import { standardOwnersOf } from "../../src/compiler/containers.js";
import { builtinOf } from "../../src/compiler/platform.js";
import { declarationsOf, symbolOf } from "../../src/compiler/symbols.js";
import { isDecorated, isJavaScript } from "../../src/compiler/syntax/declarations.js";
import { accessOn, lastNameOf, uncast, unwrap } from "../../src/compiler/syntax/expressions.js";
import { nodesOfKind } from "../../src/compiler/syntax/outline.js";
import { isWritten } from "../../src/compiler/syntax/scopes.js";
import { descendants } from "../../src/compiler/syntax/walk.js";
import {
  constituentsOf,
  constrainedTypeOf,
  isAnyOrUnknown,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../../src/compiler/types.js";
import { type Checker, type Program, ts } from "../../src/compiler/typescript.js";
import { bracketSuggestions, sizeSuggestions } from "../../src/fixes/reads.js";
import { type Evidence, possible, refuted } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { isWhole } from "../../src/flow/paths.js";
import { originsOf, type Value } from "../../src/flow/query.js";
import { isFilledWithBrackets } from "../../src/flow/questions/contents.js";
import { isClaimed } from "../../src/flow/questions/unseen.js";
import { isValue } from "../../src/flow/questions/values.js";
import { aValueOf, shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const KEYED = /^((Readonly|Weak)?(Map|Set)|Headers|URLSearchParams|FormData|Iterator\w*|Generator)$/;
const METHOD_LENGTH = /\.(keys|values|entries)\s*\??\.length\b/;

function rejectsBrackets(program: Program): boolean {
  const { noImplicitAny, strict, suppressImplicitAnyIndexErrors } = program.getCompilerOptions() as Partial<
    Record<string, boolean>
  >;
  const isStrictByDefault = Number.parseInt(ts.versionMajorMinor) >= 6;
  return (noImplicitAny ?? strict ?? isStrictByDefault) && suppressImplicitAnyIndexErrors !== true;
}

/** What the compiler rejects needs no second report. */
function uncheckedAccessesIn({ graph, file }: RuleContext): readonly ts.ElementAccessExpression[] {
  const accesses = nodesOfKind(file, ts.SyntaxKind.ElementAccessExpression);
  const isChecked =
    accesses.length > 0 &&
    rejectsBrackets(graph.program) &&
    !isJavaScript(file) &&
    !/@ts-(ignore|expect-error|nocheck)/.test(file.text);
  return isChecked
    ? accesses.filter(({ expression }) => uncast(expression) !== unwrap(expression))
    : accesses;
}

/** The collection that an expression always is, unless its type has an index signature. */
function collectionAt(checker: Checker, node: ts.Expression): ts.Type | undefined {
  const types = nonNullishConstituentsOf(
    checker,
    constrainedTypeOf(checker, checker.getTypeAtLocation(node)),
  );
  const isKeyed = (type: ts.Type): boolean =>
    !primitiveOf(type) &&
    KEYED.test(builtinOf(checker, type)?.symbol.getName() ?? "") &&
    checker.getIndexInfosOfType(type).length === 0;
  return types.every(isKeyed) ? types[0] : undefined;
}

/** Whether brackets hold a key of the collection or a position in it. Anything else may name a member. */
function roleOf(checker: Checker, collection: ts.Type, index: ts.Expression): "key" | "position" | undefined {
  const builtin = builtinOf(checker, collection);
  const [keyType = checker.getStringType()] =
    (builtin && argumentsFor(checker, collection, builtin.symbol)) ?? [];
  const types = constituentsOf(checker, constrainedTypeOf(checker, checker.getTypeAtLocation(index)));
  const isNumber = types.every((type) => primitiveOf(type) === "number");
  if (isNumber && !collection.getProperty("get")) return "position";
  const isKey = (type: ts.Type): boolean =>
    !isAnyOrUnknown(type) &&
    primitiveOf(type) !== "symbol" &&
    !(type.isStringLiteral() && (collection.getProperty(type.value) ?? /^[_$]/.test(type.value))) &&
    checker.isTypeAssignableTo(type, constrainedTypeOf(checker, keyType));
  if (types.every(isKey) && collection.getProperty("has")) return "key";
  return isNumber ? "position" : undefined;
}

/** The accesses with brackets that this file makes to the same variable or member. */
function accessesLike(checker: Checker, { expression }: ts.ElementAccessExpression): ts.Node[] {
  const collection = uncast(expression);
  return nodesOfKind(collection.getSourceFile(), ts.SyntaxKind.ElementAccessExpression).filter((other) => {
    const receiver = uncast(other.expression);
    return (
      lastNameOf(receiver) !== undefined &&
      lastNameOf(receiver) === lastNameOf(collection) &&
      symbolOf(checker, receiver) === symbolOf(checker, collection)
    );
  });
}

/** Parsed data is often declared as a `Map`, and is a plain object all the same. */
function evidenceOfRead(graph: Graph, collection: ts.Expression, role: "key" | "position"): Evidence {
  const { checker } = graph;
  const isOther = ({ node, path }: Value): boolean =>
    path.length === 0 &&
    isValue(node) &&
    (ts.isObjectLiteralExpression(node) ||
      ts.isArrayLiteralExpression(node) ||
      isAnyOrUnknown(checker.getTypeAtLocation(node)));
  const origins = originsOf(graph, collection, [], { callers: true, stopsAt: isOther });
  if (
    origins.values.some(
      ({ node, path }) => !path.length && isValue(node) && isFilledWithBrackets(graph, node),
    )
  )
    return [refuted("harm", "it is filled with brackets too")];
  if (origins.find(({ isStopped }) => isStopped) ?? origins.endsOnlyAt((end) => isClaimed(checker, end)))
    return [
      possible(
        "source",
        "possible",
        "only a cast, a type argument or an `any` says that it is such a collection",
      ),
    ];
  if (
    origins.endsOnlyAt(({ node }) => ts.isParameter(node) && ts.findAncestor(node, isDecorated) !== undefined)
  )
    return [
      possible(
        "source",
        "possible",
        "a framework supplies the value through a decorator, and nothing checks its type",
      ),
    ];
  const isDeclaredOnly = declarationsOf(checker, collection).some(
    (each) =>
      !each.getSourceFile().isDeclarationFile &&
      (ts.isPropertySignature(each) || (ts.isPropertyDeclaration(each) && !each.initializer)),
  );
  const isUnseen = origins.find(
    ({ node, path, escapes }) =>
      escapes && (isDeclaredOnly || (ts.isParameter(node) && !isWhole(path) && ts.isIdentifier(collection))),
  );
  return role === "key" && isUnseen
    ? [possible("source", "possible", "it is a member of data that cannot be seen, which may be parsed")]
    : [];
}

/** Whether the file asks the same collection for its contents, which a write with brackets has not changed. */
function isReadByMethods(checker: Checker, collection: ts.Expression): boolean {
  return descendants(collection.getSourceFile(), ts.isPropertyAccessExpression).some(
    ({ expression, name }) =>
      /^(get|has|size|keys|values|entries|forEach)$/.test(name.text) &&
      lastNameOf(expression) === lastNameOf(collection) &&
      symbolOf(checker, expression) === symbolOf(checker, collection),
  );
}

type BracketFinding = FindingDescriptor<
  "bracketRead" | "bracketWrite" | "methodLength" | "write" | "writeUnproven"
>;

function checkAccess({ checker, graph }: RuleContext, node: ts.ElementAccessExpression): BracketFinding[] {
  const collection = uncast(node.expression);
  const type = collectionAt(checker, collection);
  const role = type && roleOf(checker, type, node.argumentExpression);
  if (!type || !role) return [];
  const isWrite = isWritten(node);
  const others = accessesLike(checker, node);
  // Code that both writes and reads with brackets uses the object as a record, and works.
  if (others.some((each) => isWritten(each) !== isWrite)) return [];
  if (isWrite && (lastNameOf(collection) === undefined || !isReadByMethods(checker, collection))) return [];
  return [
    {
      node,
      messageId: isWrite ? "bracketWrite" : "bracketRead",
      data: { collection: shortCode(collection.getText()), is: "is", type: aValueOf(checker, type) },
      evidence: isWrite ? [] : evidenceOfRead(graph, collection, role),
      suggestions: () => bracketSuggestions(checker, node, type, role),
    },
  ];
}

function checkLength(checker: Checker, method: ts.PropertyAccessExpression): BracketFinding[] {
  const node = /^(keys|values|entries)$/.test(method.name.text) ? accessOn(method) : undefined;
  const owners = node && lastNameOf(node) === "length" ? standardOwnersOf(checker, method) : [];
  const isMethod = owners.some((owner) => KEYED.test(owner ?? "") || /^(Readonly)?Array$/.test(owner ?? ""));
  return node && isMethod
    ? [
        {
          node,
          messageId: "methodLength",
          data: { method: shortCode(method.getText()) },
          suggestions: () => sizeSuggestions(checker, method, node),
        },
      ]
    : [];
}

/** Collections that are read as if they were arrays or records: `map[0]`, `headers["etag"]` and `map.keys.length`. */
export function checkBrackets(context: RuleContext): BracketFinding[] {
  const { checker, file } = context;
  const methods = METHOD_LENGTH.test(file.text) ? descendants(file, ts.isPropertyAccessExpression) : [];
  return [
    ...attemptEach(uncheckedAccessesIn(context), (node) => checkAccess(context, node)),
    ...attemptEach(methods, (method) => checkLength(checker, method)),
  ];
}
