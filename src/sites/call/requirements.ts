import { createRecursion } from "../../budget.js";
import { distinct } from "../../collections.js";
import { Call } from "../../compiler/call.js";
import type { Project } from "../../compiler/project.js";
import { declarationsOf, initializerOf } from "../../compiler/symbols.js";
import {
  baseClassOf,
  declaresType,
  definitionOf,
  hasModifier,
  holderOf,
  isPlainDefinition,
} from "../../compiler/syntax/declarations.js";
import { alternativesOf, asMethodCall, isAccess, keyOf, unwrap } from "../../compiler/syntax/expressions.js";
import { hasBody } from "../../compiler/syntax/functions.js";
import {
  calleeOf,
  type Invocation,
  receiverOf,
  superClassCalledBy,
} from "../../compiler/syntax/invocations.js";
import { isConstant } from "../../compiler/syntax/scopes.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import { isOverridden } from "../../flow/instances.js";
import { onlyOriginOf } from "../../flow/questions/values.js";
import type { Requirement } from "../../policy/model.js";
import { ownerTypesAt, ownRequirementsOf, type SiteContext } from "../kind.js";

/** A class may extend itself through others. */
const extending = createRecursion();

const instantiated = (requirement: Requirement): Requirement => ({ ...requirement, isInstantiated: true });

/** Of several overloads, only the one that is called has a say, and the implementation. */
function overloadRequirements(
  context: SiteContext,
  call: Call,
  declarations: readonly ts.Node[],
): Requirement[] {
  return declarations.flatMap((declaration) => {
    const requirements = ownRequirementsOf(context, declaration);
    const isOverload = ts.isFunctionLike(declaration) && !hasBody(declaration) && declarations.length > 1;
    return requirements.length > 0 && isOverload && call.overload !== declaration ? [] : requirements;
  });
}

/** The declarations of a value, looking through a variable that only holds a class or function. */
export function resolveDeclarations(
  { checker }: Pick<Project, "checker">,
  expression: ts.Node,
): readonly ts.Node[] {
  const declarations = declarationsOf(checker, expression);
  const isAlias = declarations.every((each) => ts.isVariableDeclaration(each) && definitionOf(each) === each);
  const behind = isAlias ? checker.getTypeAtLocation(expression).getSymbol()?.getDeclarations() : undefined;
  const definitions = behind?.filter((each) => ts.isClassLike(each) || ts.isFunctionDeclaration(each)) ?? [];
  return definitions.length > 0 ? definitions.map((each) => holderOf(each) ?? each) : declarations;
}

/** A class with no constructor of its own is built by its base's, and so takes on what that one needs. */
function constructorRequirements(
  context: SiteContext,
  call: Call,
  declarations: readonly ts.Node[],
): Requirement[] {
  const definition = declarations.map(definitionOf).find(ts.isClassLike);
  const constructors = definition?.members.filter(ts.isConstructorDeclaration) ?? [];
  const base = definition && constructors.length === 0 ? baseClassOf(definition) : undefined;
  if (!base) return overloadRequirements(context, call, constructors);
  const bases = resolveDeclarations(context, base.expression);
  return [
    ...declaredRequirements(context, call, bases).map(instantiated),
    ...extending(definition, [], () => constructorRequirements(context, call, bases)),
  ];
}

function declaredRequirements(
  context: SiteContext,
  call: Call,
  declarations: readonly ts.Node[],
  owner: ts.Node | undefined = receiverOf(call.node),
): Requirement[] {
  return [
    ...context.requirements.onContainer(declarations),
    ...context.requirements.onMember(declarations, ownerTypesAt(context.checker, owner)),
    ...overloadRequirements(context, call, declarations),
  ];
}

/** What a variable, parameter or property holds shows only in its type. */
export function declarationsHeldBy(checker: Checker, type: ts.Type): ts.Node[] {
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap(
    (each) => each.declaration ?? [],
  );
  const symbol = type.getSymbol();
  const standardName = /^(.+)Constructor$/.exec(symbol?.getName() ?? "")?.[1];
  const standard =
    standardName === undefined
      ? undefined
      : checker.resolveName(standardName, undefined, ts.SymbolFlags.Value, false);
  const named =
    (standard ?? symbol)?.getDeclarations()?.filter((each) => standard ?? ts.isClassLike(each)) ?? [];
  const unnamedSignatures = signatures.filter(
    (each) =>
      ts.isCallSignatureDeclaration(each) ||
      ts.isConstructSignatureDeclaration(each) ||
      (ts.isFunctionTypeNode(each) && ts.isFunctionLike(each.parent)),
  );
  return distinct([
    ...(named.length > 0 ? named : signatures).flatMap((each) => holderOf(each) ?? []),
    ...unnamedSignatures,
  ]);
}

