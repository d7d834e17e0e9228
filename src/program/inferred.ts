import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { annotationOf, bareNameOf, definitionOf, typeParameterNamesOf } from "../syntax/declarations.js";
import { hasBody } from "../syntax/functions.js";
import { hasDescendant } from "../syntax/walk.js";
import { declarationsOf, initializerOf } from "./symbols.js";

const { Class, Function, Method, Enum, EnumMember, ValueModule } = ts.SymbolFlags;
const SELF_DESCRIBING = Class | Function | Method | Enum | EnumMember | ValueModule;

const known = memoize<ts.TypeChecker, Map<ts.Node, boolean>>(() => new Map());

function isInferredValue(declaration: ts.Declaration): boolean {
  const definition = definitionOf(declaration);
  if (annotationOf(definition) || annotationOf(declaration)) return false;
  const value = initializerOf(declaration);
  return hasBody(definition) || (value !== undefined && hasDescendant(value, ts.isCallOrNewExpression));
}

/** Whether a written type stands for what has to be inferred, as `z.infer<typeof Schema>` does, also through aliases. */
export function hidesInference(checker: ts.TypeChecker, written: ts.Node): boolean {
  if (
    written.kind <= ts.SyntaxKind.LastToken ||
    ts.isTypeLiteralNode(written) ||
    ts.isFunctionTypeNode(written)
  )
    return false;
  const answers = known(checker);
  if (answers.has(written)) return answers.get(written) === true;
  // An alias may refer to itself.
  answers.set(written, false);
  const name = ts.isTypeQueryNode(written)
    ? written.exprName
    : ts.isTypeReferenceNode(written)
      ? written.typeName
      : undefined;
  const isDeclared = name !== undefined && written.getSourceFile().isDeclarationFile;
  const own = name && !isDeclared ? declarationsOf(checker, name) : [];
  const hides =
    (isDeclared && ts.isTypeQueryNode(written) && ts.isTypeReferenceNode(written.parent)) ||
    own.some((each) =>
      ts.isTypeQueryNode(written)
        ? isInferredValue(each)
        : ts.isTypeAliasDeclaration(each) && hidesInference(checker, each.type),
    ) ||
    (ts.forEachChild(written, (child) => hidesInference(checker, child)) ?? false);
  answers.set(written, hides);
  return hides;
}

/** Whether a written type mentions `this`, or a type parameter of one of these declarations. */
export function isOpenIn(written: ts.Node, ...declarations: ts.Node[]): boolean {
  const names = declarations.flatMap(typeParameterNamesOf);
  return hasDescendant(written, (each) => ts.isThisTypeNode(each) || names.includes(bareNameOf(each) ?? ""));
}

/** Whether a signature's result is worked out from its type parameters, or from `this`. That is dear, and says nothing while they are unfilled. */
export function isComputedPerCall(checker: ts.TypeChecker, result: ts.Node): boolean {
  if (!isOpenIn(result, result.parent)) return false;
  return ts.isTypeReferenceNode(result)
    ? !declarationsOf(checker, result.typeName).some(
        (each) => ts.isInterfaceDeclaration(each) || ts.isClassLike(each),
      )
    : ts.isIndexedAccessTypeNode(result) || ts.isConditionalTypeNode(result);
}

/** Whether a type's members are picked from another's by a condition, so that listing them infers all of that one's. */
export function picksByCondition(type: ts.Type): boolean {
  const declaration = type.getSymbol()?.getDeclarations()?.[0];
  if (!declaration || !ts.isMappedTypeNode(declaration)) return false;
  return declaration.nameType !== undefined || (type.aliasTypeArguments?.some(picksByCondition) ?? false);
}

/** Whether asking for the type of a variable or member would make the checker infer. */
export function needsInference(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const declaration = symbol.valueDeclaration ?? symbol.getDeclarations()?.[0];
  if (!declaration || symbol.flags & SELF_DESCRIBING) return false;
  const annotation = annotationOf(declaration);
  return annotation ? hidesInference(checker, annotation) : definitionOf(declaration) === declaration;
}
