import { ts } from "../typescript.js";
import { walk } from "./walk.js";

export type FunctionLiteral = ts.ArrowFunction | ts.FunctionExpression;
export type FunctionWithBody = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };

export function isFunctionLiteral(node: ts.Node): node is FunctionLiteral {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function hasBody(node: ts.Node): node is FunctionWithBody {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

export function enclosingFunction(node: ts.Node): FunctionWithBody | undefined {
  return ts.findAncestor(node.parent, hasBody);
}

export function isAsync(fn: ts.FunctionLikeDeclaration): boolean {
  return (ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async) !== 0;
}

/** The parameters that take arguments, which leaves out `this`. */
export function parametersOf(signature: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  const [first, ...others] = signature.parameters;
  return first && ts.isIdentifier(first.name) && first.name.text === "this" ? others : signature.parameters;
}

/** What `fn.length` is at run time. */
export function arityOf(fn: ts.SignatureDeclaration): number {
  const parameters = parametersOf(fn);
  const firstUncounted = parameters.findIndex((each) => each.initializer ?? each.dotDotDotToken);
  return firstUncounted < 0 ? parameters.length : firstUncounted;
}

export function returnedBy(fn: FunctionWithBody): ts.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  const returned: ts.Expression[] = [];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    return !ts.isFunctionLike(node);
  });
  return returned;
}

/** The function whose result this expression is. */
export function functionReturning(expression: ts.Node): FunctionWithBody | undefined {
  const { parent } = expression;
  if (ts.isReturnStatement(parent)) return enclosingFunction(parent);
  return hasBody(parent) && parent.body === expression ? parent : undefined;
}

/** The identifiers that a parameter or variable binds, through any destructuring. */
export function boundNames(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}
