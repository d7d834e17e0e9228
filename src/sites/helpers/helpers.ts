import { distinct, memoize, once, remember, toList } from "../../collections.js";
import { attemptEach } from "../../compiler/attempt.js";
import type { Finder } from "../../compiler/names/finder.js";
import { type Name, nameCalledBy, namesOf } from "../../compiler/names/names.js";
import { surroundingsOf } from "../../compiler/surroundings.js";
import {
  bareNameOf,
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  isJavaScript,
  mentions,
  typeParameterNamesOf,
} from "../../compiler/syntax/declarations.js";
import { wrapped } from "../../compiler/syntax/expressions.js";
import {
  enclosingFunction,
  functionReturning,
  hasBody,
  isFunctionLiteral,
} from "../../compiler/syntax/functions.js";
import {
  calleeOf,
  invocationAround,
  isInvocation,
  superClassCalledBy,
} from "../../compiler/syntax/invocations.js";
import { isWrittenAsPrimitive } from "../../compiler/syntax/literals.js";
import { bindingOf } from "../../compiler/syntax/scopes.js";
import { contains, hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import type { Context } from "../../constraints/verdicts/verdict.js";
import { callersOf } from "../../flow/callers.js";
import { containerOf } from "../../flow/control-flow.js";
import { isField, isVariable } from "../../flow/definitions.js";
import { readsOf } from "../../flow/edges/reads.js";
import type { Graph } from "../../flow/graph.js";
import type { Models } from "../../flow/models.js";
import { looseFlowsInto } from "../../flow/questions/parameters.js";

/**
 * A helper is a declaration that can inherit a constraint from the sites inside it: a function that has a
 * name or is returned, or a generic class, interface or alias.
 */
export type Helper =
  ts.SignatureDeclaration | ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** What the search for helpers needs to know of a kind of site. */
export interface HelperFinder<Node extends ts.Node = ts.Node> extends Finder<Node> {
  /** The name in a node that may stand for a helper, if a helper can pass a requirement on to such a site. */
  referenceIn?(node: Node): ts.Node | undefined;
  /** The function that hands on what is here as its own result, and so inherits on its `return`. */
  handedOnBy?(node: Node, graph: Graph): ts.Node | undefined;
  /** The values that may fill a slot there, and the types that are written for one. */
  inputsOf(node: Node, graph: Graph): readonly ts.Node[];
}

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

/** Whether a function with no name is what another returns, alone or in a tuple. */
function isReturned(node: ts.Node): boolean {
  const value = isFunctionLiteral(node) ? wrapped(node) : undefined;
  return (
    value !== undefined &&
    functionReturning(ts.isArrayLiteralExpression(value.parent) ? wrapped(value.parent) : value) !== undefined
  );
}

export function isHelper(node: ts.Node): node is Helper {
  return HELPERS.has(node.kind) && (holderOf(node) !== undefined || isReturned(node));
}

/** A filter: whether a function of a module is named other than to call it or to export it. */
function isUsedAsValue(graph: Graph, helper: Helper): boolean {
  const holder = holderOf(helper);
  const isValue = (read: ts.Node): boolean => {
    const call = invocationAround(read);
    const { parent } = read;
    return (
      !(call && calleeOf(call) === read) &&
      !ts.isExportSpecifier(parent) &&
      !ts.isExportAssignment(parent) &&
      !ts.isJsxClosingElement(parent)
    );
  };
  return (
    holder !== undefined && isVariable(holder) && !isField(holder) && readsOf(graph, holder).some(isValue)
  );
}

/** The names that a helper is used by. A function that is handed out also gets its names from those who are given it. */
export function namesOfHelper(graph: Graph, helper: Helper): Name[] {
  const own = namesOf(holderOf(helper) ?? helper, { isType: declaresType(helper) });
  const isHandedOut =
    hasBody(helper) &&
    !ts.isClassElement(helper) &&
    (enclosingFunction(helper) !== undefined || isUsedAsValue(graph, helper));
  const calls = isHandedOut
    ? attemptEach([helper], (fn) => callersOf(graph, fn).frames.map(({ call }) => call))
    : [];
  return [...own, ...calls.map(nameCalledBy)];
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

export const isGenericHelper = memoize(
  (helper: Helper): boolean =>
    ts.findAncestor(helper, mayBeGeneric) !== undefined && openNamesOf(helper).length > 0,
);

/** Whether a type under a condition or a mapping is instantiated, and with what, shows only once the helper is used. */
export function isComputed(helper: Helper, node: ts.Node): boolean {
  return (
    ts.findAncestor(node.parent, (each) =>
      each === helper ? "quit" : ts.isConditionalTypeNode(each) || ts.isMappedTypeNode(each),
    ) !== undefined
  );
}

/** A filter: whether some code names what the type parameters of a helper can be in: `this`, or a variable of a generic declaration. */
function mayBeOfTypeParameter(helper: Helper, code: ts.Node): boolean {
  const scope =
    ts.findAncestor(helper, (each) => mayBeGeneric(each) && !ts.findAncestor(each.parent, mayBeGeneric)) ??
    helper;
  const names = openNamesOf(helper);
  const isOpen = (node: ts.Node): boolean => {
    const binding = bindingOf(node);
    return binding
      ? contains(scope, binding) && !isWrittenAsPrimitive(node as ts.Identifier)
      : node.kind === SyntaxKind.ThisKeyword || names.includes(bareNameOf(node) ?? "");
  };
  return hasDescendant(code, isOpen);
}

/** Whether a type parameter of a generic helper may reach a candidate. */
function mayCarry(helper: Helper, node: ts.Node, inputs: readonly ts.Node[]): boolean {
  const written = inputs.filter(ts.isTypeNode);
  const infersFromContext =
    written.length === 0 &&
    isInvocation(node) &&
    (ts.isNewExpression(node) || superClassCalledBy(node) !== undefined);
  return (
    infersFromContext ||
    written.some(
      (type) => mentions(type, openNamesOf(helper)) || (!ts.isToken(type) && isComputed(helper, node)),
    ) ||
    inputs.some((each) => !ts.isTypeNode(each) && mayBeOfTypeParameter(helper, each))
  );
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

function findHelpers(graph: Graph, kind: HelperFinder, node: ts.Node): Helper[] {
  const inputs = once(() => kind.inputsOf(node, graph));
  const generic: ts.Node[] = [];
  for (let child = node, at = node.parent; at.kind !== SourceFile; child = at, at = at.parent) {
    const isOnlyTested =
      at.kind === ConditionalType && child.end <= (at as ts.ConditionalTypeNode).extendsType.end;
    if (isOnlyTested || at.kind === TypeParameter || at.kind === TypePredicate) break;
    const helper = HELPERS.has(at.kind) ? (at as Helper) : undefined;
    if (helper && isGenericHelper(helper) && !isBeyond(helper, child) && mayCarry(helper, node, inputs()))
      generic.push(helper);
  }
  if (ts.isTypeNode(node) || ts.isSourceFile(containerOf(node))) return generic.filter(isHelper);
  const values = kind.handedOnBy
    ? []
    : inputs().filter((each): each is ts.Expression => !ts.isTypeNode(each) && !isFunctionLiteral(each));
  const loose = values
    .flatMap((value) => looseFlowsInto(graph, value))
    .map(({ parameter }) => parameter.parent);
  return distinct([...generic, ...loose, ...toList(kind.handedOnBy?.(node, graph))]).filter(isHelper);
}

const known = memoize((_: object) =>
  memoize((_: Models) => memoize<Finder, WeakMap<ts.Node, Helper[]>>(() => new WeakMap())),
);

/** The helpers that may inherit from a candidate. */
export function helpersOf({ program, graph }: Context, kind: HelperFinder, node: ts.Node): readonly Helper[] {
  return remember(known(surroundingsOf(program))(graph.models)(kind), node, () =>
    attemptEach([node], (each) => findHelpers(graph, kind, each)),
  );
}
