import { toList } from "../collections.js";
import { pathText } from "../compiler/paths.js";
import { nameOf } from "../compiler/syntax/declarations.js";
import { isAnyOrUnknown, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import type { Fault } from "../constraints/verdicts/verdict.js";

// How version 1 of the baseline names a finding. Users have these words in their files, so the results must never change.
// If a message id is renamed, map it back here. `tests/fixtures/baseline-v1` holds this file to what 1.2.0 wrote.

const MAX_CODE = 100;

export function placeInV1(
  node: ts.Node,
  { start, end }: { start: number; end: number },
): { in: string; code: string } {
  const around: string[] = [];
  for (let at = node.parent as ts.Node | undefined; at; at = at.parent as ts.Node | undefined)
    if (!ts.isExpression(at) && !ts.isTypeNode(at) && !ts.isSourceFile(at))
      around.unshift(...toList(nameOf(at)));
  return {
    in: around.join("."),
    code: node
      .getSourceFile()
      .text.slice(start, end)
      .replace(/[\s;]|,(?=\s*[)\]}])/g, "")
      .replaceAll("'", '"')
      .slice(0, MAX_CODE),
  };
}

export function faultInV1(checker: Checker, { messageId, path, type }: Fault): string {
  const name =
    primitiveOf(type) ??
    (type.aliasSymbol ?? type.getSymbol())?.getName() ??
    (isAnyOrUnknown(type) ? checker.typeToString(type) : "");
  return [messageId, name.startsWith("__") ? "" : name, pathText(path)].filter(Boolean).join(" ");
}
