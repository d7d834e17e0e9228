import { ts } from "../typescript.js";
import { hasDescendant, walk } from "./walk.js";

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
export function boundNames(name: ts.BindingName | undefined): ts.Identifier[] {
  // In TypeScript 7, the hole in `[, b]` is an element with no name.
  if (!name) return [];
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** Whether control never gets past a statement. */
export function alwaysExits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return statement.statements.some(alwaysExits);
  if (ts.isIfStatement(statement))
    return alwaysExits(statement.thenStatement) && alwaysExits(statement.elseStatement);
  if (ts.isTryStatement(statement))
    return (
      alwaysExits(statement.tryBlock) && (!statement.catchClause || alwaysExits(statement.catchClause.block))
    );
  if (ts.isSwitchStatement(statement)) {
    const { clauses } = statement.caseBlock;
    return (
      clauses.some(ts.isDefaultClause) &&
      !hasDescendant(statement, ts.isBreakStatement) &&
      (clauses.at(-1)?.statements.some(alwaysExits) ?? false)
    );
  }
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakOrContinueStatement(statement)
  );
}

/** Whether every call that returns gives one of the function's written results. */
export function alwaysReturnsValue(fn: FunctionWithBody): boolean {
  const isEmptyReturn = (node: ts.Node): boolean =>
    ts.isReturnStatement(node) && !node.expression && enclosingFunction(node) === fn;
  return !ts.isBlock(fn.body) || (alwaysExits(fn.body) && !hasDescendant(fn.body, isEmptyReturn));
}
