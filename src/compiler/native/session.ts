import { remember } from "../../collections.js";
import type { ts } from "../typescript.js";
import { Batches } from "./batches.js";
import type { Protocol } from "./client.js";
import type { Connection, Method, Params, Result } from "./connection.js";
import type { NativeFile, Place } from "./files.js";

export type Maybe<Value> = Value | null | undefined;

/** Each file numbers its own symbols. */
const keyOf = (id: number, file: string | undefined): number | string =>
  file ? `${file} ${String(id)}` : id;

export const referenceOf = (symbol: ts.Symbol): Protocol.ProtocolSymbolReference =>
  (symbol as unknown as { data: Protocol.ProtocolSymbolResponse }).data.reference;

/** The objects that wrap the compiler's answers. They ask their own questions through the session. */
interface Classes {
  Type: new (session: Session, data: Protocol.TypeResponse) => object;
  Symbol: new (session: Session, data: Protocol.ProtocolSymbolResponse) => object;
  Signature: new (session: Session, data: Protocol.SignatureResponse) => object;
}

/** The questions to one checker. It gives one object for each type, symbol and signature, since rules compare them. */
export class Session {
  private readonly knownTypes = new Map<number, ts.Type>();
  private readonly knownSymbols = new Map<number | string, ts.Symbol>();
  private readonly knownSignatures = new Map<number, ts.Signature>();

  readonly typesOfSymbols = new Batches<ts.Symbol, ts.Type>((symbols) =>
    this.types(this.ask("getTypesOfSymbols", { symbols: symbols.map(referenceOf) })),
  );

  constructor(
    readonly connection: Connection,
    private readonly place: Place,
    private readonly fileAt: (path: string) => NativeFile,
    private readonly classes: Classes,
  ) {}

  ask<Name extends Method>(method: Name, params: Omit<Params<Name>, keyof Place>): Result<Name> {
    return this.connection.ask(method, { ...this.place, ...params });
  }

  /** A handle is `index.kind.#file.path`. */
  readonly nodeAt = (handle: string): ts.Node => {
    const [index = "", kind = "", file = ""] = handle.split(".", 3);
    const path = handle.slice(index.length + kind.length + file.length + 3);
    return this.fileAt(path).nodeAt(Number(index), Number(kind));
  };

  readonly type = (data: Maybe<Protocol.TypeResponse>): ts.Type | undefined =>
    data ? remember(this.knownTypes, data.id, () => new this.classes.Type(this, data) as ts.Type) : undefined;

  readonly symbol = (data: Maybe<Protocol.ProtocolSymbolResponse>): ts.Symbol | undefined =>
    data
      ? remember(
          this.knownSymbols,
          keyOf(data.reference.id, data.reference.file?.nodeId),
          () => new this.classes.Symbol(this, data) as ts.Symbol,
        )
      : undefined;

  readonly signature = (data: Protocol.SignatureResponse): ts.Signature =>
    remember(this.knownSignatures, data.id, () => new this.classes.Signature(this, data) as ts.Signature);

  types(all: Maybe<Protocol.TypeResponse[]>): ts.Type[] {
    return (all ?? []).map(this.type) as ts.Type[];
  }

  symbols(all: Maybe<Protocol.ProtocolSymbolResponse[]>): ts.Symbol[] {
    return (all ?? []).map(this.symbol) as ts.Symbol[];
  }

  // An answer has only the ids of its parts. They are asked for unless they are known.

  typeOf(
    method: "getTargetOfType" | "getObjectTypeOfType" | "getIndexTypeOfType",
    objectId: number,
    id: number | undefined,
  ): ts.Type | undefined {
    return id ? (this.knownTypes.get(id) ?? this.type(this.ask(method, { objectId }))) : undefined;
  }

  typesOf(
    method:
      | "getTypesOfType"
      | "getTypeParametersOfType"
      | "getAliasTypeArgumentsOfType"
      | "getTypeParametersOfSignature",
    objectId: number,
    ids?: number[],
  ): ts.Type[] {
    const known = ids?.map((id) => this.knownTypes.get(id));
    return known?.every((each) => each !== undefined) ? known : this.types(this.ask(method, { objectId }));
  }

  symbolOf(
    method: "getSymbolOfType" | "getAliasSymbolOfType",
    objectId: number,
    reference: Protocol.CompactSymbolReference | undefined,
  ): ts.Symbol | undefined {
    return (
      reference &&
      (this.knownSymbols.get(keyOf(reference.id, reference.file)) ??
        this.symbol(this.ask(method, { objectId })))
    );
  }

  symbolsOf(
    method: "getParametersOfSignature",
    objectId: number,
    references: Protocol.CompactSymbolReference[] = [],
  ): ts.Symbol[] {
    const known = references.map(({ id, file }) => this.knownSymbols.get(keyOf(id, file)));
    return known.every((each) => each !== undefined) ? known : this.symbols(this.ask(method, { objectId }));
  }
}
