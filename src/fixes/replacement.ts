import { distinct } from "../collections.js";
import { namesIn } from "../compiler/specifier.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { isAnyOrUnknown, primitiveNamed } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { parsePatterns, patternProblemIn } from "../constraints/patterns/parse.js";
import { namePatternsIn, type Pattern } from "../constraints/patterns/pattern.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { FailedSite } from "../policy/model.js";
import { code } from "../wording.js";
import { isCountedOn, isOnlyUsedFor } from "./dependents.js";
import { type Edit, replaceTypes, type Suggestion } from "./edits.js";
import { bringIntoScope } from "./imports.js";
import { declaredConstraintOf, offendingNodes } from "./written-types.js";

/** The type that a pattern is, if it is just a primitive or a name with no arguments. */
function simpleTypeOf(
  checker: Checker,
  pattern: Pattern,
  symbols: ReadonlyMap<string, ts.Symbol>,
): ts.Type | undefined {
  const symbol = symbols.get(pattern.text);
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : primitiveNamed(checker, pattern.text);
}

/** The `--fix` of a policy's `replaceWith`. There is none where it could leave code that no longer compiles. */
export function replacementFor(context: Context, failed: FailedSite): Edit[] {
  return replacementOf(context, failed, true);
}

/** Where `--fix` holds back, the same is a suggestion. */
export function replacementSuggestions(context: Context, failed: FailedSite): Suggestion<"replaceWith">[] {
  const { replaceWith = "" } = failed.site.use.requirement.policy.settings;
  const edits = replacementFor(context, failed).length > 0 ? [] : replacementOf(context, failed, false);
  return edits.length > 0 ? [{ messageId: "replaceWith", data: { type: code(replaceWith) }, edits }] : [];
}

function replacementOf(context: Context, failed: FailedSite, mustCompile: boolean): Edit[] {
  const { checker } = context;
  const { site, faults } = failed;
  const { replaceWith } = site.use.requirement.policy.settings;
  if (
    replaceWith === undefined ||
    !site.written ||
    faults[0].messageId === "duplicate" ||
    faults[0].path.length > 0 ||
    patternProblemIn(replaceWith)
  )
    return [];
  const constituents = parsePatterns(replaceWith);
  const nodes = offendingNodes(checker, failed).filter((node) => node.getText() !== replaceWith);
  const names = distinct(namePatternsIn(constituents).flatMap(({ specifier }) => namesIn(specifier)));
  const imported =
    nodes.length > 0
      ? bringIntoScope(context, names, site.written, site.use.requirement.container)
      : undefined;
  if (!imported) return [];
  const types = constituents.map((constituent) => simpleTypeOf(checker, constituent, imported.symbols));
  const baseConstraint = declaredConstraintOf(checker, site);
  const isSound = (type: ts.Type | undefined): boolean =>
    type
      ? checker.isTypeAssignableTo(type, baseConstraint) &&
        site.constraint.judge(context, type).faults.length === 0
      : isAnyOrUnknown(baseConstraint);
  const removed = faults.map(({ type }) => type);
  const isFree = (written: ts.TypeNode): boolean => {
    if (!removed.some(isAnyOrUnknown)) return !isCountedOn(context, written, removed);
    // `unknown` takes whatever `any` took, so only a read can fail.
    if (replaceWith === "unknown")
      return nodes.every((node) =>
        isOnlyUsedFor(context, node, /^(length|size|has|set|add|push|delete|clear)$/),
      );
    return (
      nodes.every((node) => isOnlyUsedFor(context, node, /^(size|length|clear)$/)) && !isGivenValues(written)
    );
  };
  if (!types.every(isSound) || (mustCompile && !isFree(site.written))) return [];
  const isOneType = /=>/.test(replaceWith);
  return [
    ...imported.edits,
    ...replaceTypes(nodes, isOneType ? [replaceWith] : constituents.map(({ text }) => text)),
  ];
}

/** Whether values are checked against a written type where it stands. */
function isGivenValues(written: ts.Node): boolean {
  const holder = ts.findAncestor(
    written,
    (each): boolean =>
      ts.isCallOrNewExpression(each) ||
      ts.isVariableDeclaration(each) ||
      ts.isPropertyDeclaration(each) ||
      ts.isFunctionLike(each),
  );
  if (!holder || ts.isCallOrNewExpression(holder)) return Boolean(holder?.arguments?.length);
  const { initializer } = holder as Partial<ts.VariableDeclaration>;
  return (
    hasBody(holder) || (initializer !== undefined && !/^(\[\]|new \w+\(\))$/.test(initializer.getText()))
  );
}
