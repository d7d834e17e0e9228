import { isProjectFile } from "../../compiler/origin.js";
import { familyOf } from "../../compiler/platform.js";
import type { Part } from "../verdicts/parts.js";
import { contentOf } from "../verdicts/shape.js";
import type { InspectedType, PlainInspection } from "./inspected-type.js";

/** For a boundary that takes everything but what its profile rejects. It looks into collections and the project's own types. */
export function inspectForAny({ checker, type, kind, ownData }: InspectedType): PlainInspection {
  if (kind !== "object") return {};
  if (familyOf(checker, type)) return { parts: () => contentOf(checker, type) };
  const isOwn = ({ member }: Part): boolean =>
    member?.getDeclarations()?.every((each) => isProjectFile(each.getSourceFile())) ?? true;
  return { parts: () => ownData().filter(isOwn) };
}
