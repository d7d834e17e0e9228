import { distinct, groupBy, toList } from "../collections.js";
import { instancesIn } from "../compiler/containers.js";
import { attemptEach } from "../compiler/attempt.js";
import { isProjectFile } from "../compiler/origin.js";
import { typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { initializerOf, symbolDeclaredBy } from "../compiler/symbols.js";
import {
  annotationOf,
  declaresType,
  definitionOf,
  hasModifier,
  nameOf,
} from "../compiler/syntax/declarations.js";
import { lastNameOf } from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { isInvocation } from "../compiler/syntax/invocations.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { genericOf, reachableTypes, typeArgumentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { type FilledSlot, isSpelledOut, pathsToInstances, WHOLE } from "../constraints/slots.js";
import type { Policy, RequiredUse } from "../policy/model.js";
import type { SiteContext } from "./kind.js";

const isPrivate = (member: ts.ClassElement): boolean =>
  hasModifier(member, ts.ModifierFlags.Private) || nameOf(member)?.startsWith("#") === true;

/** Whether a written type is part of what its module exports. */
function isInExportedType(node: ts.Node): boolean {
  if (!ts.isTypeNode(node) && !ts.isIndexSignatureDeclaration(node)) return false;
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

function isReadonlyTwin(type: ts.Type): boolean {
  return (
    (
      (type.aliasSymbol?.getName() === "Readonly" ? "Readonly" : type.getSymbol()?.getName()) ?? ""
    ).startsWith("Readonly") || (genericOf(type) as Partial<ts.TupleType>).readonly === true
  );
}

/** Whether a site is one that a policy's `only` keeps. */
export function isKeptByOnly(
  checker: Checker,
  { node, requirement }: RequiredUse,
  filled: FilledSlot,
): boolean {
  const isTypeNode = ts.isTypeNode(node) || ts.isIndexSignatureDeclaration(node);
  const tests = {
    written: () =>
      isSpelledOut(filled) ||
      (filled.slot?.name === WHOLE &&
        (isTypeNode || (isInvocation(node) && node.typeArguments !== undefined))),
    exported: () => filled.isExported === true || isInExportedType(node),
    mutable: () =>
      filled.isExported === true ||
      !(
        nameOf(requirement.declaration)?.startsWith("Readonly") === true ||
        (ts.isTypeReferenceNode(node.parent) && lastNameOf(node.parent.typeName) === "Readonly") ||
        isReadonlyTwin(checker.getTypeAtLocation(node))
      ),
  };
  return toList(requirement.policy.settings.only).every((each) => tests[each]());
}

/** The variables, functions and public members of classes that some statements export. */
function exportedValuesIn(statements: readonly ts.Statement[]): ts.Node[] {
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

/** The uses of a policy's containers in the types that are inferred for a file's exports. */
export function usesInExports(
  { checker, requirements }: SiteContext,
  policy: Policy,
  file: ts.SourceFile,
): RequiredUse[] {
  const only = toList(policy.settings.only);
  const declarations = requirements.matches.flatMap((match) =>
    match.policy === policy && match.member === undefined ? match.also.filter(declaresType) : [],
  );
  const containers = [...groupBy(declarations, (each) => symbolDeclaredBy(checker, each))];
  const exported = exportedValuesIn(file.statements).filter(
    (each) => !annotationOf(each) && !annotationOf(definitionOf(each)),
  );
  return attemptEach(exported, (declaration) => {
    const definition = definitionOf(declaration);
    const node = ts.isExportAssignment(declaration)
      ? declaration.expression
      : ((declaration as ts.FunctionDeclaration).name ?? declaration);
    const type = hasBody(definition)
      ? checker.getSignatureFromDeclaration(definition)?.getReturnType()
      : checker.getTypeAtLocation(node);
    // A cast is a written type, and a site of its own.
    const value = initializerOf(declaration);
    if (!type || (value && ts.isAssertionExpression(value) && !ts.isConstTypeReference(value.type)))
      return [];
    const inside = reachableTypes(checker, type, (each) =>
      (each.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral
        ? each.getProperties().map((member) => checker.getTypeOfSymbol(member))
        : [],
    );
    return containers.flatMap(([symbol, own]) => {
      const instances = distinct(inside.flatMap((each) => instancesIn(checker, each, symbol))).filter(
        (each) => !only.includes("mutable") || !isReadonlyTwin(each),
      );
      return (instances.length > 0 ? requirements.onContainer(own) : [])
        .filter((requirement) => requirement.policy === policy)
        .map((requirement): RequiredUse => ({
          requirement,
          node,
          given: () => [],
          fill: (slots) =>
            (slots ? [] : pathsToInstances(requirement.declaration, symbol, requirement.slots)).flatMap(
              (path) =>
                instances
                  .flatMap((each) => typesAt(checker, each, path).slice(0, 1))
                  .map((each) => ({ type: each, node, isExported: true })),
            ),
        }));
    });
  });
}

/** `forbid` passes over what a dependency's signature makes of inferred types, and over a nested promise that nobody wrote. */
export function isNobodysChoice(
  checker: Checker,
  { node, requirement: { inherited, constraint } }: RequiredUse,
  { type }: FilledSlot,
): boolean {
  if (constraint.containers.length === 0 || ts.isTypeNode(node) || (isInvocation(node) && node.typeArguments))
    return false;
  const isNested =
    [type, ...typeArgumentsOf(checker, type).slice(0, 1)].filter(
      (each) => familyOf(checker, each) === "promise",
    ).length === 2;
  return isNested || inherited?.chain.every((each) => !isProjectFile(each.getSourceFile())) === true;
}
