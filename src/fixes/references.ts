import { projectFilesWith } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf } from "../compiler/symbols.js";
import { hasModifier, nameOf } from "../compiler/syntax/declarations.js";
import { isAccess, nameNodeOf } from "../compiler/syntax/expressions.js";
import { enclosingFunction } from "../compiler/syntax/functions.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { contains, descendantsSpelling } from "../compiler/syntax/walk.js";
import { ts } from "../compiler/typescript.js";

/** A name that is written this often is not worth reading through. */
const MAX_NAMESAKES = 200;

/** Whether a name only carries a declaration to another file, under the same name. */
function isCarried({ parent }: ts.Node): boolean {
  return (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) && !parent.propertyName;
}

/** A type with a member of the same name may be one that the owner has to fit, without saying so. */
function mayBeMatched({ parent }: ts.Node): boolean {
  return ts.isTypeElement(parent) || ts.isBindingElement(parent) || ts.isLiteralTypeNode(parent);
}

/** The expressions that name a variable, function or member, in the whole project; nothing if some may be not visible. */
export function referencesInProject(
  { program, checker }: Project,
  declaration: ts.Declaration,
): readonly ts.Expression[] | undefined {
  const name = nameOf(declaration);
  const isMember =
    ts.isClassElement(declaration) || ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  if (name === undefined || hasModifier(declaration, ts.ModifierFlags.Default)) return undefined;
  const file = declaration.getSourceFile();
  const isHidden = isMember
    ? name.startsWith("#") || hasModifier(declaration, ts.ModifierFlags.Private)
    : ts.isExternalModule(file) && !hasModifier(declaration, ts.ModifierFlags.Export);
  const scope = (isMember ? undefined : enclosingFunction(declaration)) ?? file;
  const namesakes = (isHidden && !isExportedByList(file, name) ? [file] : projectFilesWith(program, name))
    .flatMap((each) => descendantsSpelling(each, name))
    .filter((node) => (ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name)
    .filter((node) => node.parent !== declaration && (scope === file || contains(scope, node)));
  if (namesakes.length > MAX_NAMESAKES) return undefined;
  if (
    isMember &&
    namesakes.some((each) => mayBeMatched(each) && (!isHidden || !ts.isTypeElement(each.parent)))
  )
    return undefined;
  const references = namesakes
    .filter((node) => !isCarried(node))
    .map((node) => (isAccess(node.parent) && nameNodeOf(node.parent) === node ? node.parent : node))
    .filter((node) => !ts.isStringLiteralLike(node) && declarationsOf(checker, node).includes(declaration));
  const isValue = (node: ts.Node): node is ts.Expression =>
    ts.isExpression(node) && !ts.findAncestor(node, ts.isTypeQueryNode);
  return references.every(isValue) ? references : undefined;
}

function isExportedByList(file: ts.SourceFile, name: string): boolean {
  return nodesOfKind(file, ts.SyntaxKind.ExportSpecifier).some(
    (each) => (each.propertyName ?? each.name).text === name,
  );
}
