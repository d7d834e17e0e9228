import type { OneOrMore } from "../collections.js";
import { isLostInCopy } from "../compiler/members.js";
import { isFromPlatform } from "../compiler/origin.js";
import { typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import {
  isCallable,
  isShapeless,
  methodResultOf,
  nonNullishConstituentsOf,
  primitiveOf,
} from "../compiler/types.js";
import { type Checker, isObjectFlagSet, isObjectType, ts } from "../compiler/typescript.js";
import { type ConstrainedSlot, Constraint, type Use } from "./constraint.js";
import { choice, SLOTS } from "./fields.js";
import { parseSlots, type Slot } from "./slots.js";
import { walkDeeply } from "./verdicts/deep-walk.js";
import type { Inspection } from "./verdicts/inspector.js";
import type { Place } from "./verdicts/place.js";
import { contentOf, losesMembersInCopy, ownDataParts } from "./verdicts/shape.js";
import type { Context, Fault, Verdict } from "./verdicts/verdict.js";

/** What stands in the place of a value that JSON cannot produce. */
const ARRIVALS = {
  text: "a string",
  object: "a plain object",
  number: "a number or a string",
  nothing: "nothing",
};

const BINARY = /^(Blob|File|ArrayBuffer|Buffer|Uint8Array|Readable|ReadableStream|Stream|Document|FormData)$/;

const isBinaryBody = (symbol: ts.Symbol | undefined): boolean =>
  BINARY.test(symbol?.getName() ?? "") && (symbol?.getDeclarations()?.some(isFromPlatform) ?? false);

/** A `Pick` of a class has its accessors as plain members. `Readonly` only wraps it. */
const isMapped = (type: ts.Type): boolean =>
  isObjectType(type) &&
  isObjectFlagSet(type, ts.ObjectFlags.Mapped) &&
  type.aliasSymbol?.getName() !== "Readonly" &&
  !type.getProperties().some((member) => member.getDeclarations()?.some(ts.isMethodDeclaration));

function arrivalOf(checker: Checker, { type, optional, parent }: Place): keyof typeof ARRIVALS | undefined {
  const primitive = primitiveOf(type);
  if (primitive === "bigint") return "number";
  // JSON leaves these out, which makes no optional member untrue.
  if (primitive === "symbol" || (!primitive && isCallable(type))) return optional ? undefined : "nothing";
  // A client that is asked for a binary body does not parse it.
  if (primitive || isShapeless(checker, type) || (!parent && isBinaryBody(type.getSymbol())))
    return undefined;
  const family = familyOf(checker, type);
  // Code that writes the type `JSON` means any parsed value, and not the object that has `parse`.
  if (type.getSymbol()?.getName() === "JSON") return undefined;
  // An error is sent as whatever fields its sender picked.
  if (
    family === "array" ||
    family === "error" ||
    family === "boxed" ||
    (!family && (isMapped(type) || !losesMembersInCopy(checker, type)))
  )
    return undefined;
  const written = methodResultOf(checker, type, "toJSON");
  return written && primitiveOf(written) === "string" ? "text" : "object";
}

function inspect(checker: Checker, place: Place): Inspection<"claimed"> {
  const { type } = place;
  const arrival = arrivalOf(checker, place);
  const family = familyOf(checker, type);
  const isOpen =
    !primitiveOf(type) &&
    !isCallable(type) &&
    !isShapeless(checker, type) &&
    arrival !== "text" &&
    (family ?? "array") === "array";
  return {
    fault: arrival && { messageId: "claimed", detail: ARRIVALS[arrival] },
    parts: isOpen ? () => (family ? contentOf(checker, type) : ownDataParts(checker, type)) : undefined,
  };
}

/** Whether what arrives has a member, although the claimed type has it. */
export function arrivesWith(checker: Checker, { type, detail, messageId }: Fault, name: string): boolean {
  const member = type.getProperty(name);
  if (detail === ARRIVALS.text) return /^(toString|valueOf)$/.test(name);
  if (detail !== ARRIVALS.object && messageId !== "classLost")
    return detail === ARRIVALS.number && name !== "call";
  // What a `toJSON` writes cannot be told, but it is there to keep what getters give.
  const isMethod = member !== undefined && (member.flags & ts.SymbolFlags.Method) !== 0;
  if (!isMethod && type.getProperty("toJSON") && messageId !== "classLost") return true;
  return !member || !(familyOf(checker, type) || isLostInCopy(member));
}

interface Settings {
  /** It is claimed for parsed JSON, so JSON must be able to produce it. `"converted"` minds only what JSON writes in another form. */
  parsed?: boolean | "converted";
  /** With `parsed`: the parameter that takes a reviver. */
  reviver?: OneOrMore<string>;
}

export class Parsed extends Constraint<"claimed"> {
  static readonly fields = { parsed: choice(["converted"], true, false), reviver: SLOTS };

  static read({ parsed, reviver }: Settings): Parsed | undefined {
    return parsed ? new Parsed(parsed === "converted", { reviver: parseSlots(reviver) }) : undefined;
  }

  readonly key = "parsed";
  override readonly isClaim = true;
  override readonly rule = "require-plain-data";

  constructor(
    private readonly mindsOnlyConverted: boolean,
    override readonly helperSlots: { reviver: readonly Slot[] },
  ) {
    super();
  }

  override at(context: Context, use: Use): ConstrainedSlot[] {
    return use.given(this.helperSlots.reviver)?.length === 0 ? super.at(context, use) : [];
  }

  override passedOn(): Parsed {
    return new Parsed(this.mindsOnlyConverted, { reviver: [] });
  }

  judge(context: Context, root: ts.Type): Verdict<"claimed"> {
    const { checker } = context;
    const verdict = walkDeeply(context, root, {
      cacheKey: this.key,
      skipsJsonPrimitives: true,
      inspect: (place) => inspect(checker, place),
      trusts: (type) => context.factOf(type, "plain") === true,
    });
    // `Date | string` admits what arrives.
    const isAdmitted = ({ path, type }: Fault): boolean =>
      typesAt(checker, root, path)
        .map((each) => nonNullishConstituentsOf(checker, each))
        .some(
          (constituents) =>
            constituents.includes(type) &&
            constituents.some(
              (constituent) => !arrivalOf(checker, { type: constituent, depth: 0, optional: false }),
            ),
        );
    // `{ toJSON(): unknown }` beside the JSON types, as in Prisma's `InputJsonValue`, is there for what goes in.
    const isForWriting = ({ member, type }: Fault): boolean =>
      member?.getName() === "toJSON" && isCallable(type);
    const isMinded = ({ type, detail }: Fault): boolean =>
      !this.mindsOnlyConverted ||
      detail === ARRIVALS.text ||
      (detail === ARRIVALS.object && !familyOf(checker, type));
    return {
      ...verdict,
      faults: verdict.faults.filter((fault) => isMinded(fault) && !isAdmitted(fault) && !isForWriting(fault)),
    };
  }
}
