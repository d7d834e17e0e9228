import { isClassInstance } from "../../compiler/ancestors.js";
import { builtinOf, type Family, familyOf } from "../../compiler/platform.js";
import { isSymbolKeyed } from "../../compiler/symbols.js";
import { isOptional } from "../../compiler/types.js";
import type { Part } from "../verdicts/parts.js";
import { addedMembersOf, contentOf, losesMembersInCopy } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection, type PlainMessageId } from "./inspected-type.js";
import { isReactElement } from "./react.js";

/** The content arrives without its class, which a receiver that was promised no type may well expect. */
function stripped({ receiver }: InspectedType, messageId: PlainMessageId, detail?: string): PlainInspection {
  return faulty(messageId, detail, receiver === "untyped" ? "lost-class" : undefined);
}

function inspectBuiltin(inspected: InspectedType, family: Family): PlainInspection {
  const { checker, type, receiver } = inspected;
  if (family === "promise" || family === "sealed") return faulty("throws");
  if (family === "transferable") return faulty("untransferred");
  if (family === "opaque") return faulty("uncloneable");
  if (family === "buffer") return stripped(inspected, "changed", "a `Uint8Array`");
  const parts = (): Part[] => contentOf(checker, type);
  const isSubclass = isClassInstance(checker, type) && type.getSymbol() !== builtinOf(checker, type)?.symbol;
  // The platform's own kinds of error, such as `AggregateError`, lose their members as a subclass does.
  const required =
    family === "error"
      ? type.getProperties().filter((member) => !isOptional(member) && !isSymbolKeyed(member))
      : [];
  const added = isSubclass || family === "error" ? [...addedMembersOf(checker, type), ...required] : [];
  const lost = added.find((member) => !["name", "message", "stack", "cause"].includes(member.getName()));
  if (!lost && !(isSubclass && receiver === "exact")) return { parts };
  const base = builtinOf(checker, type)
    ?.symbol.getName()
    .replace(/^Readonly/, "");
  return { ...stripped(inspected, "fieldsLost", base), parts };
}

export function inspectForClone(inspected: InspectedType): PlainInspection {
  const { checker, type, kind, receiver } = inspected;
  if (kind === "undefined" || kind === "bigint") return {};
  // An element is marked with a symbol, which its type does not show.
  if (kind !== "object" || isReactElement(type)) return faulty("throws");
  const family = familyOf(checker, type);
  if (family) return inspectBuiltin(inspected, family);
  const losesClass =
    losesMembersInCopy(checker, type) || (receiver === "exact" && isClassInstance(checker, type));
  return { ...(losesClass ? stripped(inspected, "classLost") : {}), parts: inspected.ownData };
}
