import { LIMITS, spend } from "../budget.js";
import { distinct, remember } from "../collections.js";
import { type Path, pathText, property, type Step, typesAt } from "../compiler/paths.js";
import { type Access, keyOf } from "../compiler/syntax/expressions.js";
import type { FunctionWithBody } from "../compiler/syntax/functions.js";
import { constituentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

/** A call whose function is being read, so that its parameters stand for the arguments. */
export interface CallFrame {
  call: ts.CallExpression | ts.NewExpression;
  fn: FunctionWithBody;
  outer: CallFrame | undefined;
}

/** An expression, or the part of it at a path. */
export interface Value {
  node: ts.Expression;
  path: Path;
  frame?: CallFrame;
}

export const ENTRY: Step = { kind: "entry" };

export function typesOfValue(checker: Checker, { node, path }: Value): ts.Type[] {
  return typesAt(checker, checker.getTypeAtLocation(node), path).flatMap((type) =>
    constituentsOf(checker, type),
  );
}

/** `a[key]` may be any member or element, and `a[0]` is an element. */
function mayBeSame(a: Step, b: Step): boolean {
  if (a.kind === "property" && b.kind === "property") return a.name === b.name;
  const isIndex = (step: Step): boolean =>
    step.kind === "element" || step.kind === "entry" || (step.kind === "property" && /^\d+$/.test(step.name));
  const isMember = (step: Step): boolean => step.kind === "property";
  return (
    a.kind === b.kind ||
    (isIndex(a) && isIndex(b)) ||
    (a.kind === "entry" && isMember(b)) ||
    (b.kind === "entry" && isMember(a))
  );
}

/** What is left of a path after its start; `undefined` if it does not start so. */
export function pathAfter(path: Path, start: Path): Path | undefined {
  const matches = start.every((step, index) => path[index] && mayBeSame(step, path[index]));
  return matches ? path.slice(start.length) : undefined;
}

export function stepOfAccess(access: Access): Step {
  const name = ts.isElementAccessExpression(access)
    ? keyOfLiteral(access.argumentExpression)
    : access.name.text;
  return name === undefined ? ENTRY : property(name);
}

const keyOfLiteral = (key: ts.Expression): string | undefined =>
  ts.isLiteralExpression(key) ? key.text : undefined;

/** The way from a destructured value to one of its bindings. A rest element is a copy of the whole. */
export function pathOfElement(element: ts.BindingElement): Path {
  const { parent: pattern } = element;
  if (element.dotDotDotToken) return [];
  const key = ts.isArrayBindingPattern(pattern)
    ? String(pattern.elements.indexOf(element))
    : keyOf(element.propertyName ?? element.name);
  return [key === undefined ? ENTRY : property(key)];
}

/** Whether a rest element lacks a member, because its pattern takes that out. */
export function isTakenOut(rest: ts.BindingElement, [step]: Path): boolean {
  const { parent: pattern } = rest;
  const isIt = (each: ts.BindingElement): boolean =>
    each !== rest && step?.kind === "property" && keyOf(each.propertyName ?? each.name) === step.name;
  return (
    rest.dotDotDotToken !== undefined && ts.isObjectBindingPattern(pattern) && pattern.elements.some(isIt)
  );
}

/** Tells the values that a walk meets for the first time. In `x = x.next` the path grows without end, which is `"endless"`. */
export function createVisitor(): (value: Value) => "new" | "seen" | "endless" {
  const seen = new Map<CallFrame | undefined, Map<ts.Node, Path[]>>();
  return ({ node, path, frame }) => {
    spend();
    const paths = remember(
      remember(seen, frame, () => new Map<ts.Node, Path[]>()),
      node,
      () => [],
    );
    const isSame = (other: Path): boolean =>
      other.length === path.length && pathText(other) === pathText(path);
    if (paths.some(isSame)) return "seen";
    if (distinct(paths.map(({ length }) => length)).length > LIMITS.nestings) return "endless";
    paths.push(path);
    return "new";
  };
}
