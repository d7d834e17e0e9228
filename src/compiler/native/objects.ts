// Symbols and signatures of TypeScript 7, with the members that they have on 6. Each question is asked once.

import { remember } from "../../collections.js";
import { ts } from "../typescript.js";
import type { Protocol } from "./client.js";
import { fromNative } from "./enums.js";
import type { Session } from "./session.js";

/** A member that is not written here must not be read as `undefined`, which would be an answer. */
export abstract class Remote {
  private answers: Map<string, unknown> | undefined = undefined;

  constructor(protected readonly session: Session) {}

  once<Value>(question: string, ask: () => Value): Value {
    return remember((this.answers ??= new Map<string, unknown>()), question, ask) as Value;
  }
}
Object.setPrototypeOf(
  Remote.prototype,
  new Proxy(
    {},
    {
      get(target, key, receiver: { session?: Session; constructor: { name: string } }): unknown {
        if (typeof key === "symbol" || key in target || !Object.hasOwn(receiver, "session"))
          return Reflect.get(target, key);
        receiver.session?.connection.fail(
          `The adapter for TypeScript 7 lacks ${receiver.constructor.name}.${key}`,
        );
        return undefined;
      },
    },
  ),
);

const PRIVATE_NAME = /^__#\d+@/;
const orNothing = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

export class NativeSymbol extends Remote {
  readonly flags: ts.SymbolFlags;
  readonly escapedName: ts.__String;
  readonly name: string;

  constructor(
    session: Session,
    readonly data: Protocol.ProtocolSymbolResponse,
  ) {
    super(session);
    this.flags = fromNative.symbolFlags(data.flags);
    this.escapedName = data.name as ts.__String;
    this.name = ts.unescapeLeadingUnderscores(data.name.replace(PRIVATE_NAME, "") as ts.__String);
  }

  private table(method: "getMembersOfSymbol" | "getExportsOfSymbol"): Map<ts.__String, ts.Symbol> {
    return this.once(method, () => {
      const symbols = this.session.symbols(
        this.session.connection.ask(method, { symbol: this.data.reference }),
      );
      return new Map(symbols.map((each) => [each.escapedName, each]));
    });
  }

  get members(): Map<ts.__String, ts.Symbol> {
    return this.table("getMembersOfSymbol");
  }
  get exports(): Map<ts.__String, ts.Symbol> {
    return this.table("getExportsOfSymbol");
  }

  get declarations(): ts.Node[] | undefined {
    return this.once("declarations", () =>
      orNothing((this.data.declarations ?? []).map(this.session.nodeAt)),
    );
  }

  get valueDeclaration(): ts.Node | undefined {
    return (
      this.once(
        "value",
        () => this.data.valueDeclaration && this.session.nodeAt(this.data.valueDeclaration),
      ) || undefined
    );
  }

  getName(): string {
    return this.name;
  }
  getEscapedName(): ts.__String {
    return this.escapedName;
  }
  getFlags(): ts.SymbolFlags {
    return this.flags;
  }
  getDeclarations(): ts.Node[] | undefined {
    return this.declarations;
  }
}

export class NativeSignature extends Remote {
  constructor(
    session: Session,
    readonly data: Protocol.SignatureResponse,
  ) {
    super(session);
  }

  get declaration(): ts.Node | undefined {
    const { declaration } = this.data;
    return declaration ? this.once("declaration", () => this.session.nodeAt(declaration)) : undefined;
  }

  get parameters(): ts.Symbol[] {
    return this.once("parameters", () =>
      this.session.symbolsOf("getParametersOfSignature", this.data.id, this.data.parameters),
    );
  }

  get typeParameters(): ts.Type[] | undefined {
    return this.once("typeParameters", () =>
      orNothing(
        this.session.typesOf("getTypeParametersOfSignature", this.data.id, this.data.typeParameters ?? []),
      ),
    );
  }

  getReturnType(): ts.Type | undefined {
    const { session, data } = this;
    return this.once("result", () =>
      session.type(session.ask("getReturnTypeOfSignature", { objectId: data.id })),
    );
  }

  getDeclaration(): ts.Node | undefined {
    return this.declaration;
  }
  getParameters(): ts.Symbol[] {
    return this.parameters;
  }
  getTypeParameters(): ts.Type[] | undefined {
    return this.typeParameters;
  }
}
