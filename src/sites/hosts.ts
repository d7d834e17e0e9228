import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { isLooseParameter, looseFlowsInto, type Provenance, provenanceOf } from "../flow/carriers.js";
import { treatmentBefore } from "../flow/inspection.js";
import {
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  mentions,
  typeParameterNamesOf,
} from "../syntax/declarations.js";
import {
  argumentsOf,
  type Invocation,
  isInvocation,
  receiverOf,
  superClassCalledBy,
} from "../syntax/invocations.js";
import { type Instantiation, instantiatedNameOf, writtenArgumentsOf } from "../syntax/type-outline.js";
import { walk } from "../syntax/walk.js";

/**
 * A host is a declaration that can inherit a constraint from the sites inside it: a function that has a
 * name, or a generic class, interface or alias. All here is syntax, so it costs the checker nothing.
 */
export type Host =
  ts.SignatureDeclaration | ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export type SiteNode = Invocation | Instantiation;

export function isHost(node: ts.Node): node is Host {
  return (
    ((ts.isFunctionLike(node) && !ts.isAccessor(node) && !ts.isIndexSignatureDeclaration(node)) ||
      declaresType(node)) &&
    holderOf(node) !== undefined
  );
}

/** The class or interface whose type parameters a method, constructor or function-valued field can use. */
export function genericOwnerOf(host: Host): ts.Node | undefined {
  const member = ts.isClassElement(host) || ts.isTypeElement(host) ? host : holderOf(host);
  if (!member || declaresType(member) || hasModifier(member, ts.ModifierFlags.Static)) return undefined;
  return declaresType(member.parent) && typeParameterNamesOf(member.parent).length > 0
    ? member.parent
    : undefined;
}

export function isObjectMethod(host: ts.Node): boolean {
  const holder = ts.isFunctionLike(host) ? holderOf(host) : undefined;
  return holder !== undefined && ts.isObjectLiteralExpression(holder.parent);
}

/** The type parameters that whoever uses the host has a say in. */
const openNamesOf = memoize((host: Host): string[] => {
  const owner = genericOwnerOf(host);
  const factory = isObjectMethod(host) ? ts.findAncestor(host.parent, ts.isFunctionLike) : undefined;
  return [host, owner, factory].flatMap((each) => (each ? typeParameterNamesOf(each) : []));
});

function isOpen(host: Host): boolean {
  return openNamesOf(host).length > 0 || (ts.isFunctionLike(host) && host.parameters.some(isLooseParameter));
}

export function valuesGivenTo(node: SiteNode): readonly ts.Expression[] {
  if (!isInvocation(node)) return ts.isArrayLiteralExpression(node) ? [node] : [];
  const receiver = receiverOf(node);
  return receiver ? [receiver, ...argumentsOf(node)] : argumentsOf(node);
}

export function provenanceIn(host: Host, values: readonly ts.Node[]): Provenance {
  return provenanceOf(values, openNamesOf(host), genericOwnerOf(host) !== undefined);
}

/** Whether something that the host's users choose may reach this site. */
function mayCarry(host: Host, node: SiteNode): boolean {
  const names = openNamesOf(host);
  const written = isInvocation(node) ? (node.typeArguments ?? []) : writtenArgumentsOf(node);
  if (written.some((type) => mentions(type, names))) return true;
  const infersFromContext =
    isInvocation(node) &&
    written.length === 0 &&
    (ts.isNewExpression(node) || superClassCalledBy(node) !== undefined);
  const values = valuesGivenTo(node);
  if (names.length > 0 && (infersFromContext || provenanceIn(host, values).isGeneric)) return true;
  return values.some((value) =>
    looseFlowsInto(value).some(
      ({ parameter, bindings }) =>
        parameter.parent === host && treatmentBefore(node, bindings) !== "inspected",
    ),
  );
}

/**
 * Whether what lies in `child` is of no concern to the host. A method answers for itself, not its class; a
 * caller hands over a parameter ready made; and a conditional type may never take the branch.
 */
function isBeyond(host: Host, child: ts.Node): boolean {
  if (
    ts.isConditionalTypeNode(child) ||
    ts.isTypeParameterDeclaration(child) ||
    ts.isTypePredicateNode(child)
  )
    return true;
  if (ts.isParameter(child)) return child.parent === host;
  return (
    !ts.isTypeAliasDeclaration(host) &&
    declaresType(host) &&
    child.parent === host &&
    ts.isFunctionLike(definitionOf(child))
  );
}

/** The hosts that may inherit from a site. */
export function hostsOf(node: SiteNode): Host[] {
  const hosts: Host[] = [];
  let child: ts.Node = node;
  for (let at = node.parent; !ts.isSourceFile(at); child = at, at = at.parent) {
    if (ts.isConditionalTypeNode(at) || ts.isTypeParameterDeclaration(at)) break;
    if (isHost(at) && isOpen(at) && !isBeyond(at, child) && mayCarry(at, node)) hosts.push(at);
  }
  return hosts;
}

/** The sites inside a host that pass the test and that it may inherit from. */
export function sitesInHost(host: Host, test: (node: SiteNode) => boolean): SiteNode[] {
  const nodes: SiteNode[] = [];
  if (!isOpen(host)) return nodes;
  walk(host, (node) => {
    if (node !== host && isBeyond(host, node)) return false;
    const isSite = isInvocation(node) || instantiatedNameOf(node) !== undefined;
    if (isSite && test(node as SiteNode) && mayCarry(host, node as SiteNode)) nodes.push(node as SiteNode);
    return true;
  });
  return nodes;
}
