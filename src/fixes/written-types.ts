import { distinct } from "../collections.js";
import { familyOf } from "../compiler/platform.js";
import { typeNamed } from "../compiler/symbols.js";
import { isJavaScript, typeParametersOf } from "../compiler/syntax/declarations.js";
import { walk } from "../compiler/syntax/walk.js";
import { constituentsOf, constrainedTypeOf, isNullish, primitiveNamed } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Matcher } from "../constraints/patterns/match.js";
import { repeatedIndexesIn } from "../constraints/unique.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite, Site } from "../policy/model.js";
import { code, listOf } from "../wording.js";
import { removeFromList, replaceTypes, type Suggestion } from "./edits.js";

/** The innermost written types that are at fault; nothing if an alias hides one of the faults. */
export function offendingNodes(checker: Checker, { site, faults }: FailedSite): ts.TypeNode[] {
  const offenders = faults.map(({ type }) => type);
  const nodes: ts.TypeNode[] = [];
  const covered = new Set<ts.Type>();
  if (!site.written || isJavaScript(site.written)) return [];
  walk(site.written, (node) => {
    if (
      !ts.isTypeNode(node) ||
      (ts.isTypeLiteralNode(node) && !offenders.includes(checker.getTypeFromTypeNode(node)))
    )
      return false;
    if (
      ts.isUnionTypeNode(node) ||
      ts.isParenthesizedTypeNode(node) ||
      ts.isNamedTupleMember(node) ||
      ts.isRestTypeNode(node) ||
      ts.isOptionalTypeNode(node)
    )
      return true;
    const constituents = constituentsOf(checker, checker.getTypeFromTypeNode(node));
    if (constituents.length === 0 || !constituents.every((constituent) => offenders.includes(constituent)))
      return !ts.isFunctionTypeNode(node);
    nodes.push(node);
    for (const constituent of constituents) covered.add(constituent);
    return false;
  });
  return offenders.every((type) => covered.has(type)) ? nodes : [];
}

function dropConstituents(checker: Checker, failed: FailedSite): Suggestion<"dropMember">[] {
  const nodes = offendingNodes(checker, failed).map((node) =>
    ts.isParenthesizedTypeNode(node.parent) ? node.parent : node,
  );
  const unions = distinct(nodes.map(({ parent }) => parent));
  const keepsOne = (union: ts.Node): union is ts.UnionTypeNode =>
    ts.isUnionTypeNode(union) &&
    union.types.some((each) => !nodes.includes(each) && !isNullish(checker.getTypeFromTypeNode(each)));
  if (nodes.length === 0 || !unions.every(keepsOne)) return [];
  const types = listOf(distinct(nodes.map((node) => code(node.getText()))));
  return [
    {
      messageId: "dropMember",
      data: { types },
      edits: unions.flatMap((union) => removeFromList(union.types, nodes)),
    },
  ];
}

function dropDuplicates(checker: Checker, { site: { written } }: FailedSite): Suggestion<"dropMember">[] {
  const tuple = written && ts.isTypeOperatorNode(written) ? written.type : written;
  if (
    !tuple ||
    !ts.isTupleTypeNode(tuple) ||
    tuple.elements.some((each) => /^\.\.\.|\?/.test(each.getText()))
  )
    return [];
  const types = tuple.elements.map((element) =>
    checker.getTypeFromTypeNode(ts.isNamedTupleMember(element) ? element.type : element),
  );
  const repeats = repeatedIndexesIn(checker, types).flatMap((index) => tuple.elements[index] ?? []);
  if (repeats.length === 0) return [];
  return [
    {
      messageId: "dropMember",
      data: { types: `the second ${listOf(distinct(repeats.map((node) => code(node.getText()))))}` },
      edits: removeFromList(tuple.elements, repeats),
    },
  ];
}

/** What the type parameter's own `extends` asks of whatever is written for it. */
export function declaredConstraintOf(
  checker: Checker,
  { written, use: { requirement, call }, isPack }: Site,
): ts.Type {
  const siblings: readonly ts.Node[] =
    (written?.parent as ts.NodeWithTypeArguments | undefined)?.typeArguments ?? [];
  const own = typeParametersOf(requirement.declaration);
  const parameter = (own.length > 0 || !call?.overload ? own : typeParametersOf(call.overload))[
    written ? siblings.indexOf(written) : -1
  ];
  const baseConstraint = parameter
    ? constrainedTypeOf(checker, checker.getTypeAtLocation(parameter))
    : checker.getUnknownType();
  return isPack ? (baseConstraint.getNumberIndexType() ?? baseConstraint) : baseConstraint;
}

/** How a pattern is written as a type here, and the type that it is. Kinds and generics have no one spelling. */
function spellingOf(
  checker: Checker,
  matcher: Matcher,
  at: ts.Node,
): [text: string, type: ts.Type] | undefined {
  if (matcher.kind === "declared") {
    const name = matcher.symbol.getName();
    const isPlain =
      typeNamed(checker, name, at) === matcher.symbol &&
      !matcher.symbol.getDeclarations()?.some((each) => typeParametersOf(each).length > 0);
    return isPlain ? [name, checker.getDeclaredTypeOfSymbol(matcher.symbol)] : undefined;
  }
  const type =
    matcher.kind === "keyword" && matcher.keyword !== "unknown"
      ? primitiveNamed(checker, matcher.keyword)
      : undefined;
  return type && [checker.typeToString(type), type];
}

function writeAllowed(context: Context, failed: FailedSite): Suggestion<"writeAllowed">[] {
  const { checker } = context;
  const { site, faults } = failed;
  const nodes = offendingNodes(checker, failed);
  if (nodes.length === 0) return [];
  const baseConstraint = declaredConstraintOf(checker, site);
  const allowed = (site.constraint.matchers?.allow ?? []).filter(
    ({ kind }) => kind !== "constituent" && kind !== "named",
  );
  const spellings = allowed.map((matcher) => spellingOf(checker, matcher, site.node));
  const fitting = spellings.filter((each) => !each || checker.isTypeAssignableTo(each[1], baseConstraint));
  const unboxed =
    faults.length === 1 && familyOf(checker, faults[0].type) === "boxed"
      ? checker.typeToString(faults[0].type).toLowerCase()
      : undefined;
  const choice = fitting.length === 1 ? fitting[0] : fitting.find((each) => each?.[0] === unboxed);
  if (!choice || site.constraint.judge(context, choice[1]).faults.length > 0) return [];
  return [
    {
      messageId: "writeAllowed",
      data: { type: code(choice[0]) },
      edits: replaceTypes(nodes, [choice[0]]),
    },
  ];
}

export function suggestionsForList(
  context: Context,
  failed: FailedSite,
): Suggestion<"dropMember" | "writeAllowed">[] {
  const { checker } = context;
  const { site, faults } = failed;
  if (!site.written || faults[0].path.length > 0) return [];
  const dropped = (faults[0].messageId === "duplicate" ? dropDuplicates : dropConstituents)(checker, failed);
  return dropped.length > 0 ? dropped : writeAllowed(context, failed);
}
