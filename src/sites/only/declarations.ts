// The containers that are in the type of a declaration without being written there.

import { distinct, groupBy, toList } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import { argumentsAs, instancesIn, isStandardSymbol } from "../../compiler/containers.js";
import { isProjectFile } from "../../compiler/origin.js";
import { typesAt } from "../../compiler/paths.js";
import { initializerOf, symbolDeclaredBy } from "../../compiler/symbols.js";
import { annotationOf, declaresType, definitionOf, holderOf } from "../../compiler/syntax/declarations.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { genericOf, isCallable, reachableTypes, typeArgumentsOf } from "../../compiler/types.js";
import { type Checker, ts, unionConstituents } from "../../compiler/typescript.js";
import { pathsToInstances } from "../../constraints/slots.js";
import { placesOf, type Policy, type RequiredUse } from "../../policy/model.js";
import type { SiteContext } from "../kind.js";
import { exportedValuesIn, isInExportedType } from "./exports.js";
import { declarationAround, declarationsInPlaces } from "./places.js";

export function isReadonlyTwin(type: ts.Type): boolean {
  return (
    (
      (type.aliasSymbol?.getName() === "Readonly" ? "Readonly" : type.getSymbol()?.getName()) ?? ""
    ).startsWith("Readonly") || (genericOf(type) as Partial<ts.TupleType>).readonly === true
  );
}

const typesOfMembers = (checker: Checker, type: ts.Type): ts.Type[] =>
  type.getProperties().map((member) => checker.getTypeOfSymbol(member));

function instancesInExport(checker: Checker, type: ts.Type, container: ts.Symbol): ts.Type[] {
  return reachableTypes(checker, type, (each) =>
    (each.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral ? typesOfMembers(checker, each) : [],
  ).flatMap((each) => instancesIn(checker, each, container));
}

/** The arguments of a library's generic, such as a schema's, may describe values that it does not hold. */
function instancesInPlace(
  checker: Checker,
  root: ts.Type,
  container: ts.Symbol,
  isOutermost = false,
): ts.Type[] {
  const partsOf = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnionOrIntersection()) return type.types;
    const symbol = type.getSymbol();
    const isOwn = symbol?.getDeclarations()?.every((each) => isProjectFile(each.getSourceFile())) ?? false;
    if (isCallable(type) || (symbol && !isOwn && !isStandardSymbol(symbol))) return [];
    return symbol?.getName().startsWith("__")
      ? [...typesOfMembers(checker, type), ...checker.getIndexInfosOfType(type).map((info) => info.type)]
      : typeArgumentsOf(checker, type);
  };
  return (isOutermost ? unionConstituents(root) : reachableTypes(checker, root, partsOf)).filter(
    (type) => argumentsAs(checker, type, container) && !checker.isTupleType(type),
  );
}

/** The exports whose type is inferred. A cast is a written type, and a site of its own. */
function inferredExportsOf(file: ts.SourceFile): ts.Node[] {
  return exportedValuesIn(file.statements).filter((each) => {
    const value = initializerOf(each);
    const isCast = value && ts.isAssertionExpression(value) && !ts.isConstTypeReference(value.type);
    return !isCast && !annotationOf(each) && !annotationOf(definitionOf(each));
  });
}

/** The uses of a policy's containers in the declarations that its `only` chooses, other than those among `written`. */
export function usesInDeclarations(
  { checker, requirements }: SiteContext,
  policy: Policy,
  file: ts.SourceFile,
  written: readonly RequiredUse[],
): RequiredUse[] {
  const [only, places] = [toList(policy.settings.only), placesOf(policy)];
  const { isOutermost } = policy.settings;
  const declarations = requirements.matches.flatMap((match) =>
    match.policy === policy && match.member === undefined ? match.also.filter(declaresType) : [],
  );
  const containers = [...groupBy(declarations, (each) => symbolDeclaredBy(checker, each))];
  if (containers.length === 0 || only.includes("written")) return [];
  const chosen =
    places.length === 0
      ? inferredExportsOf(file)
      : declarationsInPlaces(file, places).filter(
          (each) =>
            (!only.includes("exported") || isInExportedType(each)) &&
            !(only.includes("inferred") && annotationOf(each)),
        );
  const judged = groupBy(
    written.filter(({ requirement }) => requirement.policy === policy && places.length > 0),
    ({ node }) => declarationAround(checker, node, isOutermost),
  );
  return attemptEach(chosen, (declaration) => {
    const definition = places.length === 0 ? definitionOf(declaration) : declaration;
    const named = (hasBody(declaration) ? holderOf(declaration) : undefined) ?? declaration;
    const node = ts.isExportAssignment(named)
      ? named.expression
      : ((named as ts.FunctionDeclaration).name ?? named);
    const type = ts.isFunctionLike(definition)
      ? checker.getSignatureFromDeclaration(definition)?.getReturnType()
      : checker.getTypeAtLocation(node);
    const seen = toList(judged.get(declaration)).map((use) =>
      checker.getTypeAtLocation(ts.isIndexSignatureDeclaration(use.node) ? use.node.parent : use.node),
    );
    return containers.flatMap(([symbol, own]) => {
      const found = toList(type).flatMap((each) =>
        places.length === 0
          ? instancesInExport(checker, each, symbol)
          : instancesInPlace(checker, each, symbol, isOutermost),
      );
      const instances = distinct(found).filter(
        (each) => !seen.includes(each) && (!only.includes("mutable") || !isReadonlyTwin(each)),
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
                  .map((each) => ({ type: each, node, isInDeclaration: true })),
            ),
        }));
    });
  });
}
