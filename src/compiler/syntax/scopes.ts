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

/** What a name can mean: a binding, a function, a class or an import. */
export type Declaration = Binding | ts.FunctionDeclaration | ts.ClassDeclaration | ts.ImportSpecifier;

export function isBinding(node: ts.Node): node is Binding {
  const { kind } = node;
  return (
    kind === SyntaxKind.VariableDeclaration ||
    kind === SyntaxKind.Parameter ||
    kind === SyntaxKind.BindingElement
  );
}

const isHoisted = (node: ts.Node): boolean =>
  ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === 0;

const takesHoisted = (scope: ts.Node): boolean =>
  ts.isSourceFile(scope) || ts.isModuleBlock(scope) || (ts.isBlock(scope) && ts.isFunctionLike(scope.parent));

const spellsVar = memoize((file: ts.SourceFile): boolean => file.text.includes("var "));

/** The `var` declarations of a function or a file, in whichever block they stand. */
function hoistedTo(scope: ts.Node): ts.Node[] {
  const lists: ts.Node[] = [];
  if (takesHoisted(scope) && spellsVar(scope.getSourceFile()))
    walk(scope, (node) => {
      if (isHoisted(node)) lists.push(node);
      return node === scope || !(ts.isExpression(node) || ts.isFunctionLike(node) || takesHoisted(node));
    });
  return lists;
}

/** A scope's declarations by name. A `var` may have several, and of a function's overloads the last has the body. */
const declarationsInScope = memoize((scope: ts.Node): Map<string, Declaration[]> => {
  const declarations = new Map<string, Declaration[]>();
  const declare = (node: ts.Node): void => {
    const { kind } = node;
    if (kind === SyntaxKind.VariableStatement) declare((node as ts.VariableStatement).declarationList);
    else if (kind === SyntaxKind.VariableDeclarationList) {
      if (!isHoisted(node)) (node as ts.VariableDeclarationList).declarations.forEach(declare);
    } else if (kind === SyntaxKind.VariableDeclaration || kind === SyntaxKind.Parameter)
      for (const name of boundNames((node as Binding).name))
        append(declarations, name.text, name.parent as Binding);
    else if (kind === SyntaxKind.FunctionDeclaration || kind === SyntaxKind.ClassDeclaration) {
      const { name } = node as ts.FunctionDeclaration;
      if (name) declarations.set(name.text, [node as ts.FunctionDeclaration]);
    } else if (kind === SyntaxKind.ImportDeclaration) {
      const bindings = (node as ts.ImportDeclaration).importClause?.namedBindings;
      for (const each of bindings && ts.isNamedImports(bindings) ? bindings.elements : [])
        declarations.set(each.name.text, [each]);
    }
  };
  contentsOf(scope).forEach(declare);
  for (const list of hoistedTo(scope)) (list as ts.VariableDeclarationList).declarations.forEach(declare);
  return declarations;
});

/** The scope in which a declaration holds. */
function homeOf(declaration: ts.Node): ts.Node {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return (isHoisted(root.parent) ? ts.findAncestor(root, takesHoisted) : undefined) ?? scopeOf(root);
}

/** All the declarations of the name that a node declares. */
function namesakesOf(declaration: ts.Node): readonly Declaration[] {
  const name =
    ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)
      ? (declaration.name as ts.Node | undefined)
      : undefined;
  return (
    (name && ts.isIdentifier(name) ? declarationsInScope(homeOf(declaration)).get(name.text) : undefined) ??
    []
  );
}

/** Of a `var` that is declared more than once, the first declaration stands for all. */
export function firstDeclarationOf<Node extends ts.Node>(declaration: Node): Node | Binding {
  return namesakesOf(declaration).find(isBinding) ?? declaration;
}

/** The other declarations of such a `var` that give it a value. */
export function redeclarationsOf(declaration: ts.Node): Declaration[] {
  return namesakesOf(declaration).filter(
    (each) => each !== declaration && !(ts.isVariableDeclaration(each) && !sourceOfVariable(each)),
  );
}

/** What a name means in this file. It asks nothing of the checker. */
export function declarationOf(expression: ts.Node): Declaration | undefined {
  if (expression.kind !== SyntaxKind.Identifier) return undefined;
  const { text } = expression as ts.Identifier;
  for (let scope = scopeOf(expression); ; scope = scopeOf(scope)) {
    const declarations = declarationsInScope(scope).get(text);
    const isOwnName =
      scope.kind === SyntaxKind.FunctionExpression && (scope as ts.FunctionExpression).name?.text === text;
    if (declarations ?? (isOwnName || scope.kind === SyntaxKind.SourceFile)) return declarations?.[0];
  }
}

/** The variable or parameter that an expression names. */
export function bindingOf(expression: ts.Node): Binding | undefined {
  const declaration = declarationOf(expression);
  return declaration && isBinding(declaration) ? declaration : undefined;
}

function isReference(identifier: ts.Identifier): boolean {
  const parent = identifier.parent as ts.NamedDeclaration & Partial<ts.BindingElement>;
  if (ts.isShorthandPropertyAssignment(identifier.parent) || ts.isExportSpecifier(identifier.parent))
    return true;
  return parent.name !== identifier && parent.propertyName !== identifier;
}

const referencesIn = memoize((scope: ts.Node): Map<Declaration, ts.Identifier[]> => {
  const references = new Map<Declaration, ts.Identifier[]>();
  const declarations = declarationsInScope(scope);
  walk(scope, (node) => {
    if (!ts.isIdentifier(node)) return !ts.isTypeNode(node) || ts.isExpressionWithTypeArguments(node);
    const declaration = declarations.get(node.text)?.[0];
    if (declaration && isReference(node) && declarationOf(node) === declaration)
      append(references, declaration, node);
    return false;
  });
  return references;
});

export function referencesTo(declaration: Declaration): readonly ts.Identifier[] {
  return referencesIn(homeOf(declaration)).get(firstDeclarationOf(declaration)) ?? [];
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
    (ts.isObjectLiteralElement(parent) &&
      (ts.isShorthandPropertyAssignment(parent) ? parent.name === expression : parent.name !== expression)) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    (ts.isAssertionExpression(parent) && parent.expression === expression);
  return isPartOfTarget ? isWritten(parent) : ts.isDeleteExpression(parent);
}

export function isReassigned(binding: Binding): boolean {
  const isConst = (ts.getCombinedNodeFlags(binding) & ts.NodeFlags.Const) !== 0;
  return !isConst && (referencesTo(binding).some(isWritten) || redeclarationsOf(binding).length > 0);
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
