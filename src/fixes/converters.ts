import { toList } from "../collections.js";
import { argumentsFor } from "../compiler/ancestors.js";
import { builtinOf, familyOf } from "../compiler/platform.js";
import { isPlatformValue, valueNamed } from "../compiler/symbols.js";
import { dottedNameOf } from "../compiler/syntax/expressions.js";
import { enclosingFunction, isAsync } from "../compiler/syntax/functions.js";
import { awaited, constituentsOf, nonNullishConstituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Context } from "../constraints/verdicts/verdict.js";
import type { Site } from "../policy/model.js";
import { appendMember, type Edit, insertAt, wrap } from "./edits.js";
import { canRepeat } from "./side-effects.js";

/** The text to put round a value, and the types that then cross in its place. */
export interface Conversion {
  before: string;
  after: string;
  content: readonly ts.Type[];
  /** The type that it gives, unless that is a new array or object. */
  result?: ts.Type;
}

export function hasFromEntries(checker: Checker, at: ts.Node): boolean {
  const object = isPlatformValue(checker, "Object", at) ? valueNamed(checker, "Object", at) : undefined;
  return object !== undefined && checker.getTypeOfSymbol(object).getProperty("fromEntries") !== undefined;
}

function canAwait(node: ts.Node): boolean {
  const scope = ts.findAncestor(
    node.parent,
    (each) => ts.isFunctionLike(each) || ts.isClassLike(each) || ts.isParameter(each),
  );
  const fn = enclosingFunction(node);
  return fn !== undefined && scope === fn && isAsync(fn);
}

export function conversionOf(checker: Checker, type: ts.Type, at: ts.Expression): Conversion | undefined {
  const member = (after: string): Conversion => ({
    before: "",
    after,
    content: [],
    result: checker.getStringType(),
  });
  if (familyOf(checker, type) === "date") return member(".toISOString()");
  const builtin = builtinOf(checker, type);
  const content = (builtin && argumentsFor(checker, type, builtin.symbol)) ?? [];
  const name = builtin?.symbol.getName() ?? "";
  if (primitiveOf(type) === "bigint" || builtin?.family === "regexp" || /^URL(SearchParams)?$/.test(name))
    return member(".toString()");
  if (builtin?.family === "error") return member(".message");
  if (builtin?.family === "promise") {
    const result = awaited(checker, type);
    return canAwait(at) ? { before: "await ", after: "", content: [result], result } : undefined;
  }
  const isIterable = type.getProperties().some((each) => each.getName().startsWith("__@iterator@"));
  if (!isIterable) return undefined;
  const hasTextKeys =
    builtin?.family === "map" &&
    content[0] &&
    constituentsOf(checker, content[0]).every((key) => /^(string|number)$/.test(primitiveOf(key) ?? ""));
  if ((hasTextKeys === true || name === "Headers" || name === "FormData") && hasFromEntries(checker, at))
    return { before: "Object.fromEntries(", after: ")", content: content.slice(1) };
  if (builtin?.family === "typedArray")
    return { before: "[...", after: "]", content: toList(type.getNumberIndexType()) };
  return builtin?.family === "map" || builtin?.family === "set"
    ? { before: "[...", after: "]", content }
    : undefined;
}

export function conversionEdits(
  node: ts.Expression,
  { before, after }: Conversion,
  isOptional: boolean,
): Edit[] {
  const [head, tail] = !isOptional
    ? [before, after]
    : before === ""
      ? ["", `?${after}`]
      : [`${node.getText()} && ${before}`, after];
  if (ts.isShorthandPropertyAssignment(node.parent))
    return [insertAt(node.end, `: ${head}${node.getText()}${tail}`)];
  if (head === "") return appendMember(node, tail);
  return tail === "" && !ts.isLeftHandSideExpression(node)
    ? wrap(node, `${head}(`, ")")
    : wrap(node, head, tail);
}

/** A conversion of a type after which the constraint holds. One that may be missing is read twice, so it needs a name, and no getter with side effects. */
export function cleanConversionOf(
  context: Context,
  site: Site,
  type: ts.Type,
  node: ts.Expression,
): (Conversion & { isOptional: boolean }) | undefined {
  const { checker, graph } = context;
  const [only, ...others] = nonNullishConstituentsOf(checker, type);
  const conversion = only && others.length === 0 ? conversionOf(checker, only, node) : undefined;
  const isOptional = constituentsOf(checker, type).length > 1 && conversion?.before !== "await ";
  const isClean = conversion?.content.every(
    (each) => site.constraint.judge(context, each).faults.length === 0,
  );
  const isReadTwice = isOptional && conversion?.before !== "";
  return conversion &&
    isClean &&
    (!isReadTwice || (dottedNameOf(node) !== undefined && canRepeat(graph, node)))
    ? { ...conversion, isOptional }
    : undefined;
}
