import { ts } from "../typescript.js";

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** Narrower than its kind of node, so that a failed test does not rule out every node of that kind. */
type Tested<Node> = Node & { readonly tested: true };
type Operation = Tested<ts.BinaryExpression>;

// Every call and variable of a program passes through here, so kinds are compared directly.
const { AsExpression, ParenthesizedExpression, NonNullExpression, SatisfiesExpression } = ts.SyntaxKind;
const { BinaryExpression, CallExpression, TypeAssertionExpression } = ts.SyntaxKind;
const { Identifier, PropertyAccessExpression, QualifiedName, ElementAccessExpression } = ts.SyntaxKind;

function keepsType(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.NonNullExpression | ts.SatisfiesExpression | ts.AsExpression {
  const { kind } = node;
  if (kind === AsExpression) return ts.isConstTypeReference((node as ts.AsExpression).type);
  return kind === ParenthesizedExpression || kind === NonNullExpression || kind === SatisfiesExpression;
}

/** Looks through parentheses, `!`, `satisfies` and `as const`. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (keepsType(inner)) inner = inner.expression;
  return inner;
}

/** Looks through casts too: what is left is what runs. */
export function uncast(expression: ts.Expression): ts.Expression {
  let inner = unwrap(expression);
  while (inner.kind === AsExpression || inner.kind === TypeAssertionExpression)
    inner = unwrap((inner as ts.AssertionExpression).expression);
  return inner;
}

/** The expression with all that `unwrap` would take off, so that its parent is what uses the value. */
export function wrapped(expression: ts.Expression): ts.Expression {
  let outer = expression;
  while (keepsType(outer.parent)) outer = outer.parent;
  return outer;
}

export function isAccess(node: ts.Node): node is Access {
  return node.kind === PropertyAccessExpression || node.kind === ElementAccessExpression;
}

/** The node that spells the last name of `a`, `a.b` or `a["b"]`. */
export function nameNodeOf(expression: ts.Node): ts.MemberName | ts.StringLiteralLike | undefined {
  const { kind } = expression;
  if (kind === Identifier) return expression as ts.Identifier;
  if (kind === PropertyAccessExpression) return (expression as ts.PropertyAccessExpression).name;
  if (kind === QualifiedName) return (expression as ts.QualifiedName).right;
  const key =
    kind === ElementAccessExpression
      ? (expression as ts.ElementAccessExpression).argumentExpression
      : undefined;
  return key && ts.isStringLiteralLike(key) ? key : undefined;
}

export function lastNameOf(expression: ts.Node): string | undefined {
  return nameNodeOf(expression)?.text;
}

/** `a.b.c` as text, for a chain of plain names. */
export function dottedNameOf(expression: ts.Expression): string | undefined {
  const inner = unwrap(expression);
  if (ts.isIdentifier(inner)) return inner.text;
  if (inner.kind === ts.SyntaxKind.ThisKeyword) return "this";
  if (!ts.isPropertyAccessExpression(inner)) return undefined;
  const left = dottedNameOf(inner.expression);
  return left === undefined ? undefined : `${left}.${inner.name.text}`;
}

/** The `a` of `a.b[c]`. */
export function rootOf(expression: ts.Expression): ts.Expression {
  let root = uncast(expression);
  while (isAccess(root)) root = uncast(root.expression);
  return root;
}

export interface MethodCall {
  call: ts.CallExpression;
  access: Access;
  receiver: ts.Expression;
  method: string;
}

export function asMethodCall(node: ts.Node): MethodCall | undefined {
  if (node.kind !== CallExpression) return undefined;
  const call = node as ts.CallExpression;
  const access = unwrap(call.expression);
  if (!isAccess(access)) return undefined;
  const method = lastNameOf(access);
  return method === undefined ? undefined : { call, access, receiver: access.expression, method };
}

/** The `value.member` or `value[key]` that reads from this expression. */
export function accessOn(value: ts.Expression): Access | undefined {
  const outer = wrapped(value);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The `value.method(…)` that this expression is the receiver of. */
export function methodCallOn(value: ts.Expression): MethodCall | undefined {
  const access = accessOn(value);
  const call = access && asMethodCall(wrapped(access).parent);
  return call?.access === access ? call : undefined;
}

/** The call or construction that this expression is an argument of. */
export function callTaking(value: ts.Expression): ts.CallExpression | ts.NewExpression | undefined {
  const outer = wrapped(value);
  return ts.isCallOrNewExpression(outer.parent) && outer.parent.expression !== outer
    ? outer.parent
    : undefined;
}

export function isCallOf(
  node: ts.Node | undefined,
  ...dottedNames: string[]
): node is Tested<ts.CallExpression> {
  if (node?.kind !== CallExpression) return false;
  const callee = unwrap((node as ts.CallExpression).expression);
  const last = lastNameOf(callee) ?? ".";
  return (
    dottedNames.some((each) => each.endsWith(last)) &&
    dottedNames.includes(dottedNameOf(callee)?.replace(/^(globalThis|window|self)\./, "") ?? "")
  );
}

export function keyOf(name: ts.Node | undefined): string | undefined {
  if (name && ts.isComputedPropertyName(name) && ts.isStringLiteralLike(name.expression)) {
    return name.expression.text;
  }
  return name && (ts.isMemberName(name) || ts.isLiteralExpression(name)) ? name.text : undefined;
}

/** What an object literal gives a property: its value, or the method. A later spread may replace it. */
export function propertyIn(
  literal: ts.ObjectLiteralExpression,
  key: string,
): ts.Expression | ts.MethodDeclaration | undefined {
  const member = literal.properties.findLast((property) => keyOf(property.name) === key);
  if (member && ts.isPropertyAssignment(member)) return member.initializer;
  if (member && ts.isShorthandPropertyAssignment(member)) return member.name;
  return member && ts.isMethodDeclaration(member) ? member : undefined;
}

/** The expressions that end up inside an array or object literal, or that a conditional chooses between. */
export function partsOf(expression: ts.Expression): readonly ts.Expression[] {
  if (ts.isArrayLiteralExpression(expression)) return expression.elements;
  if (ts.isSpreadElement(expression)) return [expression.expression];
  if (!ts.isObjectLiteralExpression(expression)) return alternativesOf(expression);
  return expression.properties.flatMap((property) => {
    if (ts.isPropertyAssignment(property)) return [property.initializer];
    if (ts.isShorthandPropertyAssignment(property)) return [property.name];
    return ts.isSpreadAssignment(property) ? [property.expression] : [];
  });
}

/** The two expressions that `c ? a : b`, `a ?? b` or `a || b` chooses between. */
export function alternativesOf(node: ts.Node): readonly ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  return isFallback(node) ? [node.left, node.right] : [];
}

export function operatorOf(node: ts.Node): string | undefined {
  if (ts.isBinaryExpression(node)) return ts.tokenToString(node.operatorToken.kind);
  return ts.isPrefixUnaryExpression(node) ? ts.tokenToString(node.operator) : undefined;
}

export function isBinary(node: ts.Node, ...operators: string[]): node is Operation {
  return node.kind === BinaryExpression && operators.includes(operatorOf(node) ?? "");
}

export function isFallback(node: ts.Node): node is Operation {
  return isBinary(node, "??", "||");
}

export function isLogicalAssignment(node: ts.Node): node is Operation {
  return isBinary(node, "??=", "||=", "&&=");
}

export function isEquality(node: ts.Node): node is Operation {
  return isBinary(node, "===", "!==", "==", "!=");
}

export function isRelational(node: ts.Node): node is Operation {
  return isBinary(node, "<", ">", "<=", ">=");
}

export function otherOperand(binary: ts.BinaryExpression, operand: ts.Node): ts.Expression {
  return binary.left === operand ? binary.right : binary.left;
}

/** Whether the value is only a condition, or a side of `===`. */
export function isTested(expression: ts.Expression): boolean {
  const outer = wrapped(expression);
  const { parent } = outer;
  if (ts.isConditionalExpression(parent)) return parent.condition === outer;
  if (isBinary(parent, "&&", "||")) return parent.left === outer || isTested(parent);
  return (
    operatorOf(parent) === "!" ||
    ts.isIfStatement(parent) ||
    ts.isWhileStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    isEquality(parent)
  );
}

/** The `JSON.parse(…)` around a `JSON.stringify(…)`, unless a reviver may restore what was changed. */
export function parseAround(stringify: ts.Node): ts.CallExpression | undefined {
  const parse = ts.isCallExpression(stringify) ? callTaking(stringify) : undefined;
  return isCallOf(parse, "JSON.parse") && parse.arguments.length === 1 ? parse : undefined;
}

/** The same with casts too. */
export function outermostCastOf(expression: ts.Expression): ts.Expression {
  const outer = wrapped(expression);
  return ts.isAssertionExpression(outer.parent) ? outermostCastOf(outer.parent) : outer;
}
