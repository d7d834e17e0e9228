// What a module exports, for `only: "exported"`.

import { initializerOf } from "../../compiler/symbols.js";
import { annotationOf, hasModifier, nameOf } from "../../compiler/syntax/declarations.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { nodesOfKind } from "../../compiler/syntax/outline.js";
import { ts } from "../../compiler/typescript.js";

const isPrivate = (member: ts.ClassElement): boolean =>
  hasModifier(member, ts.ModifierFlags.Private) || nameOf(member)?.startsWith("#") === true;

/** Whether a written type, or a declaration, is part of what its module exports. */
export function isInExportedType(node: ts.Node): boolean {
  for (let at: ts.Node = node; !ts.isSourceFile(at); at = at.parent) {
    const { parent } = at;
    const isHidden =
      ts.isBlock(at) ||
      ts.isCallExpression(at) ||
      ts.isSatisfiesExpression(at) ||
      (hasBody(parent) && parent.body === at) ||
      (ts.isClassElement(at) && isPrivate(at)) ||
      (initializerOf(parent) === at && annotationOf(parent) !== undefined);
    if (isHidden) return false;
    if (ts.isVariableDeclaration(at) || ts.isStatement(at)) return isExportedDeclaration(at);
  }
  return false;
}

/** By its modifier, or by an export list. */
function isExportedDeclaration(declaration: ts.Node): boolean {
  if (
    ts.isExportAssignment(declaration) ||
    hasModifier(declaration as ts.Declaration, ts.ModifierFlags.Export)
  ) {
    const namespace = ts.findAncestor(declaration.parent, ts.isModuleBlock)?.parent;
    return !namespace || hasModifier(namespace, ts.ModifierFlags.Ambient) || isExportedDeclaration(namespace);
  }
  const file = declaration.getSourceFile();
  const isTopLevel = ts.findAncestor(declaration, (each) => ts.isStatement(each))?.parent === file;
  const listed = nodesOfKind(file, ts.SyntaxKind.ExportSpecifier, ts.SyntaxKind.ExportAssignment) as (
    ts.ExportSpecifier | ts.ExportAssignment
  )[];
  const localNameOf = (each: ts.ExportSpecifier | ts.ExportAssignment): string | undefined =>
    ts.isExportAssignment(each)
      ? each.expression.getText()
      : each.parent.parent.moduleSpecifier
        ? undefined
        : (each.propertyName ?? each.name).text;
  return isTopLevel && listed.some((each) => localNameOf(each) === nameOf(declaration));
}

/** The variables, functions and public members of classes that some statements export. */
export function exportedValuesIn(statements: readonly ts.Statement[]): ts.Node[] {
  return statements.flatMap((each): ts.Node[] => {
    if (ts.isVariableStatement(each)) return each.declarationList.declarations.filter(isExportedDeclaration);
    // `export default list` is reported where the list is declared.
    if (ts.isExportAssignment(each)) return ts.isIdentifier(each.expression) ? [] : [each];
    if (!isExportedDeclaration(each)) return [];
    if (ts.isModuleDeclaration(each))
      return exportedValuesIn(each.body && ts.isModuleBlock(each.body) ? each.body.statements : []);
    if (!ts.isClassDeclaration(each)) return ts.isFunctionDeclaration(each) ? [each] : [];
    return each.members.filter(
      (member) =>
        (ts.isPropertyDeclaration(member) || ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) &&
        !isPrivate(member),
    );
  });
}
