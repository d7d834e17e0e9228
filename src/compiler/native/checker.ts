import { memoize, once, remember } from "../../collections.js";
import { type Checker, ts } from "../typescript.js";
import { Batches } from "./batches.js";
import type { Protocol } from "./client.js";
import { toNative } from "./enums.js";
import { handleOf } from "./files.js";
import type { NativeSignature } from "./objects.js";
import { type Maybe, referenceOf, type Session } from "./session.js";
import type { NativeType } from "./types.js";

const { TypeFlags, ObjectFlags } = ts;

const native = (type: ts.Type): NativeType => type as unknown as NativeType;
const idOf = (type: ts.Type): number => native(type).data.id;
const signatureIdOf = (signature: ts.Signature): number => (signature as unknown as NativeSignature).data.id;
const isObject = (type: ts.Type): boolean => (type.flags & TypeFlags.Object) !== 0;
const isTupleType = (type: ts.Type): boolean => native(type).data.isTupleType ?? false;

const CONSTRAINED = TypeFlags.Instantiable | TypeFlags.UnionOrIntersection;
const NEVER_NULL = TypeFlags.Object | TypeFlags.String | TypeFlags.Number | TypeFlags.Literal;

/** The methods that take just one of these, and whose answer is of this shape. */
type Asking<Param extends string, Answer> = {
  [Name in keyof Protocol.APIMethodInfo]: Protocol.APIMethodInfo[Name] extends {
    params: Record<Param, unknown>;
    result: Maybe<Answer>;
  }
    ? Name
    : never;
}[keyof Protocol.APIMethodInfo];

