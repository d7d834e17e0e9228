// From one file or helper backwards, to the helpers that it uses. It asks the checker least if few files are checked.

import { distinct, memoize, remember } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import type { Candidate } from "../../compiler/names/name-index.js";
import { isLibraryFile } from "../../compiler/origin.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { type FunctionWithBody, hasBody } from "../../compiler/syntax/functions.js";
import { isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { contains } from "../../compiler/syntax/walk.js";
import { nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { Graph } from "../../flow/graph.js";
import { callsReturnedBy } from "../../flow/questions/claims.js";
import { type Helper, type HelperFinder, isGenericHelper } from "./helpers.js";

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

/** A filter: the nodes that a helper may inherit from. A parameter gets to one by the variables and fields of a single statement of its file. */
export function nodesNear<Kind extends HelperFinder>(
  graph: Graph,
  helper: Helper,
  kinds: readonly Kind[],
): Candidate<Kind>[] {
  const statement = ts.findAncestor(helper, ({ parent }) => ts.isSourceFile(parent)) ?? helper;
  const handingOn = kinds.filter((kind) => kind.handedOnBy && hasBody(helper));
  const returned =
    handingOn.length > 0 ? attemptEach([helper as FunctionWithBody], (fn) => callsReturnedBy(graph, fn)) : [];
  // A type that is claimed for a call's result may be the helper's own type parameter.
  const isSought = (kind: Kind): boolean => !kind.handedOnBy || isGenericHelper(helper);
  const inside = nodesOfKinds(kinds.filter(isSought), helper.getSourceFile()).filter(({ node }) =>
    contains(statement, node),
  );
  return [...inside, ...handingOn.flatMap((kind) => returned.map((node) => ({ kind, node })))];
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
