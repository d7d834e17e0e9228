import { attemptEach } from "../../src/compiler/attempt.js";
import { ELEMENT } from "../../src/compiler/paths.js";
import { isPlatformValue } from "../../src/compiler/symbols.js";
import { hasModifier } from "../../src/compiler/syntax/declarations.js";
import {
  accessOn,
  callTaking,
  dottedNameOf,
  isBinary,
  isCallOf,
  isEquality,
  isTested,
  lastNameOf,
  methodCallOn,
  operatorOf,
  outermostCastOf,
  uncast,
} from "../../src/compiler/syntax/expressions.js";
import { calledNameOf, invocationsOf } from "../../src/compiler/syntax/invocations.js";
import { nodesOfKind } from "../../src/compiler/syntax/outline.js";
import { referencesTo } from "../../src/compiler/syntax/scopes.js";
import { primitiveOf } from "../../src/compiler/types.js";
import { type Checker, isObjectType, ts } from "../../src/compiler/typescript.js";
import { enumFilterSuggestions } from "../../src/fixes/reads.js";
import { type Answer, possible, refuted, shown } from "../../src/flow/evidence.js";
import type { Graph } from "../../src/flow/graph.js";
import { usesOf, type Value } from "../../src/flow/query.js";
import { isValue } from "../../src/flow/questions/values.js";
import { code } from "../../src/wording.js";
import { shortCode } from "../phrases.js";
import type { FindingDescriptor, RuleContext } from "../rule.js";

const GIVES: Record<string, string> = {
  keys: "gives its numbers as well as its names",
  values: "gives its names as well as its numbers",
  entries: "gives each member twice",
};

const SELECTS = /^(filter|slice|splice|find|findLast|findIndex|findLastIndex|some|includes|indexOf)$/;
const VISITS = /^(map|flatMap|forEach|reduce|join)$/;
const CONVERSIONS = ["Number", "parseInt", "parseFloat", "isNaN", "isFinite"].flatMap((name) => [
  name,
  `Number.${name}`,
]);

/** The members of the enum whose object an expression is. */
function membersAt(checker: Checker, node: ts.Expression): ts.EnumMember[] {
  const type = dottedNameOf(node) === undefined ? undefined : checker.getTypeAtLocation(node);
  const symbol = type && isObjectType(type) ? type.getSymbol() : undefined;
  return symbol && symbol.flags & ts.SymbolFlags.RegularEnum
    ? (symbol.getDeclarations() ?? []).filter(ts.isEnumDeclaration).flatMap(({ members }) => [...members])
    : [];
}

const methodOn = (node: ts.Node): string => (isValue(node) ? methodCallOn(node)?.method : undefined) ?? "";

/** Whether code asks if an element is a name or a number, or picks elements by a test. */
function isToldApart(graph: Graph, node: ts.Node): boolean {
  if (!isValue(node)) return false;
  const outer = outermostCastOf(node);
  const { parent } = outer;
  // What the enum has under a key tells as much as the key.
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === outer)
    if (membersAt(graph.checker, uncast(parent.expression)).length > 0)
      return usesOf(graph, parent).values.some((each) => isToldApart(graph, each.node));
  const isTest = (each: ts.Node): boolean =>
    ts.isExpression(each) && (ts.isIfStatement(each.parent) || (isTested(each) && ts.isCallExpression(each)));
  return (
    ts.isTypeOfExpression(parent) ||
    (ts.isPrefixUnaryExpression(parent) && operatorOf(parent) === "+") ||
    isCallOf(callTaking(outer), ...CONVERSIONS) ||
    ts.findAncestor(outer, (each) =>
      ts.isStatement(each) || ts.isFunctionLike(each) ? "quit" : isTest(each),
    ) !== undefined
  );
}

/** The use of a whole list that counts on each member being in it once. */
function isHarmful(graph: Graph, { node, path }: Value): boolean {
  if (!isValue(node) || path.length !== 1) return false;
  const method = methodCallOn(node);
  if (method && VISITS.test(method.method))
    return !usesOf(graph, method.call, [ELEMENT], { callers: true }).values.some((each) =>
      SELECTS.test(methodOn(each.node)),
    );
  return ts.isForOfStatement(node.parent) || lengthOf(node) !== undefined;
}

