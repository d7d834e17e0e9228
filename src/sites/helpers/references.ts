// From one file or helper backwards, to the helpers that it uses. It asks the checker least if few files are checked.

import { distinct, memoize, remember } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import type { Candidate } from "../../compiler/names/name-index.js";
import { isLibraryFile, projectFilesOf } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { declaresType } from "../../compiler/syntax/declarations.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { contains } from "../../compiler/syntax/walk.js";
import { nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, type Program, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { callsReturnedBy } from "../../flow/questions/claims.js";
import { type Helper, type HelperFinder, isGenericHelper, isHelper } from "./helpers.js";

const { SyntaxKind } = ts;

const known = memoize((_: HelperFinder) => new WeakMap<ts.SourceFile, Candidate[]>());

/** All the nodes of some kinds in a file, whatever their names. */
export function nodesOfKinds<Kind extends HelperFinder>(
  kinds: readonly Kind[],
  file: ts.SourceFile,
): Candidate<Kind>[] {
  return kinds.flatMap(
    (kind) =>
      remember(known(kind), file, () =>
        distinct([...kind.nodesIn(file).values()].flat()).map((node) => ({ kind, node })),
      ) as Candidate<Kind>[],
  );
}

/**
 * A filter: the nodes that a helper may inherit from. A parameter gets to one by the variables and fields of a single statement of
 * its file. A result comes from one in the helper itself, or through a variable or a getter from anywhere.
 */
export function nodesNear<Kind extends HelperFinder>(
  graph: Graph,
  helper: Helper,
  kinds: readonly Kind[],
): Candidate<Kind>[] {
  const statement = ts.findAncestor(helper, ({ parent }) => ts.isSourceFile(parent)) ?? helper;
  const inside = nodesOfKinds(kinds, helper.getSourceFile()).filter(({ kind, node }) =>
    contains(kind.handedOnBy && !isGenericHelper(helper) ? helper : statement, node),
  );
  const returnedAt = (kind: Kind): Candidate<Kind>[] =>
    attemptEach(kind.handedOnBy && hasBody(helper) ? [helper] : [], (fn) => callsReturnedBy(graph, fn)).map(
      (node) => ({ kind, node }),
    );
  return [...inside, ...kinds.flatMap(returnedAt)];
}

function globalStatementsIn(node: ts.SourceFile | ts.ModuleBlock, isGlobal: boolean): ts.Statement[] {
  return node.statements.flatMap((statement) => {
    if (!ts.isModuleDeclaration(statement)) return isGlobal ? statement : [];
    const isAugmentation = ts.isStringLiteral(statement.name) || statement.name.text === "global";
    let { body } = statement;
    while (body && ts.isModuleDeclaration(body)) body = body.body;
    return body && ts.isModuleBlock(body) ? globalStatementsIn(body, isGlobal || isAugmentation) : [];
  });
}

/** The generic types of the project that a library can name. */
export function globalGenericsOf(program: Program): Helper[] {
  return projectFilesOf(program)
    .flatMap((file) => globalStatementsIn(file, !ts.isExternalModule(file)) as ts.Node[])
    .filter(isHelper)
    .filter((each) => declaresType(each) && isGenericHelper(each));
}

/** What a library declares so may hold a function of the project, as `ref.current` does. */
const HOLDERS = new Set([
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.GetAccessor,
]);

const isOwn = (declaration: ts.Node): boolean => !isLibraryFile(declaration.getSourceFile());

/** A filter: whether a name may stand for something that the project declares. It reads no library's tree. */
export function mayBeOwn(checker: Checker, reference: ts.Node): boolean {
  if (ts.isIdentifier(reference) && isWrittenAsPrimitive(reference)) return false;
  const declarations = declarationsOf(checker, reference);
  if (declarations.length === 0 || declarations.some(isOwn)) return true;
  return (
    declarations.some(({ kind }) => HOLDERS.has(kind)) &&
    nonNullishConstituentsOf(checker, checker.getTypeAtLocation(reference))
      .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
      .some(({ declaration }) => declaration && isOwn(declaration))
  );
}
