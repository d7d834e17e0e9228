// Which classes of the project extend which.

import { reachable } from "../budget.js";
import { distinct, groupBy, memoize, remember, toList } from "../collections.js";
import { invocationsNamedAs } from "../compiler/names/calls.js";
import { codeFilesOf, isInTest } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { declarationsOf } from "../compiler/symbols.js";
import {
  baseClassOf,
  definitionOf,
  hasModifier,
  holderOf,
  isDecorated,
  nameOf,
} from "../compiler/syntax/declarations.js";
import { lastNameOf } from "../compiler/syntax/expressions.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { filesListing, listedAs } from "../compiler/syntax/listing.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { declarationOf } from "../compiler/syntax/scopes.js";
import { type Checker, ts } from "../compiler/typescript.js";

type Class = ts.ClassLikeDeclaration;

/** The class that a name means, if its body can be seen. */
export function classNamedBy(checker: Checker, name: ts.Node): Class | undefined {
  const local = declarationOf(name);
  return (local && !ts.isImportSpecifier(local) ? [local] : declarationsOf(checker, name))
    .filter((each) => !each.getSourceFile().isDeclarationFile)
    .map(definitionOf)
    .find(ts.isClassLike);
}

export function constructorOf(owner: Class): (ts.ConstructorDeclaration & { body: ts.Block }) | undefined {
  return owner.members.find(
    (each): each is ts.ConstructorDeclaration & { body: ts.Block } =>
      ts.isConstructorDeclaration(each) && hasBody(each),
  );
}

const bases = memoize<Checker, Map<Class, Class[]>>(() => new Map());

/** A class and those that it extends, nearest first, as far as their bodies can be seen. */
export function withBases(checker: Checker, owner: Class): readonly Class[] {
  const baseOf = (each: Class): readonly Class[] =>
    toList(baseClassOf(each)).flatMap(({ expression }) => classNamedBy(checker, expression) ?? []);
  return remember(bases(checker), owner, () => [...reachable([owner], baseOf)]);
}

/** An import may give a class another name. */
function exportedNameOf(name: ts.Expression): string | undefined {
  const local = declarationOf(name);
  const importsIt = (each: ts.Statement): boolean =>
    ts.isImportDeclaration(each) && each.importClause?.name?.text === lastNameOf(name);
  if (!local && ts.isIdentifier(name) && name.getSourceFile().statements.some(importsIt)) return "default";
  return local && ts.isImportSpecifier(local) ? (local.propertyName ?? local.name).text : lastNameOf(name);
}

const classesByBase = listedAs(
  "subclasses",
  memoize((file: ts.SourceFile) =>
    groupBy(nodesOfKind(file, ts.SyntaxKind.ClassDeclaration, ts.SyntaxKind.ClassExpression), (each) => {
      const base = baseClassOf(each);
      return base && exportedNameOf(base.expression);
    }),
  ),
);

const subclasses = memoize<Checker, Map<Class, Class[]>>(() => new Map());

/** A class and all that extend it. What a test extends the product's class with is left out. */
export function withSubclasses({ program, checker }: Project, owner: Class): readonly Class[] {
  const extending = (base: Class): Class[] => {
    const mayBeDefault =
      hasModifier(base, ts.ModifierFlags.Default) ||
      base.getSourceFile().statements.some(ts.isExportAssignment);
    return distinct([nameOf(holderOf(base) ?? base) ?? "", ...(mayBeDefault ? ["default"] : [])])
      .flatMap((name) =>
        filesListing(program, codeFilesOf, classesByBase, name)
          .filter((file) => isInTest(owner) || !isInTest(file))
          .flatMap((file) => classesByBase(file).get(name) ?? []),
      )
      .filter((each) => withBases(checker, each)[1] === base);
  };
  return remember(subclasses(checker), owner, () => [...reachable([owner], extending)]);
}

const made = memoize<Checker, Map<Class, readonly Class[]>>(() => new Map());

/** The classes that an instance of one may have. A class that is only ever extended is not among them. */
export function classesOfInstances(project: Project, owner: Class): readonly Class[] {
  const { program, checker } = project;
  const isMade = (each: Class): boolean =>
    !hasModifier(each, ts.ModifierFlags.Abstract) &&
    (withSubclasses(project, each).length === 1 ||
      isDecorated(each) ||
      invocationsNamedAs(program, holderOf(each) ?? each).some(
        (call) => ts.isNewExpression(call) && classNamedBy(checker, call.expression) === each,
      ));
  return remember(made(checker), owner, () => {
    const found = withSubclasses(project, owner).filter(isMade);
    return found.length > 0 ? found : [owner];
  });
}
