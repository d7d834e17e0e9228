import { ts } from "../compiler.js";
import { needsArguments, type Slot } from "../policy/model.js";
import { argumentsFor } from "../program/lineage.js";
import { isStandardLibrary } from "../program/origin.js";
import { ELEMENT, followLiterals, type Path, typesAt } from "../program/paths.js";
import { namesIn } from "../program/specifier.js";
import { symbolDeclaredBy } from "../program/symbols.js";
import { awaited, boundOf, isTop, presentMembersOf } from "../program/types.js";
import {
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  nameOf,
  ownerOf,
  typeParameterNamesOf,
  typeParametersOf,
} from "../syntax/declarations.js";
import { nameNodeOf } from "../syntax/expressions.js";
import { calleeOf, receiverOf, superClassCalledBy } from "../syntax/invocations.js";
import { openParameterOf } from "../traits/members.js";
import type { Call, Parameter } from "./call.js";
import { headOf, placed } from "./placement.js";
import type { Demand, Fill } from "./site.js";

export function along(checker: ts.TypeChecker, fill: Fill, path: Path): Fill[] {
  if (path.length === 0) return [fill];
  const open = openParameterOf(checker, checker.getNonNullableType(fill.type));
  return typesAt(checker, fill.type, path).map((type) => ({
    type,
    node: fill.node,
    origin: fill.origin && { value: fill.origin.value, rest: [...fill.origin.rest, ...path] },
    open: open && { parameter: open.parameter, part: [...open.part, ...path] },
  }));
}

export function fillOf(checker: ts.TypeChecker, node: ts.Expression | ts.MethodDeclaration): Fill {
  return {
    type: checker.getTypeAtLocation(node),
    node,
    origin: ts.isMethodDeclaration(node) ? undefined : { value: node, rest: [] },
  };
}

/** `splitsLiterals` follows the path into a written-out array, to judge each element where it stands. */
export function argumentFills(
  checker: ts.TypeChecker,
  call: Call,
  parameter: Parameter,
  path: Path,
  splitsLiterals = true,
): Fill[] {
  const isRest = parameter.declaration.dotDotDotToken !== undefined;
  const inEach = isRest && path[0]?.kind === "element" ? path.slice(1) : path;
  return (call.argumentsFor(parameter) ?? []).flatMap((argument) => {
    if (ts.isSpreadElement(argument))
      return along(checker, fillOf(checker, argument.expression), [ELEMENT, ...inEach]);
    const reached = splitsLiterals ? followLiterals(argument, inEach) : [{ node: argument, rest: inEach }];
    return reached.flatMap(({ node, rest }) => along(checker, fillOf(checker, node), rest));
  });
}

/** The types that the call is made on, or that it constructs. Of a union, only those that the demand is about. */
function instancesOf(checker: ts.TypeChecker, { node }: Call, demand: Demand): readonly ts.Type[] {
  const isMember = !declaresType(definitionOf(holderOf(demand.declaration) ?? demand.declaration));
  const subject = isMember
    ? receiverOf(node)
    : (superClassCalledBy(node) ?? (ts.isNewExpression(node) ? node : undefined));
  if (!subject) return [];
  const members = presentMembersOf(checker, checker.getTypeAtLocation(subject));
  if (members.length === 1 || !isMember) return members;
  const name = nameNodeOf(calleeOf(node))?.text ?? "";
  const containers = [
    ...demand.policy.containers.flatMap(namesIn),
    nameOf(ownerOf(demand.declaration) ?? demand.declaration),
  ];
  return members.filter((member) =>
    checker
      .getPropertyOfType(checker.getApparentType(member), name)
      ?.getDeclarations()
      ?.some((each) => containers.includes(nameOf(ownerOf(each) ?? each))),
  );
}

/** `new Map()` takes its types from a declaration, and that declaration is the site. */
function isGovernedByContext(checker: ts.TypeChecker, call: Call, fill: Fill, container: ts.Symbol): boolean {
  if (!ts.isNewExpression(call.node) || fill.node !== call.node) return false;
  const context = checker.getContextualType(call.node);
  if (!context || isTop(context)) return false;
  return (
    isTop(fill.type) ||
    presentMembersOf(checker, context).some((each) => argumentsFor(checker, each, container))
  );
}

/** The class or interface whose type parameters a demand can name. */
function genericOwnersOf({ declaration, container }: Demand): ts.Node[] {
  const holder = holderOf(declaration) ?? declaration;
  const owners = declaresType(definitionOf(holder))
    ? [holder]
    : hasModifier(holder as ts.Declaration, ts.ModifierFlags.Static)
      ? []
      : [ownerOf(holder), container];
  return owners.filter((owner): owner is ts.Node => owner !== undefined && declaresType(definitionOf(owner)));
}

