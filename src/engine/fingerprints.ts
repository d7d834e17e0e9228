import type { FindingDescriptor } from "../../rules/rule.js";
import { distinct, toList } from "../collections.js";
import { pathText } from "../compiler/paths.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Fault } from "../constraints/verdicts/verdict.js";

const MAX_CODE = 100;

/** What tells a finding from the others of its file and rule, in words that a moved line does not change. */
export interface Fingerprints {
  /** As version 1 of the baseline has it. `in` is the names of the declarations around the finding. */
  v1: { in: string; code: string; faults: string[] };
}

export function fingerprintsOf(
  checker: Checker,
  { node, range, messageId, failed }: FindingDescriptor<string> & { range: { start: number; end: number } },
): Fingerprints {
  const around: string[] = [];
  for (let at = node.parent as ts.Node | undefined; at; at = at.parent as ts.Node | undefined)
    if (!ts.isExpression(at) && !ts.isTypeNode(at) && !ts.isSourceFile(at))
      around.unshift(...toList(nameOf(at)));
  const describe = ({ messageId: kind, path: steps, type }: Fault): string => {
    const name =
      primitiveOf(type) ??
      (type.aliasSymbol ?? type.getSymbol())?.getName() ??
      (isAnyOrUnknown(type) ? checker.typeToString(type) : "");
    return [kind, name.startsWith("__") ? "" : name, pathText(steps)].filter(Boolean).join(" ");
  };
  return {
    v1: {
      in: around.join("."),
      code: node
        .getSourceFile()
        .text.slice(range.start, range.end)
        .replace(/[\s;]|,(?=\s*[)\]}])/g, "")
        .replaceAll("'", '"')
        .slice(0, MAX_CODE),
      faults: distinct(failed?.faults.map(describe) ?? [messageId]),
    },
  };
}
