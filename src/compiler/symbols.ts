import { firstDefined } from "../collections.js";
import { attempt } from "./attempt.js";
import { isFromPlatform, isStandardLibrary } from "./origin.js";
import { annotationOf, declaresValue, hasModifier, nameOf, ownerOf } from "./syntax/declarations.js";
import { nameNodeOf } from "./syntax/expressions.js";
import { namespaceImportsIn } from "./syntax/modules.js";
import { bindingOf, isConstant } from "./syntax/scopes.js";
import { isCallable, isOptional, nonNullishConstituentsOf, primitiveOf } from "./types.js";
import { type Checker, intersectionConstituents, ts } from "./typescript.js";

export function dealias(checker: Checker, symbol: ts.Symbol | undefined): ts.Symbol | undefined {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** What `ns.name` is, after `import * as ns`. Asked for `ns` itself, the checker would resolve all that the module exports. */
function exportNamedBy(
  checker: Checker,
  owner: ts.Expression,
  name: string | undefined,
): ts.Symbol | undefined {
  if (!ts.isIdentifier(owner) || name === undefined || name === "default") return undefined;
  const imported = namespaceImportsIn(owner.getSourceFile()).get(owner.text);
  if (!imported) return undefined;
  const meant = checker.resolveName(owner.text, owner, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  const module =
    meant?.getDeclarations()?.[0] === imported
      ? checker.getSymbolAtLocation(imported.parent.parent.moduleSpecifier)
      : undefined;
  return module?.exports?.has(ts.InternalSymbolName.ExportEquals) === false
    ? checker.tryGetMemberInModuleExports(name, module)
    : undefined;
}

/**
 * The member of a module, a class or a global such as `JSON` is looked up by name. Asked for `module.name`, the
 * checker would infer its type, and follow the flow of control that leads up to it.
 */
function memberNamedBy(checker: Checker, node: ts.Node): ts.Symbol | undefined {
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const imported = exportNamedBy(checker, node.expression, node.name.text);
  if (imported) return imported;
  const owner = bindingOf(node.expression) ? undefined : symbolOf(checker, node.expression);
  if (!owner) return undefined;
  if (owner.flags & ts.SymbolFlags.ValueModule)
    return checker.tryGetMemberInModuleExports(node.name.text, owner);
  const own = owner.flags & ts.SymbolFlags.Class ? owner.exports?.get(node.name.escapedText) : undefined;
  if (own) return own;
  const isStandard = owner.valueDeclaration && isStandardLibrary(owner.valueDeclaration.getSourceFile());
  const parts = isStandard ? intersectionConstituents(checker.getTypeOfSymbol(owner)) : [];
  return firstDefined(parts, (part) => checker.getPropertyOfType(part, node.name.text));
}

/** What a name, or the last name of `a.b`, refers to where it stands, which may be an import. */
export function writtenSymbolOf(checker: Checker, node: ts.Node): ts.Symbol | undefined {
  const name = nameNodeOf(node);
  if (!name) return undefined;
  return ts.isShorthandPropertyAssignment(node.parent)
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : (memberNamedBy(checker, node) ?? checker.getSymbolAtLocation(name));
}

/** The same, through imports and re-exports. */
export function symbolOf(checker: Checker, node: ts.Node): ts.Symbol | undefined {
  return dealias(checker, writtenSymbolOf(checker, node));
}

export function declarationsOf(checker: Checker, node: ts.Node): readonly ts.Declaration[] {
  return symbolOf(checker, node)?.getDeclarations() ?? [];
}

export function symbolDeclaredBy(checker: Checker, declaration: ts.Node): ts.Symbol | undefined {
  const { name } = declaration as ts.NamedDeclaration;
  return name ? checker.getSymbolAtLocation(name) : checker.getTypeAtLocation(declaration).getSymbol();
}

/** The type that a name, which may be qualified, means at a place. */
export function typeNamed(checker: Checker, name: string, at: ts.Node): ts.Symbol | undefined {
  const [first = "", ...rest] = name.split(".");
  const meaning = rest.length > 0 ? ts.SymbolFlags.Namespace : ts.SymbolFlags.Type;
  let symbol = dealias(checker, checker.resolveName(first, at, meaning, false));
  for (const member of rest) {
    symbol = symbol && dealias(checker, checker.tryGetMemberInModuleExports(member, symbol));
  }
  return symbol?.getDeclarations()?.length ? symbol : undefined;
}

export function valueNamed(checker: Checker, name: string, at: ts.Node): ts.Symbol | undefined {
  return checker.resolveName(name, at, ts.SymbolFlags.Value, false);
}

/** Whether a global such as `Object` exists here and is not hidden. */
export function isPlatformValue(checker: Checker, name: string, at: ts.Node): boolean {
  return (
    dealias(checker, valueNamed(checker, name, at))
      ?.getDeclarations()
      ?.some(isFromPlatform) ?? false
  );
}

/** What a constant, a default export or a member of a literal is defined as. */
export function initializerOf(declaration: ts.Node): ts.Expression | undefined {
  if (isConstant(declaration) || ts.isPropertyAssignment(declaration)) return declaration.initializer;
  if (ts.isShorthandPropertyAssignment(declaration)) return declaration.name;
  if (ts.isPropertyDeclaration(declaration)) return declaration.initializer;
  return ts.isExportAssignment(declaration) ? declaration.expression : undefined;
}

export function hasMemberNamed(type: ts.Type, name: string): boolean {
  return type.getProperties().some((property) => memberNameOf(property) === name);
}

/** A member's name; one that is keyed by a symbol is written `[name]`, as in `[iterator]`. */
export function memberNameOf(member: ts.Symbol): string {
  const name = member.getName();
  const keyedBy = /^__@([^@]+)/.exec(name)?.[1];
  return keyedBy === undefined ? name : `[${keyedBy}]`;
}

export function isSymbolKeyed(member: ts.Symbol): boolean {
  return member.getName().startsWith("__@");
}

/** Whether a member is private or protected. */
export function isHiddenMember(member: ts.Symbol): boolean {
  return (
    member.getName().startsWith("#") ||
    (member
      .getDeclarations()
      ?.some((each) => hasModifier(each, ts.ModifierFlags.NonPublicAccessibilityModifier)) ??
      false)
  );
}

function comesFromObject(member: ts.Symbol): boolean {
  const declarations = member.getDeclarations() ?? [];
  const isObjects = (each: ts.Declaration): boolean =>
    isStandardLibrary(each.getSourceFile()) && nameOf(ownerOf(each) ?? each) === "Object";
  return declarations.length > 0 && declarations.every(isObjects);
}

/** `Symbol.iterator` may be written with or without its brackets. */
export function hasOwnMember(checker: Checker, type: ts.Type, name: string): boolean {
  const apparent = checker.getApparentType(type);
  const wellKnown = /^\[?Symbol\.(\w+)\]?$/.exec(name)?.[1];
  const member =
    wellKnown === undefined
      ? checker.getPropertyOfType(apparent, name)
      : apparent.getProperties().find((each) => memberNameOf(each) === `[${wellKnown}]`);
  // The declarations of `Boolean` leave out the `toString` that it has.
  if (primitiveOf(type) === "boolean" && name === "toString") return true;
  return member !== undefined && !isOptional(member) && !comesFromObject(member);
}

/** Whether a variable or member may hold a function or class. */
export function mayHoldFunction(checker: Checker, declaration: ts.Node): boolean {
  const isQueried = annotationOf(declaration)?.kind === ts.SyntaxKind.TypeQuery;
  if (isQueried || !declaresValue(declaration) || declaration.getSourceFile().isDeclarationFile) return true;
  const isFunction = (): boolean =>
    nonNullishConstituentsOf(checker, checker.getTypeAtLocation(declaration.name ?? declaration)).some(
      (type) => !primitiveOf(type) && isCallable(type),
    );
  return attempt(declaration, isFunction, () => false);
}