/** Whether the type arguments of a `new` are, one for one, those of the class or standard container. */
function constructsDirectly({ node, declarations }: Call, owner: ts.Node): boolean {
  const isOwn = ts.isClassDeclaration(owner) || isStandardLibrary(owner.getSourceFile());
  return ts.isNewExpression(node) && isOwn && declarations.includes(owner);
}

function classFills(checker: ts.TypeChecker, call: Call, demand: Demand, name: string): Fill[] | undefined {
  const owner = genericOwnersOf(demand).find((each) => typeParameterNamesOf(each).includes(name));
  const index = owner ? typeParameterNamesOf(owner).indexOf(name) : -1;
  const declaration = owner && typeParametersOf(owner)[index];
  const symbol =
    owner && (checker.getTypeAtLocation(definitionOf(owner)).getSymbol() ?? symbolDeclaredBy(checker, owner));
  if (!declaration || !symbol) return undefined;
  const dependsOnCall = needsArguments(demand.constraint) || ts.isConstructorDeclaration(demand.declaration);
  if (demand.isInstantiated && !dependsOnCall) return [];
  const isConstructed = !ts.isCallExpression(call.node);
  const written = constructsDirectly(call, owner) ? call.node.typeArguments?.[index] : undefined;
  if (written) return placed(checker, call, demand, declaration, checker.getTypeFromTypeNode(written), true);
  const instances =
    ts.isJsxOpeningLikeElement(call.node) && call.signature
      ? [call.signature.getReturnType()]
      : instancesOf(checker, call, demand);
  return instances
    .flatMap(
      (instance) =>
        argumentsFor(checker, instance, symbol)?.[index] ??
        argumentsFor(checker, boundOf(checker, instance), symbol)?.[index] ??
        [],
    )
    .flatMap((type) => placed(checker, call, demand, declaration, type, isConstructed))
    .filter((fill) => dependsOnCall || !isGovernedByContext(checker, call, fill, symbol));
}

function signatureFills(
  checker: ts.TypeChecker,
  call: Call,
  demand: Demand,
  name: string,
): Fill[] | undefined {
  const declaration =
    call.overload && typeParametersOf(call.overload).find((each) => each.name.text === name);
  if (!declaration) return undefined;
  const type = demand.isInstantiated ? undefined : call.typeArgument(name);
  return type ? placed(checker, call, demand, declaration, type, true) : [];
}

function slotFills(checker: ts.TypeChecker, call: Call, demand: Demand, { name, path }: Slot): Fill[] {
  const node = headOf(call);
  const receiver = name === "this" ? receiverOf(call.node) : undefined;
  if (receiver) {
    return instancesOf(checker, call, demand).flatMap((type) =>
      along(checker, { type, node, origin: { value: receiver, rest: [] } }, path),
    );
  }
  if (name === "return")
    return along(checker, { type: awaited(checker, checker.getTypeAtLocation(call.node)), node }, path);
  // Looking for a value parameter may resolve the signature, which a class's type parameter can do without.
  const isOfClass = genericOwnersOf(demand).some((owner) => typeParameterNamesOf(owner).includes(name));
  const parameter = isOfClass ? undefined : call.parameter(name, demand.declaration);
  if (parameter)
    return argumentFills(checker, call, parameter, path, demand.constraint.kind !== "comparable");
  const fills = ts.isNewExpression(call.node)
    ? (classFills(checker, call, demand, name) ?? signatureFills(checker, call, demand, name))
    : (signatureFills(checker, call, demand, name) ?? classFills(checker, call, demand, name));
  return (fills ?? []).flatMap((fill) => along(checker, fill, path));
}

/** With no `parameter`, a policy is about the type parameters of what it names, or else of its container. */
function everyTypeParameter(call: Call, demand: Demand): Slot[] {
  const own = typeParameterNamesOf(demand.declaration);
  const called =
    declaresType(definitionOf(demand.declaration)) && own.length > 0
      ? own
      : call.overload && typeParameterNamesOf(call.overload);
  return (called?.length ? called : typeParameterNamesOf(demand.container)).map((name) => ({
    name,
    path: [],
  }));
}

export function fillsAtCall(
  checker: ts.TypeChecker,
  call: Call,
  demand: Demand,
  slots = demand.slots,
): Fill[] {
  return (slots.length > 0 ? slots : everyTypeParameter(call, demand)).flatMap((slot) =>
    slotFills(checker, call, demand, slot),
  );
}
