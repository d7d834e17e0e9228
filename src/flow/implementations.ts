import { groupBy, memoize, remember } from "../collections.js";
import { ancestorSymbolsOf } from "../compiler/ancestors.js";
import { isInTest, isProjectFile, projectFilesOf } from "../compiler/origin.js";
import type { Project } from "../compiler/project.js";
import { symbolDeclaredBy } from "../compiler/symbols.js";
import { hasModifier, nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import { hasBody } from "../compiler/syntax/functions.js";
import { isInvocation } from "../compiler/syntax/invocations.js";
import { filesListing, listedAs } from "../compiler/syntax/listing.js";
import { isSimpleLiteral } from "../compiler/syntax/literals.js";
import { nodesOfKind } from "../compiler/syntax/outline.js";
import { nonNullishConstituentsOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";

const { MethodDeclaration, PropertyAssignment, PropertyDeclaration, ShorthandPropertyAssignment } =
  ts.SyntaxKind;

/** The members of a file's classes and object literals that may be functions, by name. */
const membersIn = listedAs(
  "members",
  memoize((file: ts.SourceFile) =>
    groupBy(
      nodesOfKind(
        file,
        MethodDeclaration,
        PropertyAssignment,
        PropertyDeclaration,
        ShorthandPropertyAssignment,
      ).filter((each) =>
        ts.isMethodDeclaration(each)
          ? hasBody(each)
          : !(ts.isPropertyAssignment(each) && isSimpleLiteral(each.initializer)),
      ),
      nameOf,
    ),
  ),
);

function implementsMember(
  checker: Checker,
  member: ts.Node,
  signature: ts.Declaration,
  owner: ts.Symbol,
): boolean {
  const { parent } = member;
  if (ts.isObjectLiteralExpression(parent)) {
    const expected = checker.getContextualType(parent);
    return (expected ? nonNullishConstituentsOf(checker, expected) : []).some((type) =>
      type
        .getProperty(nameOf(signature) ?? "")
        ?.getDeclarations()
        ?.includes(signature),
    );
  }
  const symbol =
    ts.isClassLike(parent) && parent.heritageClauses ? symbolDeclaredBy(checker, parent) : undefined;
  return (
    symbol !== undefined &&
    member !== signature &&
    ancestorSymbolsOf(checker, checker.getDeclaredTypeOfSymbol(symbol)).includes(owner)
  );
}

const isInArgument = (member: ts.Node): boolean =>
  ts.findAncestor(member, (each) => (ts.isStatement(each) ? "quit" : isInvocation(each))) !== undefined;

const known = memoize<Checker, Map<ts.Node, ts.Node | undefined>>(() => new Map());

/** The member that implements a method of an interface or an abstract class, if the project has just one outside its tests. */
export function onlyImplementationOf(
  { program, checker }: Project,
  signature: ts.Declaration,
): ts.Node | undefined {
  const isAbstract =
    ts.isMethodSignature(signature) ||
    ts.isPropertySignature(signature) ||
    hasModifier(signature, ts.ModifierFlags.Abstract);
  const [owner, name] = [ownerOf(signature), nameOf(signature)];
  if (!isAbstract || !owner || name === undefined || !isProjectFile(signature.getSourceFile()))
    return undefined;
  return remember(known(checker), signature, () => {
    const symbol = symbolDeclaredBy(checker, owner);
    const members = filesListing(program, projectFilesOf, membersIn, name).flatMap((file) =>
      isInTest(file) ? [] : (membersIn(file).get(name) ?? []),
    );
    const isIt = (member: ts.Node): boolean =>
      symbol !== undefined && implementsMember(checker, member, signature, symbol);
    // To ask for the type that a literal in an argument is given, the checker has to resolve the call.
    const only = members.find((each) => !isInArgument(each) && isIt(each));
    return members.some((each) => only && each !== only && isIt(each)) ? undefined : only;
  });
}
