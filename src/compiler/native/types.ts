import { ts } from "../typescript.js";
import type { Protocol } from "./client.js";
import { fromNative } from "./enums.js";
import { Remote } from "./objects.js";
import type { Session } from "./session.js";

const { TypeFlags, ObjectFlags } = ts;

interface IndexInfo {
  keyType: ts.Type | undefined;
  type: ts.Type | undefined;
  isReadonly: boolean;
  declaration: ts.Node | undefined;
}

/** JSON has no `bigint`, and no `Infinity`. */
function valueOf(flags: ts.TypeFlags, value: unknown): unknown {
  if (typeof value !== "string") return value;
  if (flags & TypeFlags.BigIntLiteral)
    return { negative: value.startsWith("-"), base10Value: value.replace("-", "") };
  return flags & TypeFlags.NumberLiteral ? Number(value) : value;
}

/** A type of TypeScript 7, with the members that it has on 6. */
export class NativeType extends Remote {
  readonly flags: ts.TypeFlags;
  readonly objectFlags: ts.ObjectFlags;
  private knownSymbol: ts.Symbol | undefined = undefined;
  private knownAlias: ts.Symbol | undefined = undefined;
  private knownTarget: ts.Type | undefined = undefined;
  private properties: ts.Symbol[] | undefined = undefined;

  constructor(
    session: Session,
    readonly data: Protocol.TypeResponse,
  ) {
    super(session);
    this.flags = fromNative.typeFlags(data.flags);
    this.objectFlags = fromNative.objectFlags(data.objectFlags ?? 0);
  }

  private list(
    method: "getTypeParametersOfType" | "getAliasTypeArgumentsOfType",
    ids: number[] | undefined,
  ): ts.Type[] | undefined {
    return ids?.length ? this.once(method, () => this.session.typesOf(method, this.data.id, ids)) : undefined;
  }

  private signatures(kind: ts.SignatureKind): ts.Signature[] {
    const { session, data } = this;
    return this.flags & TypeFlags.StructuredOrInstantiable
      ? this.once(kind === ts.SignatureKind.Call ? "calls" : "constructs", () =>
          session.ask("getSignaturesOfType", { type: data.id, kind }).map(session.signature),
        )
      : [];
  }

  get symbol(): ts.Symbol | undefined {
    return (this.knownSymbol ??= this.session.symbolOf("getSymbolOfType", this.data.id, this.data.symbol));
  }
  get aliasSymbol(): ts.Symbol | undefined {
    return (this.knownAlias ??= this.session.symbolOf(
      "getAliasSymbolOfType",
      this.data.id,
      this.data.aliasSymbol,
    ));
  }
  get aliasTypeArguments(): ts.Type[] | undefined {
    return this.list("getAliasTypeArgumentsOfType", this.data.aliasTypeArguments);
  }
  get typeParameters(): ts.Type[] | undefined {
    return this.list("getTypeParametersOfType", this.data.typeParameters);
  }
  get target(): ts.Type | undefined {
    return (this.knownTarget ??= this.session.typeOf("getTargetOfType", this.data.id, this.data.target));
  }
  get objectType(): ts.Type | undefined {
    return this.session.typeOf("getObjectTypeOfType", this.data.id, this.data.objectType);
  }
  get indexType(): ts.Type | undefined {
    return this.session.typeOf("getIndexTypeOfType", this.data.id, this.data.indexType);
  }
  get value(): unknown {
    return this.once("value", () => valueOf(this.flags, this.data.value));
  }
  get texts(): string[] | undefined {
    return this.data.texts;
  }
  get elementFlags(): number[] {
    return (this.data.elementFlags ?? []).map(fromNative.elementFlags);
  }
  get fixedLength(): number | undefined {
    return this.data.fixedLength;
  }
  get readonly(): boolean {
    return this.data.readonly ?? false;
  }

  get types(): ts.Type[] | undefined {
    return this.flags & (TypeFlags.UnionOrIntersection | TypeFlags.TemplateLiteral)
      ? this.once("types", () => this.session.typesOf("getTypesOfType", this.data.id))
      : undefined;
  }

  getProperties(): ts.Symbol[] {
    const { session, data } = this;
    return (this.properties ??= session.typesOfSymbols.expect(
      session.symbols(session.ask("getPropertiesOfType", { type: data.id })),
    ));
  }

  getProperty(name: string): ts.Symbol | undefined {
    const { session, data } = this;
    const listed = this.flags & TypeFlags.Object ? this.properties : undefined;
    return this.once(
      `.${name}`,
      () =>
        listed?.find((each) => (each.escapedName as string) === name) ??
        session.symbol(session.ask("getPropertyOfType", { type: data.id, name })),
    );
  }

  getIndexInfos(): IndexInfo[] {
    const { session, data } = this;
    return this.once("indexes", () =>
      (session.ask("getIndexInfosOfType", { type: data.id }) ?? []).map((each) => ({
        keyType: session.type(each.keyType),
        type: session.type(each.valueType),
        isReadonly: each.isReadonly ?? false,
        declaration: each.declaration ? session.nodeAt(each.declaration) : undefined,
      })),
    );
  }

  private indexedBy(key: ts.TypeFlags): ts.Type | undefined {
    return this.getIndexInfos().find(({ keyType }) => keyType?.flags === key)?.type;
  }

  getBaseTypes(): ts.Type[] | undefined {
    const { session, data } = this;
    return this.isClassOrInterface()
      ? this.once("bases", () => session.types(session.ask("getBaseTypes", { type: data.id })))
      : undefined;
  }

  getDefault(): ts.Type | undefined {
    const { session, data } = this;
    return this.isTypeParameter()
      ? this.once("default", () =>
          session.type(session.ask("getDefaultFromTypeParameter", { objectId: data.id })),
        )
      : undefined;
  }

  getFlags(): ts.TypeFlags {
    return this.flags;
  }
  getSymbol(): ts.Symbol | undefined {
    return this.symbol;
  }
  getCallSignatures(): ts.Signature[] {
    return this.signatures(ts.SignatureKind.Call);
  }
  getConstructSignatures(): ts.Signature[] {
    return this.signatures(ts.SignatureKind.Construct);
  }
  getStringIndexType(): ts.Type | undefined {
    return this.indexedBy(TypeFlags.String);
  }
  getNumberIndexType(): ts.Type | undefined {
    return this.indexedBy(TypeFlags.Number);
  }
  isUnion(): boolean {
    return (this.flags & TypeFlags.Union) !== 0;
  }
  isIntersection(): boolean {
    return (this.flags & TypeFlags.Intersection) !== 0;
  }
  isUnionOrIntersection(): boolean {
    return (this.flags & TypeFlags.UnionOrIntersection) !== 0;
  }
  isLiteral(): boolean {
    return (this.flags & (TypeFlags.StringOrNumberLiteral | TypeFlags.BigIntLiteral)) !== 0;
  }
  isStringLiteral(): boolean {
    return (this.flags & TypeFlags.StringLiteral) !== 0;
  }
  isNumberLiteral(): boolean {
    return (this.flags & TypeFlags.NumberLiteral) !== 0;
  }
  isTypeParameter(): boolean {
    return (this.flags & TypeFlags.TypeParameter) !== 0;
  }
  isClass(): boolean {
    return (this.objectFlags & ObjectFlags.Class) !== 0;
  }
  isClassOrInterface(): boolean {
    return (this.objectFlags & ObjectFlags.ClassOrInterface) !== 0;
  }
}
