import { descend } from "../../budget.js";
import { memoize, remember } from "../../collections.js";
import {
  asMethodCall,
  isAccess,
  isBinary,
  isRelational,
  keyOf,
  lastNameOf,
  operatorOf,
  uncast,
} from "../../compiler/syntax/expressions.js";
import { enclosingFunction } from "../../compiler/syntax/functions.js";
import {
  type Binding,
  bindingOf,
  isConstant,
  isReassigned,
  isWritten,
  referencesTo,
} from "../../compiler/syntax/scopes.js";
import { ts } from "../../compiler/typescript.js";

/** The comparator's two elements, as they stand in a term. No source text has these characters in a name. */
const FIRST = "\u2460";
const SECOND = "\u2461";

/** A longer term is taken as opaque: `const b = a + a, c = b + b` doubles it with each constant. */
const MAX_LENGTH = 2000;

/** What the parameters of the function being read stand for: an element, or an argument of its caller. */
export type Frame = ReadonlyMap<ts.Node, string | { argument: ts.Expression; frame: Frame }>;

export function rootFrame([first, second]: readonly ts.ParameterDeclaration[]): Frame {
  return new Map([
    ...(first ? [[first, FIRST] as const] : []),
    ...(second ? [[second, SECOND] as const] : []),
  ]);
}

/** Equal to nothing but itself. */
const opaque = (node: ts.Node): string => `?${String(node.pos)}:${String(node.end)}`;

function bindingTerm(binding: Binding, reference: ts.Node, frame: Frame): string {
  if (isReassigned(binding)) return opaque(reference);
  const bound = frame.get(binding);
  if (bound !== undefined) return typeof bound === "string" ? bound : termOf(bound.argument, bound.frame);
  if (isConstant(binding))
    return ts.findAncestor(binding, ts.isFunctionLike)
      ? termOf(binding.initializer, frame)
      : binding.name.getText();
  if (!ts.isBindingElement(binding)) return binding.name.getText();
  const { parent: pattern } = binding;
  const key = ts.isArrayBindingPattern(pattern)
    ? String(pattern.elements.indexOf(binding))
    : keyOf(binding.propertyName ?? binding.name);
  if (key === undefined || binding.dotDotDotToken) return opaque(reference);
  const source = pattern.parent;
  const whole =
    ts.isVariableDeclaration(source) && source.initializer
      ? termOf(source.initializer, frame)
      : bindingTerm(source, reference, frame);
  return `${whole}.${key}${binding.initializer ? `=${binding.initializer.getText()}` : ""}`;
}

function spell(node: ts.Expression, frame: Frame): string {
  const of = (part: ts.Expression): string => termOf(part, frame);
  const binding = bindingOf(node);
  if (binding) return bindingTerm(binding, node, frame);
  if (ts.isIdentifier(node) || ts.isLiteralExpression(node) || ts.isToken(node)) return node.getText();
  if (ts.isPropertyAccessExpression(node)) return `${of(node.expression)}.${node.name.text}`;
  if (ts.isElementAccessExpression(node))
    return `${of(node.expression)}.${keyOf(ts.isLiteralExpression(node.argumentExpression) ? node.argumentExpression : undefined) ?? `[${of(node.argumentExpression)}]`}`;
  if (ts.isCallOrNewExpression(node)) {
    const callee = uncast(node.expression);
    // `<` calls these by itself, so they make no other key.
    if (isAccess(callee) && /^(getTime|valueOf)$/.test(lastNameOf(callee) ?? ""))
      return of(callee.expression);
    return `${of(callee)}(${(node.arguments ?? []).map(of).join()})`;
  }
  if (ts.isPrefixUnaryExpression(node)) return `${operatorOf(node) ?? ""}(${of(node.operand)})`;
  if (ts.isConditionalExpression(node))
    return `(${of(node.condition)} ${of(node.whenTrue)} ${of(node.whenFalse)})`;
  if (ts.isArrayLiteralExpression(node) && node.elements.length === 0) return "[]";
  // The callback of `order.findIndex((id) => id === a.id)` means the same whatever it calls its parameter.
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) {
    const own = node.parameters.map((each, index) => [each, `#${String(index)}`] as const);
    return `(=>${termOf(node.body, new Map([...frame, ...own]))})`;
  }
  if (!ts.isBinaryExpression(node)) return opaque(node);
  const operator = operatorOf(node) ?? "";
  const isTurned = isRelational(node) && operator.startsWith(">");
  return isTurned
    ? `(${of(node.right)}${operator.replace(">", "<")}${of(node.left)})`
    : `(${of(node.left)}${operator}${of(node.right)})`;
}

