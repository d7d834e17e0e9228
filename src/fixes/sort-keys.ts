import { property, typesAt } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { isSymbolKeyed } from "../compiler/symbols.js";
import { constituentsOf, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { FailedSite } from "../policy/model.js";
import { nearMiss } from "../wording.js";
import { replace, type Suggestion } from "./edits.js";

const normalised = (name: string): string => name.replace(/[_-]/g, "").toLowerCase();

/** The member that a key which no element has was probably meant to be: `cookingTime` for `cooking_time`. */
export function nearestKey(
  checker: Checker,
  { node, faults: [{ messageId, type, detail = "" }] }: FailedSite,
): Suggestion<"useKey">[] {
  if (messageId !== "missingKey" || !ts.isStringLiteralLike(node)) return [];
  const keys = detail.split(".");
  const last = keys.pop() ?? "";
  const names = typesAt(checker, type, keys.map(property))
    .flatMap((each) => checker.getNonNullableType(each).getProperties())
    .filter(
      (member) =>
        !isSymbolKeyed(member) &&
        constituentsOf(checker, checker.getTypeOfSymbol(member)).every(
          (each) => primitiveOf(each) ?? familyOf(checker, each) === "date",
        ),
    )
    .map((member) => member.getName());
  const containing = names
    .filter((name) => last.length > 2 && normalised(name).includes(normalised(last)))
    .sort((a, b) => a.length - b.length);
  const meant = containing[0] ?? nearMiss(last, names);
  const key = JSON.stringify([...keys, meant].join("."));
  return meant === undefined ? [] : [{ messageId: "useKey", data: { key }, edits: [replace(node, key)] }];
}
