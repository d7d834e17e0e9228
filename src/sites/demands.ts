import { distinct } from "../collections.js";
import { ts } from "../compiler.js";
import { isStandardLibrary } from "../program/origin.js";
import { declarationsOf, initializerOf, valueBehind } from "../program/symbols.js";
import { baseClassOf, declaresType, definitionOf, holderOf } from "../syntax/declarations.js";
import { hasBody } from "../syntax/functions.js";
import { calleeOf, type Invocation, receiverOf, superClassCalledBy } from "../syntax/invocations.js";
import { containerNodeOf, type Instantiation, instantiatedNameOf } from "../syntax/type-outline.js";
import { Call } from "./call.js";
import { isHost } from "./hosts.js";
import type { Demand, Scope } from "./site.js";

/** A chain of base classes is followed this far, which also ends a circular one. */
const MAX_BASES = 16;

const instantiated = (demand: Demand): Demand => ({ ...demand, isInstantiated: true });

/** What a declaration asks for itself: by its tags, and by what it inherits. */
function ownDemands(scope: Scope, declaration: ts.Node, mayInherit = false): Demand[] {
  const definition = definitionOf(declaration);
  const written =
    ts.isVariableDeclaration(definition) ||
    ts.isPropertySignature(definition) ||
    ts.isPropertyDeclaration(definition)
      ? definition.type
      : undefined;
  const host = written && ts.isFunctionTypeNode(written) ? written : definition;
  const inherits = isHost(host) && (mayInherit || !isStandardLibrary(host.getSourceFile()));
  return [...scope.registry.onTags(declaration), ...(inherits ? scope.inheritedBy(host) : [])];
}

/** Of several overloads, only the one that is called has a say, and the implementation. */
function overloadDemands(scope: Scope, call: Call, declarations: readonly ts.Node[]): Demand[] {
  const mayInherit = scope.names.isFactoryCall(call.node, call.node.getSourceFile());
  return declarations.flatMap((declaration) => {
    const demands = ownDemands(scope, declaration, mayInherit);
    const isOverload = ts.isFunctionLike(declaration) && !hasBody(declaration) && declarations.length > 1;
    return demands.length > 0 && isOverload && call.overload !== declaration ? [] : demands;
  });
}

/** The declarations of a value, looking through a variable that only holds a class or function. */
function declarationsBehind({ checker }: Scope, expression: ts.Node): readonly ts.Node[] {
  const declarations = declarationsOf(checker, expression);
  const isAlias = declarations.every((each) => ts.isVariableDeclaration(each) && definitionOf(each) === each);
  const behind = isAlias ? checker.getTypeAtLocation(expression).getSymbol()?.getDeclarations() : undefined;
  const definitions = behind?.filter((each) => ts.isClassLike(each) || ts.isFunctionDeclaration(each)) ?? [];
  return definitions.length > 0 ? definitions.map((each) => holderOf(each) ?? each) : declarations;
}

/** A class with no constructor of its own is built by its base's, and so takes on what that one needs. */
function constructorDemands(scope: Scope, call: Call, declarations: readonly ts.Node[], depth = 0): Demand[] {
  const definition = declarations.map(definitionOf).find(ts.isClassLike);
  const constructors = definition?.members.filter(ts.isConstructorDeclaration) ?? [];
  const base =
    definition && constructors.length === 0 && depth < MAX_BASES ? baseClassOf(definition) : undefined;
  if (!base) return overloadDemands(scope, call, constructors);
  const bases = declarationsBehind(scope, base.expression);
  return [
    ...declaredDemands(scope, call, bases).map(instantiated),
    ...constructorDemands(scope, call, bases, depth + 1),
  ];
}

function declaredDemands(scope: Scope, call: Call, declarations: readonly ts.Node[]): Demand[] {
  return [
    ...scope.registry.onContainer(declarations),
    ...scope.registry.onMember(declarations, receiverOf(call.node)),
    ...overloadDemands(scope, call, declarations),
  ];
}

/** What a variable, parameter or property holds shows only in its type. */
function heldDeclarations({ checker }: Scope, callee: ts.Node): ts.Node[] {
  const type = checker.getNonNullableType(checker.getTypeAtLocation(callee));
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
    (each) => ts.isCallSignatureDeclaration(each) || ts.isConstructSignatureDeclaration(each),
  );
  return distinct([
    ...(named.length > 0 ? named : signatures).flatMap((each) => holderOf(each) ?? []),
    ...unnamedSignatures,
  ]);
}

export function demandsAtInvocation(scope: Scope, node: Invocation): { call: Call; demands: Demand[] } {
  const { checker } = scope;
  const callee = calleeOf(node);
  const gather = (
    declarations: readonly ts.Node[],
    isInstantiated: boolean,
  ): { call: Call; demands: Demand[] } => {
    const call = new Call(checker, node, declarations);
    const own = declaredDemands(scope, call, declarations);
    return {
      call,
      demands: [
        ...(isInstantiated ? own.map(instantiated) : own),
        ...constructorDemands(scope, call, declarations),
      ],
    };
  };
  const declarations = declarationsOf(checker, callee);
  const isSuper = superClassCalledBy(node) !== undefined;
  const direct = gather(declarations, isSuper);
  // A mapped type keeps a method's declaration and may change its signature, as a library's proxy does.
  const mayBeProxied = scope.registry.hasProxies;
  const isDefined = declarations.some(
    (each) =>
      ts.isFunctionDeclaration(each) ||
      declaresType(each) ||
      (ts.isFunctionLike(each) && !ts.isAccessor(each) && !mayBeProxied) ||
      (ts.isVariableDeclaration(each) && definitionOf(each) !== each),
  );
  if (direct.demands.length > 0 || isDefined) return direct;
  const held = heldDeclarations(scope, callee);
  if (held.every((each) => declarations.includes(each as ts.Declaration))) return direct;
  const isPinned =
    declarations.some(initializerOf) &&
    ts.isExpressionWithTypeArguments(valueBehind(checker, callee as ts.Expression));
  return gather(held, isSuper || isPinned);
}

export function demandsAtInstantiation(scope: Scope, node: Instantiation): Demand[] {
  const name = containerNodeOf(node);
  const isArray = ts.isArrayTypeNode(node) || ts.isArrayLiteralExpression(node);
  const array = isArray
    ? scope.checker.resolveName(instantiatedNameOf(node) ?? "", undefined, ts.SymbolFlags.Type, false)
    : undefined;
  const all = name ? declarationsBehind(scope, name) : (array?.getDeclarations() ?? []);
  // A type and a function may share a name, and a type reference means the type.
  const isValue =
    ts.isTypeQueryNode(node) || (ts.isExpressionWithTypeArguments(node) && !ts.isHeritageClause(node.parent));
  const declarations = all.filter((each) => isValue || declaresType(definitionOf(each)));
  return [
    ...scope.registry.onContainer(declarations).filter(({ policy }) => policy.annotations),
    ...declarations.flatMap((declaration) => ownDemands(scope, declaration)),
  ];
}