const termsIn = memoize<Frame, Map<ts.Node, string>>(() => new Map());

/** An expression with its constants written out, so that two that mean the same have the same text. */
export function termOf(expression: ts.Expression, frame: Frame): string {
  const terms = termsIn(frame);
  const node = uncast(expression);
  return remember(terms, node, () => {
    // It stays opaque if it is defined by itself.
    terms.set(node, opaque(node));
    const term = descend(() => spell(node, frame));
    return term.length > MAX_LENGTH ? opaque(node) : term;
  });
}

const framesBelow = memoize<Frame, Map<ts.Node, Frame>>(() => new Map());

/** The frame of a helper. Every world gets the same one, and with it the terms that are known. */
export function frameFor(call: ts.CallExpression, parameters: readonly ts.Node[], frame: Frame): Frame {
  return remember(framesBelow(frame), call, () => {
    const given = call.arguments.flatMap((argument, index) =>
      parameters[index] ? [[parameters[index], { argument, frame }] as const] : [],
    );
    return new Map([...frame, ...given]);
  });
}

/**
 * All that a variable of the function being read is ever given; `undefined` stands for no initialiser. A
 * variable from outside was computed once, whatever it was computed from, and so has none.
 */
export function localValuesOf(
  binding: Binding,
  reference: ts.Node,
  frame: Frame,
): (ts.Expression | undefined)[] | undefined {
  const owner = enclosingFunction(binding);
  const isLocal = [...frame.keys(), reference].some((each) => enclosingFunction(each) === owner);
  if (!isLocal || !ts.isVariableDeclaration(binding) || !ts.isVariableStatement(binding.parent.parent))
    return undefined;
  const writes = referencesTo(binding).filter(isWritten);
  const assigned = writes.flatMap(({ parent }) => (isBinary(parent, "=") ? parent.right : []));
  return assigned.length === writes.length ? [binding.initializer, ...assigned] : undefined;
}

/** The two sides of `a.localeCompare(b)` or `collator.compare(a, b)`, and what tells this way of comparing from another. */
export function delegatedComparison(
  call: ts.CallExpression,
): { sides: [ts.Expression, ts.Expression]; way: string } | undefined {
  const method = asMethodCall(call);
  const [first, second, third] = call.arguments;
  if (!method || !first || !/^(localeCompare|compareTo|compare|cmp)$/.test(method.method)) return undefined;
  if (method.method === "localeCompare")
    return { sides: [method.receiver, first], way: ` by locale${second?.getText() ?? ""}` };
  return second
    ? { sides: [first, second], way: ` by ${call.expression.getText()}${third?.getText() ?? ""}` }
    : { sides: [method.receiver, first], way: "" };
}

export function readsElement(term: string): boolean {
  return term.includes(FIRST) || term.includes(SECOND);
}

/** What a term reads, whichever element it reads it from. */
export function keyIn(term: string): string {
  return term.replaceAll(SECOND, FIRST);
}

/** The same thing read from each element, as `a.rank` and `b.rank` are. */
export interface Pairing {
  key: string;
  /** 1 if the first element is on the left, -1 if on the right. */
  direction: 1 | -1;
}

export function pairingOf(left: string, right: string): Pairing | undefined {
  const pairs = (first: string, second: string): boolean =>
    first.includes(FIRST) && !first.includes(SECOND) && first.replaceAll(FIRST, SECOND) === second;
  if (pairs(left, right)) return { key: left, direction: 1 };
  return pairs(right, left) ? { key: right, direction: -1 } : undefined;
}

export function readsOneElement(term: string): boolean {
  return term.includes(FIRST) !== term.includes(SECOND);
}

/** The same term, read from the other element. */
export function mirrored(term: string): string {
  return term.includes(FIRST) ? term.replaceAll(FIRST, SECOND) : keyIn(term);
}
