/* eslint-disable @typescript-eslint/no-require-imports -- To `import` TypeScript, Node would scan all of its text for exports, at a cost of 0.4 s and 50 MB. */
import type * as Utilities from "ts-api-utils";
import typescript = require("typescript");
import { requireCopyOnOwnCompiler } from "./resolution.js";

// Each of TypeScript's exports is a getter, and calling them is a twentieth of the rules' time. So `ts` is a plain copy.
// eslint-disable-next-line @typescript-eslint/no-namespace -- Only an alias gives the copy the types as well.
namespace plain {
  export import ts = typescript;
}
Object.assign(plain, { ts: { ...typescript } });
import ts = plain.ts;

export { ts };

const tsutils = requireCopyOnOwnCompiler("ts-api-utils") as typeof Utilities;

export const {
  forEachComment,
  intersectionConstituents,
  unionConstituents,
  isBigIntLiteralType,
  isIndexedAccessType,
  isObjectFlagSet,
  isObjectType,
  isTemplateLiteralType,
  isTupleTypeReference,
  isTypeReference,
} = tsutils;

/** All that is asked of a checker. TypeScript 7 answers each question from another process, so the list is kept short. */
export type Checker = Pick<
  ts.TypeChecker,
  | "getAliasedSymbol"
  | "getAnyType"
  | "getApparentType"
  | "getAwaitedType"
  | "getBaseConstraintOfType"
  | "getBaseTypeOfLiteralType"
  | "getBaseTypes"
  | "getBigIntType"
  | "getBooleanType"
  | "getContextualType"
  | "getDeclaredTypeOfSymbol"
  | "getESSymbolType"
  | "getExportsOfModule"
  | "getFullyQualifiedName"
  | "getImmediateAliasedSymbol"
  | "getIndexInfosOfType"
  | "getNeverType"
  | "getNonNullableType"
  | "getNumberType"
  | "getPropertyOfType"
  | "getResolvedSignature"
  | "getShorthandAssignmentValueSymbol"
  | "getSignatureFromDeclaration"
  | "getStringType"
  | "getSymbolAtLocation"
  | "getTypeArguments"
  | "getTypeArgumentsForResolvedSignature"
  | "getTypeAtLocation"
  | "getTypeFromTypeNode"
  | "getTypeOfSymbol"
  | "getTypePredicateOfSignature"
  | "getUnknownType"
  | "getUndefinedType"
  | "getWidenedType"
  | "isArrayLikeType"
  | "isArrayType"
  | "isTupleType"
  | "isTypeAssignableTo"
  | "resolveName"
  | "tryGetMemberInModuleExports"
  | "typeToString"
> & {
  /** Only TypeScript 7 tells. */
  isReadonlySymbol?(symbol: ts.Symbol): boolean;
  /** Says that the types or symbols of these nodes will be asked for in turn, so that 7 can send several at once. */
  expect?(nodes: readonly ts.Node[]): void;
};

/** What is known of a file without its tree, which TypeScript 7 has to send from its process. */
export type FileText = Pick<ts.SourceFile, "fileName" | "text" | "isDeclarationFile">;

export const hasTree = (file: FileText): file is ts.SourceFile => "kind" in file;

export interface Program extends Pick<
  ts.Program,
  "getCompilerOptions" | "getCurrentDirectory" | "getSourceFile"
> {
  getSourceFiles(): readonly FileText[];
  getTypeChecker(): Checker;
}

export function isReadonlyProperty(checker: Checker, type: ts.Type, name: string): boolean {
  if (checker.isReadonlySymbol)
    return unionConstituents(type)
      .flatMap(intersectionConstituents)
      .flatMap((each) => each.getProperty(name) ?? [])
      .some((each) => checker.isReadonlySymbol?.(each));
  try {
    return tsutils.isPropertyReadonlyInType(
      type,
      ts.escapeLeadingUnderscores(name),
      checker as ts.TypeChecker,
    );
  } catch (error) {
    // ts-api-utils throws on an object literal that is passed to a function that is not generic, and so is no `const` context.
    if (error instanceof TypeError && error.stack?.includes("isInConstContext")) return false;
    throw error;
  }
}

/** Versions number their kinds and flags differently, so another version's program would be misread in silence. */
export function isOfThisCompiler(program: Program, file: ts.SourceFile): boolean {
  const kind: number = file.kind;
  return (
    kind === ts.SyntaxKind.SourceFile.valueOf() &&
    program.getTypeChecker().getStringType().flags === ts.TypeFlags.String
  );
}