function lengthOf(list: ts.Node): ts.Expression | undefined {
  const access = isValue(list) ? accessOn(list) : undefined;
  if (!access || lastNameOf(access) !== "length") return undefined;
  const { parent } = access;
  const asksIfEmpty = isEquality(parent)
    ? [parent.left, parent.right].some((each) => ts.isNumericLiteral(each) && each.text === "0")
    : isTested(access);
  return asksIfEmpty ? undefined : access;
}

/** Half the length is the number of members. */
function isHalved(graph: Graph, list: ts.Node): boolean {
  const length = lengthOf(list);
  return (
    length !== undefined &&
    usesOf(graph, length).values.some(
      ({ node }) =>
        isBinary(node.parent, "/", ">>", ">>>", "*") && /^(2|1|0?\.5)$/.test(node.parent.right.getText()),
    )
  );
}

function harmOfList(graph: Graph, call: ts.CallExpression): Answer {
  const stopsAt = ({ node, path }: Value): boolean => path.length > 0 && SELECTS.test(methodOn(node));
  const uses = usesOf(graph, call, [ELEMENT], { parts: true, callers: true, stopsAt });
  const values = uses.values.filter((value) => !stopsAt(value));
  if (values.some(({ node, path }) => (path.length > 0 ? isHalved(graph, node) : isToldApart(graph, node))))
    return refuted("harm", "the code tells the names from the numbers");
  const use = values.find((value) => isHarmful(graph, value));
  if (use)
    return shown("harm", "every element is used", () => [
      { node: use.node, text: "The names and the numbers are used alike here." },
    ]);
  return uses.escapes
    ? possible("harm", "possible", "the list goes to code that cannot be seen, which may filter it")
    : refuted("harm", "the list is only searched or filtered");
}

function harmOfLoop(graph: Graph, { initializer }: ts.ForInStatement): Answer {
  const [key] = ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  const isFiltered =
    !key ||
    referencesTo(key).some((read) => usesOf(graph, read).values.some(({ node }) => isToldApart(graph, node)));
  return isFiltered
    ? refuted("harm", "the code tells the names from the numbers")
    : shown("harm", "every key is used");
}

/** A numeric enum whose keys or values are listed together with its reverse mapping. */
export function checkEnumListings({
  checker,
  graph,
  file,
}: RuleContext): FindingDescriptor<"reverseMapping" | "write" | "writeUnproven">[] {
  const calls = invocationsOf(file, ...Object.keys(GIVES))
    .filter(ts.isCallExpression)
    .filter((call) => isCallOf(call, `Object.${calledNameOf(call) ?? ""}`));
  return attemptEach([...calls, ...nodesOfKind(file, ts.SyntaxKind.ForInStatement)], (node) => {
    const isLoop = ts.isForInStatement(node);
    const listed = isLoop ? node.expression : node.arguments[0];
    const members = listed ? membersAt(checker, uncast(listed)) : [];
    const isNumber = ({ initializer }: ts.EnumMember): boolean =>
      !initializer || primitiveOf(checker.getTypeAtLocation(initializer)) === "number";
    const numeric = members.find(isNumber);
    if (!listed || !numeric || (!isLoop && !isPlatformValue(checker, "Object", node))) return [];
    const reader = isLoop ? "keys" : (calledNameOf(node) ?? "");
    const isAmbient =
      numeric.getSourceFile().isDeclarationFile || hasModifier(numeric.parent, ts.ModifierFlags.Ambient);
    return {
      node: isLoop ? listed : node,
      messageId: "reverseMapping",
      data: {
        enum: shortCode(uncast(listed).getText()),
        reader: code(isLoop ? "for…in" : `Object.${reader}`),
        gives: GIVES[reader] ?? "",
      },
      evidence: [
        ...(isAmbient ? [possible("source", "possible", "an ambient enum may be built in another way")] : []),
        isLoop ? harmOfLoop(graph, node) : harmOfList(graph, node),
      ],
      suggestions: () =>
        isLoop ? [] : enumFilterSuggestions(checker, node, reader, !members.every(isNumber)),
    };
  });
}
