import { append, memoize } from "../../collections.js";
import { ts } from "../typescript.js";
import { keyOf, lastNameOf, uncast } from "./expressions.js";
import { hasDescendant } from "./walk.js";

export function nameOf(declaration: ts.Node): string | undefined {
  if (ts.isExportAssignment(declaration)) return "default";
  const name = keyOf((declaration as ts.NamedDeclaration).name);
  const isAnonymousExport = ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration);
  return name ?? (isAnonymousExport ? "default" : undefined);
}

function onlyTypes(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.SatisfiesExpression | ts.AsExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    (ts.isAsExpression(node) && ts.isFunctionLike(uncast(node)))
  );
}

function takesItsNameFromAbove(node: ts.Node): boolean {
  return (
    ts.isTypeNode(node) ||
    ts.isExpression(node) ||
    ts.isConstructorDeclaration(node) ||
    ts.isCallSignatureDeclaration(node) ||
    ts.isConstructSignatureDeclaration(node)
  );
}

/** The function that `useCallback(fn, [])` or `useMemo(() => fn, [])` gives back, or else the value itself. */
export function skipMemoisation(value: ts.Expression): ts.Expression {
  const [first] = ts.isCallExpression(value) ? value.arguments : [];
  const hook = first && lastNameOf((value as ts.CallExpression).expression);
  if (first && hook === "useCallback") return first;
  return first && hook === "useMemo" && ts.isArrowFunction(first) && ts.isArrowFunction(first.body)
    ? first.body
    : value;
}

/**
 * The declaration that gives a function, signature or literal its name: the constant that holds an arrow
 * function, the class of a constructor. A callback, or anything else that is only passed on, has none.
 */
export function holderOf(node: ts.Node): ts.Declaration | undefined {
  let current = node;
  while (takesItsNameFromAbove(current)) {
    const { parent } = current;
    if (ts.isClassExpression(parent)) return holderOf(parent);
    const memoising = [parent, parent.parent as ts.Node | undefined].find(
      (each) => each && ts.isCallExpression(each) && skipMemoisation(each) === current,
    );
    const isPassedOn = ts.isExpression(current) && ts.isExpression(parent) && !onlyTypes(parent);
    if (isPassedOn && !memoising) return undefined;
    current = memoising ?? parent;
  }
  return nameOf(current) === undefined ? undefined : (current as ts.Declaration);
}

/** The class, interface, alias, constant or namespace that a member belongs to. */
export function ownerOf(member: ts.Node): ts.Declaration | undefined {
  if (ts.isSourceFile(member)) return undefined;
  if (ts.isParameterPropertyDeclaration(member, member.parent)) return holderOf(member.parent);
  const parent = ts.isVariableDeclaration(member) ? member.parent.parent.parent : member.parent;
  if (ts.isModuleBlock(parent)) return parent.parent;
  const holdsMembers =
    ts.isClassLike(parent) ||
    ts.isInterfaceDeclaration(parent) ||
    ts.isTypeLiteralNode(parent) ||
    ts.isObjectLiteralExpression(parent);
  return holdsMembers ? holderOf(parent) : undefined;
}

/** What a constant or property is defined as, or else the declaration itself. */
export function definitionOf(declaration: ts.Node): ts.Node {
  const isHolder =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  let value = isHolder ? declaration.initializer : undefined;
  if (ts.isExportAssignment(declaration)) value = declaration.expression;
  while (value && onlyTypes(value)) value = value.expression;
  value &&= skipMemoisation(value);
  return value && (ts.isFunctionLike(value) || ts.isClassLike(value)) ? value : declaration;
}

/** Whether a variable or property shows its function, and no other type is written for it or cast on it. */
export function isPlainDefinition(declaration: ts.Node): boolean {
  const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
  return (
    definitionOf(declaration) !== declaration && !type && !(initializer && ts.isAsExpression(initializer))
  );
}

export function declaresType(
  node: ts.Node,
): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** Whether it is a variable, a part of a destructured one, or a member that is given a value. */
export function declaresValue(
  node: ts.Node,
): node is ts.VariableDeclaration | ts.BindingElement | ts.ObjectLiteralElement | ts.PropertyDeclaration {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isPropertyDeclaration(node)
  );
}

export function typeParametersOf(node: ts.Node): readonly ts.TypeParameterDeclaration[] {
  const definition = definitionOf(node);
  if (!declaresType(definition) && !ts.isFunctionLike(definition)) return [];
  const mayUseJsDoc = (definition.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  return mayUseJsDoc
    ? ts.getEffectiveTypeParameterDeclarations(definition)
    : (definition.typeParameters ?? []);
}

export function typeParameterNamesOf(node: ts.Node): string[] {
  return typeParametersOf(node).map((parameter) => parameter.name.text);
}

/** The type that is written on a declaration, in TypeScript or in a doc comment of JavaScript. */
export function annotationOf(declaration: ts.Node): ts.TypeNode | undefined {
  const { type } = declaration as Partial<ts.VariableDeclaration>;
  if (type ?? !isJavaScript(declaration)) return type;
  return ts.isFunctionLike(declaration) ? ts.getJSDocReturnType(declaration) : ts.getJSDocType(declaration);
}

export function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** The name, if the type is nothing but a name such as `T`. */
export function bareNameOf(type: ts.Node | undefined): string | undefined {
  const isBare = type && ts.isTypeReferenceNode(type) && !type.typeArguments;
  return isBare && ts.isIdentifier(type.typeName) ? type.typeName.text : undefined;
}

export function mentions(type: ts.Node | undefined, names: readonly string[]): boolean {
  if (!type || names.length === 0) return false;
  return hasDescendant(type, (node) => names.includes(bareNameOf(node) ?? ""));
}

export function hasModifier(declaration: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

export function baseClassOf(
  declaration: ts.ClassLikeDeclaration,
): ts.ExpressionWithTypeArguments | undefined {
  return declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

const NAMED = new Set([
  ts.SyntaxKind.ClassDeclaration,
  ts.SyntaxKind.InterfaceDeclaration,
  ts.SyntaxKind.TypeAliasDeclaration,
  ts.SyntaxKind.FunctionDeclaration,
  ts.SyntaxKind.VariableDeclaration,
  ts.SyntaxKind.EnumDeclaration,
  ts.SyntaxKind.ModuleDeclaration,
]);

/** What a file declares at its top level and in namespaces, by name. */
export const declarationsIn = memoize((file: ts.SourceFile): Map<string, ts.Declaration[]> => {
  const found = new Map<string, ts.Declaration[]>();
  const read = (node: ts.Node): void => {
    const name = NAMED.has(node.kind) ? nameOf(node) : undefined;
    if (name !== undefined) append(found, name, node as ts.Declaration);
    if (ts.isVariableStatement(node)) node.declarationList.declarations.forEach(read);
    else if (ts.isModuleBlock(node)) node.statements.forEach(read);
    else if (ts.isModuleDeclaration(node) && node.body) read(node.body);
  };
  file.statements.forEach(read);
  return found;
});

export function isDecorated(declaration: ts.Node): boolean {
  return (declaration as Partial<ts.PropertyDeclaration>).modifiers?.some(ts.isDecorator) ?? false;
}

/** The decorators of the method that a node decorates, and of its class. */
export function decoratorsAround(node: ts.Node): ts.CallExpression[] {
  const method = ts.isDecorator(node.parent) ? node.parent.parent : undefined;
  return (method ? [method, method.parent] : [])
    .flatMap((each) => [...((each as Partial<ts.MethodDeclaration>).modifiers ?? [])])
    .filter(ts.isDecorator)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
}
