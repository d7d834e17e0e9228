import { isClassInstance } from "../../compiler/ancestors.js";
import { isFromPackage } from "../../compiler/origin.js";
import { builtinOf, familyOf } from "../../compiler/platform.js";
import { hasMemberNamed } from "../../compiler/symbols.js";
import { genericOf, mayDeclare, methodResultOf, primitiveOf } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import { contentOf, losesMembersInCopy } from "../verdicts/shape.js";
import { faulty, type InspectedType, type PlainInspection, TO_JSON_RESULT } from "./inspected-type.js";

/** What React sends beside the standard collections. It reads an iterator or a stream to its end. */
const SENT = /^(ArrayBuffer(View)?|DataView|Blob|File|FormData|ReadableStream|\w*Iterator\w*|\w*Generator)$/;

export function isReactElement(type: ts.Type): boolean {
  return ["props", "type", "key"].every(
    (name) =>
      mayDeclare(type, ts.escapeLeadingUnderscores(name)) &&
      genericOf(type)
        .getProperty(name)
        ?.getDeclarations()
        ?.some((each) => isFromPackage(each, "react")),
  );
}

/** React's own format, in which a server hands props and results to a client. */
export function inspectForReact({ checker, type, kind, ownData }: InspectedType): PlainInspection {
  // Whether a symbol is registered, as it has to be, is not in its type.
  if (kind !== "object") return kind === "function" ? faulty("throws") : {};
  const family = familyOf(checker, type);
  if (
    isReactElement(type) ||
    family === "date" ||
    (family && SENT.test(builtinOf(checker, type)?.symbol.getName() ?? ""))
  )
    return {};
  if (family === "array" || family === "map" || family === "set" || family === "promise")
    return { parts: () => contentOf(checker, type) };
  if (family === "error") return faulty("errorEmptied");
  // React asks for these before it looks at the prototype.
  if (
    family === "typedArray" ||
    type.getProperty("then") !== undefined ||
    hasMemberNamed(type, "[asyncIterator]")
  )
    return {};
  if (!family && !isClassInstance(checker, type) && !losesMembersInCopy(checker, type))
    return { parts: type.getProperty("toJSON") ? undefined : ownData };
  const written = methodResultOf(checker, type, "toJSON");
  if (written) return faulty("changed", primitiveOf(written) === "string" ? "a string" : TO_JSON_RESULT);
  return hasMemberNamed(type, "[iterator]") ? faulty("changed", "an array") : faulty("throws");
}
