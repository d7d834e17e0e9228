import { memoize, remember } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import type { Finder } from "../../compiler/names/finder.js";
import type { Project } from "../../compiler/project.js";
import { surroundingsOf } from "../../compiler/surroundings.js";
import {
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  isJavaScript,
  mentions,
  typeParameterNamesOf,
} from "../../compiler/syntax/declarations.js";
import { hasBody, isFunctionLiteral } from "../../compiler/syntax/functions.js";
import { isInvocation, superClassCalledBy } from "../../compiler/syntax/invocations.js";
import type { Binding } from "../../compiler/syntax/scopes.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { type Provenance, provenanceOf } from "../../flow/carriers.js";
import { looseFlowsInto } from "../../flow/parameters.js";

/**
 * A helper is a declaration that can inherit a constraint from the sites inside it: a function that has a
 * name, or a generic class, interface or alias.
 */
export type Helper =
  ts.SignatureDeclaration | ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

const { SyntaxKind } = ts;
const { ConditionalType, SourceFile, TypeParameter, TypePredicate } = SyntaxKind;

const HELPERS = new Set([
  SyntaxKind.ArrowFunction,
  SyntaxKind.CallSignature,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ClassExpression,
  SyntaxKind.ConstructSignature,
  SyntaxKind.Constructor,
  SyntaxKind.ConstructorType,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.FunctionType,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.JSDocFunctionType,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.TypeAliasDeclaration,
]);

export function isHelper(node: ts.Node): node is Helper {
  return HELPERS.has(node.kind) && holderOf(node) !== undefined;
}

/** The class or interface whose type parameters a method, constructor or function-valued field can use. */
export function genericOwnerOf(helper: Helper): ts.Node | undefined {
  const member = ts.isClassElement(helper) || ts.isTypeElement(helper) ? helper : holderOf(helper);
  if (!member || declaresType(member) || hasModifier(member, ts.ModifierFlags.Static)) return undefined;
  return declaresType(member.parent) && typeParameterNamesOf(member.parent).length > 0
    ? member.parent
    : undefined;
}

export function isObjectMethod(helper: ts.Node): boolean {
  const holder = ts.isFunctionLike(helper) ? holderOf(helper) : undefined;
  return holder !== undefined && ts.isObjectLiteralExpression(holder.parent);
}

/** The type parameters that whoever uses the helper has a say in. */
const openNamesOf = memoize((helper: Helper): string[] => {
  const owner = genericOwnerOf(helper);
  const factory = isObjectMethod(helper) ? ts.findAncestor(helper.parent, ts.isFunctionLike) : undefined;
  return [helper, owner, factory].flatMap((each) => (each ? typeParameterNamesOf(each) : []));
});

const mayBeGeneric = (node: ts.Node): boolean =>
  HELPERS.has(node.kind) && (isJavaScript(node) || (node as Helper).typeParameters !== undefined);

const isGenericHelper = memoize(
  (helper: Helper): boolean =>
    ts.findAncestor(helper, mayBeGeneric) !== undefined && openNamesOf(helper).length > 0,
);

const isOpen = (helper: Helper): boolean =>
  (hasBody(helper) && helper.parameters.length > 0) || isGenericHelper(helper);

export function provenanceIn(helper: Helper, values: readonly ts.Node[]): Provenance {
  return provenanceOf(values, openNamesOf(helper), {
    thisIsGeneric: genericOwnerOf(helper) !== undefined,
  });
}

/** Whether a type under a condition or a mapping is instantiated, and with what, shows only once the helper is used. */
export function isComputed(helper: Helper, node: ts.Node): boolean {
  return (
    ts.findAncestor(node.parent, (each) =>
      each === helper ? "quit" : ts.isConditionalTypeNode(each) || ts.isMappedTypeNode(each),
    ) !== undefined
  );
}

/** Whether something that the helper's users choose may be in one of the values that are given to a candidate. */
function isCarriedBy(checker: Checker, helper: Helper, values: readonly ts.Expression[]): boolean {
  if (isGenericHelper(helper) && provenanceIn(helper, values).isGeneric) return true;
  const isOwnParameter = (binding: Binding): boolean =>
    ts.findAncestor(binding, (each) => (ts.isStatement(each) ? "quit" : ts.isParameter(each)))?.parent ===
    helper;
  return values.some(
    (value) =>
      !isFunctionLiteral(value) &&
      [...provenanceOf([value], []).bindings].some(isOwnParameter) &&
      looseFlowsInto(checker, value).some(({ parameter }) => parameter.parent === helper),
  );
}

/** Whether it may reach a candidate in any way. */
function mayCarry(checker: Checker, helper: Helper, kind: Finder, node: ts.Node): boolean {
  const names = openNamesOf(helper);
  const inputs = kind.inputsOf(node);
  const [written, values] = [
    inputs.filter(ts.isTypeNode),
    inputs.filter((each) => !ts.isTypeNode(each)) as ts.Expression[],
  ];
  if (
    isGenericHelper(helper) &&
    written.some((type) => mentions(type, names) || (!ts.isToken(type) && isComputed(helper, node)))
  )
    return true;
  const infersFromContext =
    written.length === 0 &&
    isInvocation(node) &&
    (ts.isNewExpression(node) || superClassCalledBy(node) !== undefined);
  return (names.length > 0 && infersFromContext) || isCarriedBy(checker, helper, values);
}

/** A method answers for itself, not its class, and a caller hands over a parameter ready made. */
function isBeyond(helper: Helper, child: ts.Node): boolean {
  if (ts.isParameter(child)) return true;
  return (
    !ts.isTypeAliasDeclaration(helper) &&
    declaresType(helper) &&
    ts.isFunctionLike(definitionOf(child)) &&
    !ts.isIndexSignatureDeclaration(child)
  );
}

function findHelpersAround(checker: Checker, kind: Finder, node: ts.Node): Helper[] {
  const helpers: Helper[] = [];
  const handingOn = kind.handedOnBy?.(node);
  let child = node;
  for (let at = child.parent; at.kind !== SourceFile; child = at, at = at.parent) {
    const isOnlyTested =
      at.kind === ConditionalType && child.end <= (at as ts.ConditionalTypeNode).extendsType.end;
    if (isOnlyTested || at.kind === TypeParameter || at.kind === TypePredicate) break;
    const helper = HELPERS.has(at.kind) ? (at as Helper) : undefined;
    if (!helper || (helper !== handingOn && !isOpen(helper)) || !holderOf(helper)) continue;
    if (helper === handingOn || (!isBeyond(helper, child) && mayCarry(checker, helper, kind, node)))
      helpers.push(helper);
  }
  return helpers;
}

const known = memoize((_: object) => memoize<Finder, WeakMap<ts.Node, Helper[]>>(() => new WeakMap()));

/** The helpers that may inherit from a candidate. */
export function helpersAround({ program, checker }: Project, kind: Finder, node: ts.Node): readonly Helper[] {
  return remember(known(surroundingsOf(program))(kind), node, () =>
    attemptEach([node], (each) => findHelpersAround(checker, kind, each)),
  );
}
