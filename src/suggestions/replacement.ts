import type { Finding } from "../analysis/findings.js";
import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import { parsePatterns, patternProblemIn } from "../patterns/parse.js";
import { namePatternsIn, type Pattern } from "../patterns/pattern.js";
import { namesIn } from "../program/specifier.js";
import { isTop, primitiveNamed } from "../program/types.js";
import { hasBody } from "../syntax/functions.js";
import type { Context } from "../verdicts/verdict.js";
import { isCountedOn, isOnlyUsedFor } from "./dependents.js";
import { type Edit, replaceTypes } from "./edits.js";
import { bringIntoScope } from "./imports.js";
import { bearsUnknown } from "./unknown/safety.js";
import { declaredBound, offendingNodes } from "./written-types.js";

/** The type that a pattern is, if it is just a primitive or a name with no arguments. */
function simpleTypeOf(
  checker: ts.TypeChecker,
  pattern: Pattern,
  symbols: ReadonlyMap<string, ts.Symbol>,
): ts.Type | undefined {
  const symbol = symbols.get(pattern.text);
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : primitiveNamed(checker, pattern.text);
}

/** The `--fix` of a policy's `replaceWith`. There is none where it could leave code that no longer compiles. */
export function replacementFor(context: Context, finding: Finding): Edit[] {
  const { checker } = context;
  const { site, faults } = finding;
  const { replaceWith } = site.use.requirement.policy.settings;
  if (
    replaceWith === undefined ||
    !site.written ||
    faults[0].messageId === "duplicate" ||
    faults[0].path.length > 0 ||
    patternProblemIn(replaceWith)
  )
    return [];
  const arms = parsePatterns(replaceWith);
  const nodes = offendingNodes(checker, finding).filter((node) => node.getText() !== replaceWith);
  const names = distinct(namePatternsIn(arms).flatMap(({ specifier }) => namesIn(specifier)));
  const imported = nodes.length > 0 ? bringIntoScope(context, names, site.written) : undefined;
  if (!imported) return [];
  const types = arms.map((arm) => simpleTypeOf(checker, arm, imported.symbols));
  const bound = declaredBound(checker, site);
  const isSound = (type: ts.Type | undefined): boolean =>
    type
      ? checker.isTypeAssignableTo(type, bound) && site.constraint.judge(context, type).faults.length === 0
      : isTop(bound);
  const removed = faults.map(({ type }) => type);
  const isFree = (written: ts.TypeNode): boolean => {
    if (!removed.some(isTop)) return !isCountedOn(context, written, removed);
    if (replaceWith === "unknown" && bearsUnknown(context, nodes)) return true;
    return (
      nodes.every((node) => isOnlyUsedFor(context, node, /^(size|length|clear)$/)) && !isGivenValues(written)
    );
  };
  if (!types.every(isSound) || !isFree(site.written)) return [];
  const isOneType = /=>/.test(replaceWith);
  return [
    ...imported.edits,
    ...replaceTypes(nodes, isOneType ? [replaceWith] : arms.map(({ text }) => text)),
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