/** Each answer costs a round trip, so it is kept, and what the flags of a type tell is not asked. */
export function createChecker(session: Session): Checker {
  const ask = session.ask.bind(session) as (method: string, params: object) => never;
  const intrinsic = (method: Protocol.IntrinsicTypeMethod): (() => ts.Type) =>
    once(() => session.type(ask(method, {})) as ts.Type);
  const typeAt = (method: Asking<"location", Protocol.TypeResponse>): ((node: ts.Node) => ts.Type) =>
    memoize((node) => session.type(ask(method, { location: handleOf(node) })) as ts.Type);
  const signatureAt = (
    method: Asking<"location", Protocol.SignatureResponse>,
  ): ((node: ts.Node) => ts.Signature) =>
    memoize((node) => session.signature(ask(method, { location: handleOf(node) })));
  const ofSymbol = <Data, Value>(
    method: Asking<"symbol", Data>,
    wrap: (data: Data) => Value | undefined,
  ): ((symbol: ts.Symbol) => Value) =>
    memoize((symbol) => wrap(ask(method, { symbol: referenceOf(symbol) })) as Value);
  const ofType = (method: Asking<"type", Protocol.TypeResponse>): ((type: ts.Type) => ts.Type) =>
    memoize((type) => session.type(ask(method, { type: idOf(type) })) as ts.Type);
  const ofObject = (method: Asking<"objectId", Protocol.TypeResponse>): ((type: ts.Type) => ts.Type) =>
    memoize((type) => session.type(ask(method, { objectId: idOf(type) })) as ts.Type);
  const testOf = (method: Asking<"type", boolean>): ((type: ts.Type) => boolean) =>
    memoize((type) => ask(method, { type: idOf(type) }));

  const types = new Batches<ts.Node, ts.Type>((nodes) =>
    session.types(session.ask("getTypeAtLocations", { locations: nodes.map(handleOf) })),
  );
  const symbols = new Batches<ts.Node, ts.Symbol | undefined>((nodes) =>
    session.symbols(session.ask("getSymbolsAtLocations", { locations: nodes.map(handleOf) })),
  );
  const apparentTypeOf = ofObject("getApparentType");
  const nonNullableTypeOf = ofObject("getNonNullableType");
  const baseConstraintOf = ofType("getBaseConstraintOfType");
  const baseTypeOf = ofType("getBaseTypeOfLiteralType");
  const isArray = testOf("isArrayType");
  const shorthandSymbolAt = memoize((node: ts.Node) =>
    session.symbol(session.ask("getShorthandAssignmentValueSymbol", { location: handleOf(node) })),
  );
  const answersAt = memoize<object, Map<string, unknown>>(() => new Map());
  /** For a question with more than one argument. */
  const kept = <Value>(owner: object | undefined, key: string, compute: () => Value): Value =>
    remember(answersAt(owner ?? session), key, compute) as Value;

  return {
    getAnyType: intrinsic("getAnyType"),
    getBigIntType: intrinsic("getBigIntType"),
    getBooleanType: intrinsic("getBooleanType"),
    getESSymbolType: intrinsic("getESSymbolType"),
    getNeverType: intrinsic("getNeverType"),
    getNumberType: intrinsic("getNumberType"),
    getStringType: intrinsic("getStringType"),
    getUndefinedType: intrinsic("getUndefinedType"),
    getUnknownType: intrinsic("getUnknownType"),

    getContextualType: typeAt("getContextualType"),
    getTypeAtLocation: (node) => types.answerFor(node),
    getTypeFromTypeNode: typeAt("getTypeFromTypeNode"),
    getSymbolAtLocation: (node) => symbols.answerFor(node),
    expect(nodes) {
      types.expect(nodes);
      symbols.expect(nodes);
    },
    getShorthandAssignmentValueSymbol: (node) => node && shorthandSymbolAt(node),
    getResolvedSignature: signatureAt("getResolvedSignature"),
    getSignatureFromDeclaration: signatureAt("getSignatureFromDeclaration"),
    resolveName: (name, node, meaning, excludeGlobals) =>
      kept(node, [meaning, excludeGlobals, name].join(), () =>
        session.symbol(
          session.ask("resolveName", {
            name,
            meaning: toNative.symbolFlags(meaning),
            location: node && handleOf(node),
            excludeGlobals,
          }),
        ),
      ),

    getAliasedSymbol: ofSymbol("getAliasedSymbol", session.symbol),
    getImmediateAliasedSymbol: ofSymbol("getImmediateAliasedSymbol", session.symbol),
    getDeclaredTypeOfSymbol: ofSymbol("getDeclaredTypeOfSymbol", session.type),
    getTypeOfSymbol: (symbol) => session.typesOfSymbols.answerFor(symbol),
    getExportsOfModule: ofSymbol("getExportsOfModule", (all: Protocol.ProtocolSymbolResponse[]) =>
      session.symbols(all),
    ),
    getFullyQualifiedName: ofSymbol("getFullyQualifiedName", (name: string) => name),
    isReadonlySymbol: ofSymbol("isReadonlySymbol", (is: boolean) => is),
    tryGetMemberInModuleExports: (name, module) =>
      kept(module, name, () =>
        session.symbol(session.ask("getMemberInModuleExports", { symbol: referenceOf(module), name })),
      ),

    getTypeArgumentsForResolvedSignature: memoize((signature: ts.Signature) =>
      session.types(
        session.ask("getTypeArgumentsForResolvedSignature", { objectId: signatureIdOf(signature) }),
      ),
    ),
    getTypePredicateOfSignature: memoize((signature: ts.Signature) => {
      const predicate = session.ask("getTypePredicateOfSignature", { signature: signatureIdOf(signature) });
      if (!predicate) return undefined;
      const { kind, parameterName, parameterIndex, type } = predicate;
      return {
        kind,
        parameterName,
        parameterIndex: parameterName ? parameterIndex : undefined,
        type: session.type(type),
      } as ts.TypePredicate;
    }),

    getApparentType: (type) =>
      isObject(type) && !(native(type).objectFlags & ObjectFlags.Mapped) ? type : apparentTypeOf(type),
    getAwaitedType: ofType("getAwaitedType"),
    getBaseConstraintOfType: (type) =>
      type.flags & CONSTRAINED || isTupleType(type) ? baseConstraintOf(type) : undefined,
    getBaseTypeOfLiteralType: (type) => (isObject(type) ? type : baseTypeOf(type)),
    getBaseTypes: (type) => type.getBaseTypes() ?? [],
    getIndexInfosOfType: (type) => native(type).getIndexInfos() as ts.IndexInfo[],
    getNonNullableType: (type) => (type.flags & NEVER_NULL ? type : nonNullableTypeOf(type)),
    getPropertyOfType: (type, name) => type.getProperty(name),
    getTypeArguments: memoize((type: ts.TypeReference) =>
      session.types(session.ask("getTypeArguments", { type: idOf(type) })),
    ),
    getWidenedType: ofType("getWidenedType"),
    isArrayLikeType: testOf("isArrayLikeType"),
    isArrayType: (type) =>
      (native(type).objectFlags & ObjectFlags.Reference) !== 0 && isArray((type as ts.TypeReference).target),
    isTupleType,
    isTypeAssignableTo: (source, target) =>
      source === target ||
      kept(source, String(idOf(target)), () =>
        session.ask("isTypeAssignableTo", { source: idOf(source), target: idOf(target) }),
      ),
    typeToString: (type, node, flags) =>
      kept(
        node,
        [idOf(type), flags].join(),
        () =>
          session.ask("typeToString", {
            type: idOf(type),
            location: node && handleOf(node),
            flags: flags && toNative.typeFormatFlags(flags),
          }) as string,
      ),
  };
}