/** The member that a variable was given, as by `const { say } = voice` or `const say = voice.say.bind(voice)`, and what has it. */
function memberHeldBy(
  checker: Checker,
  variable: ts.Node,
): { members: readonly ts.Node[]; owner: ts.Node } | undefined {
  if (ts.isBindingElement(variable) && ts.isObjectBindingPattern(variable.parent)) {
    const [name = "", owner] = [keyOf(variable.propertyName ?? variable.name), variable.parent];
    const members = ownerTypesAt(checker, owner)().flatMap(
      (type) => checker.getPropertyOfType(checker.getApparentType(type), name)?.getDeclarations() ?? [],
    );
    return { members, owner };
  }
  const value = isConstant(variable) ? unwrap(variable.initializer) : undefined;
  const bind = value && asMethodCall(value);
  const read = bind?.method === "bind" && bind.call.arguments.length === 1 ? receiverOf(bind.call) : value;
  return read && isAccess(read)
    ? { members: declarationsOf(checker, read), owner: read.expression }
    : undefined;
}

/** A method of the project that another declaration gives its body. */
const isAbstract = (method: ts.SignatureDeclaration): boolean =>
  !method.getSourceFile().isDeclarationFile &&
  (ts.isMethodSignature(method) || hasModifier(method, ts.ModifierFlags.Abstract));

export function requirementsAt(
  context: SiteContext,
  node: Invocation,
): { call: Call; requirements: Requirement[] } {
  const { checker, graph } = context;
  const callee = calleeOf(node);
  const gather = (
    declarations: readonly ts.Node[],
    isInstantiated: boolean,
    owner?: ts.Node,
  ): { call: Call; requirements: Requirement[] } => {
    const call = new Call(checker, node, declarations);
    const own = declaredRequirements(context, call, declarations, owner);
    return {
      call,
      requirements: [
        ...(isInstantiated ? own.map(instantiated) : own),
        ...constructorRequirements(context, call, declarations),
      ],
    };
  };
  const declarations = declarationsOf(checker, callee);
  const isSuper = superClassCalledBy(node) !== undefined;
  const direct = gather(declarations, isSuper);
  // What a method's body needs says nothing of a call that runs another in its place.
  const overriding =
    direct.requirements.every(({ inherited }) => inherited) &&
    declarations.some((each) => isOverridden(graph, each))
      ? onlyFunctionOf(graph, callee)
      : undefined;
  if (overriding && !declarations.some((each) => definitionOf(each) === overriding))
    return gather([holderOf(overriding) ?? overriding], isSuper);
  // A mapped type keeps a method's declaration and may change its signature, as a library's proxy does.
  const mayBeProxied = context.requirements.policies.some(({ settings }) => settings.calledAs);
  const isDefined = declarations.some(
    (each) =>
      ts.isFunctionDeclaration(each) ||
      declaresType(each) ||
      ((isPlainDefinition(each) || (ts.isFunctionLike(each) && !ts.isAccessor(each) && !isAbstract(each))) &&
        (!mayBeProxied || ts.isVariableDeclaration(each))),
  );
  if (isDefined || direct.requirements.some(({ inherited }) => !inherited)) return direct;
  const source = declarations[0] && memberHeldBy(checker, declarations[0]);
  const asMember = source && gather(source.members, isSuper, source.owner);
  if (asMember?.requirements.some(({ inherited }) => !inherited)) return asMember;
  const typeOf = (each: ts.Node): ts.Type => checker.getNonNullableType(checker.getTypeAtLocation(each));
  // The type of `write ?? JSON.stringify` may be reduced to that of either.
  if (distinct(alternativesOf(unwrap(callee as ts.Expression)).map(typeOf)).length > 1) return direct;
  // A function that is returned, passed in or the only implementation of a method may be a helper.
  const followed =
    direct.requirements.length === 0 && declarations.every((each) => !each.getSourceFile().isDeclarationFile)
      ? onlyFunctionOf(context.graph, callee)
      : undefined;
  const behind = followed && gather([holderOf(followed) ?? followed], isSuper);
  const held = declarationsHeldBy(checker, typeOf(callee));
  if (
    behind?.requirements.some(({ inherited }) => inherited) &&
    gather(held, isSuper).requirements.length === 0
  )
    return behind;
  if (held.every((each) => declarations.includes(each as ts.Declaration))) return direct;
  const isPinned =
    declarations.some(initializerOf) &&
    ts.isExpressionWithTypeArguments(onlyOriginOf(graph, callee as ts.Expression));
  const byType = gather(held, isSuper || isPinned);
  if (direct.requirements.length === 0) return byType;
  // A helper may also have a type that is constrained.
  const stated = byType.requirements.filter(({ inherited }) => !inherited);
  return { ...direct, requirements: [...stated, ...direct.requirements] };
}
