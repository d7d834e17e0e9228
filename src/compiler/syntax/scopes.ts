import { append, memoize, toList } from "../../collections.js";
import { ts } from "../typescript.js";
import { boundNames } from "./functions.js";
import { walk } from "./walk.js";

/** Where a name gets its value: a variable, a parameter, or a part of a destructured one. */
export type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

const { SyntaxKind } = ts;

const SCOPES = new Set([
  SyntaxKind.SourceFile,
  SyntaxKind.ModuleBlock,
  SyntaxKind.Block,
  SyntaxKind.CaseBlock,
  SyntaxKind.CatchClause,
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ArrowFunction,
  SyntaxKind.Constructor,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.GetAccessor,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.SetAccessor,
]);

function scopeOf(node: ts.Node): ts.Node {
  let scope = node.parent;
  while (!SCOPES.has(scope.kind)) scope = scope.parent;
  return scope;
}

/** The statements, parameters or variables that stand directly in a scope. */
function contentsOf(scope: ts.Node): readonly ts.Node[] {
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements);
  if (ts.isCatchClause(scope)) return toList(scope.variableDeclaration);
  if (ts.isFunctionLike(scope)) return scope.parameters;
  return (scope as Partial<ts.Block>).statements ?? toList((scope as ts.ForStatement).initializer);
}

/** A function or class hides an outer variable, and is no binding itself. */
const bindingsIn = memoize((scope: ts.Node): Map<string, Binding | undefined> => {
  const bindings = new Map<string, Binding | undefined>();
  const declare = (node: ts.Node): void => {
    const { kind } = node;
    if (kind === SyntaxKind.VariableStatement) declare((node as ts.VariableStatement).declarationList);
    else if (kind === SyntaxKind.VariableDeclarationList)
      (node as ts.VariableDeclarationList).declarations.forEach(declare);
    else if (kind === SyntaxKind.VariableDeclaration || kind === SyntaxKind.Parameter)
      for (const name of boundNames((node as Binding).name)) bindings.set(name.text, name.parent as Binding);
    else if (kind === SyntaxKind.FunctionDeclaration || kind === SyntaxKind.ClassDeclaration) {
      const name = (node as ts.FunctionDeclaration).name?.text;
      if (name !== undefined && !bindings.has(name)) bindings.set(name, undefined);
    }
  };
  contentsOf(scope).forEach(declare);
  return bindings;
});

/** The variable or parameter of this file that an expression names. It asks nothing of the checker. */
export function bindingOf(expression: ts.Node): Binding | undefined {
  if (expression.kind !== SyntaxKind.Identifier) return undefined;
  const { text } = expression as ts.Identifier;
  for (let scope = scopeOf(expression); ; scope = scopeOf(scope)) {
    const bindings = bindingsIn(scope);
    if (bindings.has(text) || scope.kind === SyntaxKind.SourceFile) return bindings.get(text);
  }
}

function isReference(identifier: ts.Identifier): boolean {
  const parent = identifier.parent as ts.NamedDeclaration & Partial<ts.BindingElement>;
  if (ts.isShorthandPropertyAssignment(identifier.parent) || ts.isExportSpecifier(identifier.parent))
    return true;
  return parent.name !== identifier && parent.propertyName !== identifier;
}

const referencesIn = memoize((scope: ts.Node): Map<Binding, ts.Identifier[]> => {
  const references = new Map<Binding, ts.Identifier[]>();
  const bindings = bindingsIn(scope);
  walk(scope, (node) => {
    if (!ts.isIdentifier(node)) return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
    const binding = bindings.get(node.text);
    if (binding && isReference(node) && bindingOf(node) === binding) append(references, binding, node);
    return false;
  });
  return references;
});

export function referencesTo(binding: Binding): readonly ts.Identifier[] {
  return referencesIn(scopeOf(binding)).get(binding) ?? [];
}

/** Whether the expression is assigned to, counted up or down, or deleted. */
export function isWritten(expression: ts.Node): boolean {
  const { parent } = expression;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
    return assigns && parent.left === expression;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return (
      parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken
    );
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === expression;
  const isPartOfTarget =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isObjectLiteralElement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent);
  return isPartOfTarget ? isWritten(parent) : ts.isDeleteExpression(parent);
}

export function isReassigned(binding: Binding): boolean {
  const isConst = (ts.getCombinedNodeFlags(binding) & ts.NodeFlags.Const) !== 0;
  return !isConst && referencesTo(binding).some(isWritten);
}

export type Constant = ts.VariableDeclaration & { initializer: ts.Expression };

/** Whether a declaration is a plain variable that keeps the value it starts with. */
export function isConstant(node: ts.Node | undefined): node is Constant {
  if (!node || !ts.isVariableDeclaration(node)) return false;
  return node.initializer !== undefined && ts.isIdentifier(node.name) && !isReassigned(node);
}

export function constantNamedBy(expression: ts.Node): Constant | undefined {
  const binding = bindingOf(expression);
  return isConstant(binding) ? binding : undefined;
}

/** A variable's initialiser, or what its `for…of` loops over. */
export function sourceOfVariable(variable: ts.VariableDeclaration): ts.Expression | undefined {
  const loop = variable.parent.parent;
  return ts.isForOfStatement(loop) ? loop.expression : variable.initializer;
}
