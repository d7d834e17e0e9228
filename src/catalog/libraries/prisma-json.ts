import { isFromPackage } from "../../compiler/origin.js";
import { uncast, wrapped } from "../../compiler/syntax/expressions.js";
import { nodesOfKind } from "../../compiler/syntax/outline.js";
import { isAnyOrUnknown, nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { filledBy } from "../../constraints/slots.js";
import { isJsonPrimitivePart } from "../../constraints/verdicts/parts.js";
import type { Hooks } from "../../policy/model.js";
import type { CatalogEntry } from "../entry.js";
import { VIEWS } from "../profiles.js";

/** Whether a type has one of Prisma's JSON types among its constituents. */
function isPrismas(checker: Checker, type: ts.Type | undefined, names: RegExp): boolean {
  return (type ? nonNullishConstituentsOf(checker, type) : []).some((each) => {
    const symbol = each.aliasSymbol ?? each.getSymbol();
    return (
      names.test(symbol?.getName() ?? "") &&
      symbol?.getDeclarations()?.some((at) => isFromPackage(at, "@prisma/client"))
    );
  });
}

/** The last cast of each value, as the second one of `value as unknown as T`. */
const castsIn = (file: ts.SourceFile): ts.AsExpression[] =>
  nodesOfKind(file, ts.SyntaxKind.AsExpression).filter(
    (cast) => !ts.isConstTypeReference(cast.type) && !ts.isAsExpression(wrapped(cast).parent),
  );

const WRITTEN = /^(Input)?Json(Object|Array)$/;

/** The types of a JSON field refuse what it cannot hold, so that only gets in by a cast. */
const writtenValues: Hooks["valuesIn"] = ({ checker }, file) =>
  castsIn(file).flatMap((cast) => {
    const isEscape = [ts.SyntaxKind.AnyKeyword, ts.SyntaxKind.NeverKeyword].includes(cast.type.kind);
    const type = !isEscape
      ? checker.getTypeFromTypeNode(cast.type)
      : ts.isPropertyAssignment(cast.parent)
        ? checker.getContextualType(cast)
        : undefined;
    return isPrismas(checker, type, WRITTEN) ? filledBy(checker, uncast(cast)) : [];
  });

const claimedValues: Hooks["valuesIn"] = ({ checker }, file) =>
  castsIn(file).flatMap((cast) => {
    const type = checker.getTypeFromTypeNode(cast.type);
    const isClaim =
      !isJsonPrimitivePart({ type }) &&
      !isAnyOrUnknown(type) &&
      isPrismas(checker, checker.getTypeAtLocation(uncast(cast)), /^Json(Object|Array)$/);
    return isClaim ? { type, node: uncast(cast), written: cast.type, claimedBy: cast } : [];
  });

const field = { container: [], label: "Prisma's JSON field" };

export const prismaJson: CatalogEntry = {
  name: "prisma-json",
  covers: "what is cast to go into a JSON field, and the type claimed for what comes out of one",
  packages: ["@prisma/client"],
  tried: 6,
  policies: [
    {
      ...field,
      plain: { base: "json", admits: ["bigint", ...VIEWS], rejects: { throws: ["function", "symbol"] } },
      receiver: "untyped",
      valuesIn: writtenValues,
    },
    { ...field, parsed: true, valuesIn: claimedValues },
  ],
};
