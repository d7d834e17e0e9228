import { append, memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { boundNames } from "./functions.js";
import { walk } from "./walk.js";

/** Where a name gets its value: a variable, a parameter, or a part of a destructured one. */
export type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

function declaredIn(scope: ts.Node): readonly (ts.VariableDeclaration | ts.ParameterDeclaration)[] {
  if (ts.isFunctionLike(scope)) return scope.parameters;
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : [];
  if (ts.isForStatement(scope) || ts.isForOfStatement(scope) || ts.isForInStatement(scope)) {
    const { initializer } = scope;
    return initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
  }
  return statementsIn(scope).flatMap((statement) =>
    ts.isVariableStatement(statement) ? statement.declarationList.declarations : [],
  );
}

function statementsIn(scope: ts.Node): readonly ts.Statement[] {
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements);
  return ts.isBlock(scope) || ts.isSourceFile(scope) || ts.isModuleBlock(scope) ? scope.statements : [];
}

/** A function or class hides an outer variable, and is no binding itself. */
const bindingsIn = memoize((scope: ts.Node): Map<string, Binding | undefined> => {
  const bindings = new Map<string, Binding | undefined>();
  for (const statement of statementsIn(scope)) {
    const isDefinition = ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement);
    if (isDefinition && statement.name) bindings.set(statement.name.text, undefined);
  }
  for (const declaration of declaredIn(scope)) {
    for (const name of boundNames(declaration.name)) bindings.set(name.text, name.parent as Binding);
  }
  return bindings;
});

function isScope(node: ts.Node): boolean {
  return (
    ts.isBlock(node) ||
    ts.isFunctionLike(node) ||
    ts.isSourceFile(node) ||
    ts.isIterationStatement(node, false) ||
    ts.isCatchClause(node) ||
    ts.isCaseBlock(node) ||
    ts.isModuleBlock(node)
  );
}

/** The variable or parameter of this file that an expression names. It asks nothing of the checker. */
export function bindingOf(expression: ts.Node): Binding | undefined {
  if (!ts.isIdentifier(expression)) return undefined;
  const { text } = expression;
  const scope = ts.findAncestor(expression, (node) => isScope(node) && bindingsIn(node).has(text));
  return scope && bindingsIn(scope).get(text);
}

function scopeOf(binding: ts.Node): ts.Node {
  return ts.findAncestor(binding.parent, isScope) ?? binding.getSourceFile();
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
