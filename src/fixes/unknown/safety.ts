import { distinct, toList } from "../../collections.js";
import type { Project } from "../../compiler/project.js";
import { holderOf } from "../../compiler/syntax/declarations.js";
import { isBinary, unwrap } from "../../compiler/syntax/expressions.js";
import { hasBody, parametersOf, returnedBy } from "../../compiler/syntax/functions.js";
import { contains, descendants } from "../../compiler/syntax/walk.js";
import { awaited, isShapeless, nonNullishConstituentsOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { referencesInProject } from "../references.js";
import { standardNameOf } from "../rewrites.js";
import { callsOf, Outflow } from "./outflow.js";
import { isAny, isBoundElsewhere, isFreshValue } from "./places.js";

/** With `unknown` for `any`, these take all that they took before. */
const WIDENING = /^((Readonly)?(Array|Map|Set)|Promise(Like)?|Iterable|Readonly)$/;

/** `{ [key: string]: V }`, which is a `Record` by another spelling. */
function isTableLiteral(node: ts.Node): node is ts.TypeLiteralNode {
  return (
    ts.isTypeLiteralNode(node) &&
    node.members.length === 1 &&
    node.members.every(ts.isIndexSignatureDeclaration)
  );
}

/** The whole annotation that a type is a part of, as far as it is made of arguments, arrays and unions. */
function wholeTypeOf(node: ts.Node): ts.Node {
  const { parent } = node;
  const isPart =
    ts.isTypeReferenceNode(parent) ||
    ts.isArrayTypeNode(parent) ||
    ts.isUnionTypeNode(parent) ||
    ts.isParenthesizedTypeNode(parent) ||
    (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.ReadonlyKeyword);
  if (ts.isIndexSignatureDeclaration(parent) && isTableLiteral(parent.parent))
    return wholeTypeOf(parent.parent);
  return isPart ? wholeTypeOf(parent) : node;
}

/** The containers around some `any` that may come to refuse a value, as `Record<string, unknown>` does an interface. */
function pickyContainersOf(anys: readonly ts.Node[], whole: ts.Node): ts.TypeNode[] {
  return descendants(whole, (node) => ts.isTypeReferenceNode(node) || ts.isTypeLiteralNode(node)).filter(
    (each) => anys.some((node) => contains(each, node)) && !WIDENING.test(standardNameOf(each) ?? ""),
  );
}

/** The values that are checked against the type of a variable, a parameter, a field or a result; nothing if some are not visible. */
function valuesGivenTo(project: Project, holder: ts.NamedDeclaration): readonly ts.Expression[] | undefined {
  if (hasBody(holder)) return returnedBy(holder);
  const references = holder.name && ts.isIdentifier(holder.name) ? referencesInProject(project, holder) : [];
  const assigned = references?.flatMap(({ parent }, index) =>
    isBinary(parent, "=") && parent.left === references[index] ? parent.right : [],
  );
  const own = assigned && [...toList((holder as ts.VariableDeclaration).initializer), ...assigned];
  if (!ts.isParameter(holder) || !hasBody(holder.parent)) return own;
  const index = parametersOf(holder.parent).indexOf(holder);
  const calls = holder.dotDotDotToken ? undefined : callsOf(project, holder.parent);
  return (
    own &&
    calls && [
      ...own,
      ...calls.flatMap(
        (call) => call.arguments?.find((each, at) => at === index || ts.isSpreadElement(each)) ?? [],
      ),
    ]
  );
}

function stillFits(checker: Checker, value: ts.Expression, container: ts.TypeNode): boolean {
  const declared = checker.getTypeFromTypeNode(container);
  const isTable = (type: ts.Type): boolean =>
    (standardNameOf(container) === "Record" || isTableLiteral(container)) &&
    (type.getStringIndexType() !== undefined ||
      (type
        .getSymbol()
        ?.getDeclarations()
        ?.every((each) => ts.isObjectLiteralExpression(each) || ts.isTypeLiteralNode(each)) ??
        false));
  return (
    isFreshValue(unwrap(value)) ||
    nonNullishConstituentsOf(checker, awaited(checker, checker.getTypeAtLocation(value))).every(
      (type) => type === declared || isAny(checker, type) || isTable(type),
    )
  );
}

function takesTheSameValues(
  project: Project,
  holder: ts.NamedDeclaration,
  [container, ...others]: readonly ts.TypeNode[],
): boolean {
  if (!container) return true;
  const isOutermost = !ts.findAncestor(container.parent, (each) =>
    ts.isTypeNode(each)
      ? !ts.isUnionTypeNode(each) && !/^(Promise|Readonly)$/.test(standardNameOf(each) ?? "")
      : "quit",
  );
  const values = isOutermost && others.length === 0 ? valuesGivenTo(project, holder) : undefined;
  return (
    values?.every((each) => !ts.isSpreadElement(each) && stillFits(project.checker, each, container)) ?? false
  );
}

/** Whether all code that is given to, or taken from, a written type compiles with `unknown` for these `any` in it. */
export function canReplaceAnyWithUnknown(project: Project, anys: readonly ts.Node[]): boolean {
  const { checker } = project;
  const [whole, ...others] = distinct(anys.map(wholeTypeOf));
  if (!whole || others.some(({ parent }) => parent !== whole.parent)) return false;
  const holder = whole.parent;
  const picky = [whole, ...others].flatMap((each) => pickyContainersOf(anys, each));
  const outflow = new Outflow(project, picky.length === 0);
  if (ts.isCallOrNewExpression(holder)) return picky.length === 0 && outflow.fromCall(holder);
  if (ts.isAssertionExpression(holder))
    return (
      (picky.length === 0 ||
        isFreshValue(unwrap(holder.expression)) ||
        isShapeless(checker, checker.getTypeAtLocation(holder.expression))) &&
      outflow.from(holder)
    );
  if (hasBody(holder))
    return holder.type === whole && takesTheSameValues(project, holder, picky) && outflow.fromResult(holder);
  if (!ts.isVariableDeclaration(holder) && !ts.isPropertyDeclaration(holder) && !ts.isParameter(holder))
    return false;
  // A callback's parameter may decide a type argument, and a signature's is taken over by what implements it.
  const isFree =
    !ts.isParameter(holder) ||
    (hasBody(holder.parent) && holderOf(holder.parent) !== undefined && !ts.isAccessor(holder.parent));
  return (
    isFree &&
    !isBoundElsewhere(checker, holder) &&
    takesTheSameValues(project, holder, picky) &&
    outflow.fromDeclaration(holder)
  );
}
