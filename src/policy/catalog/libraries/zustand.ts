import { ts } from "../../../compiler.js";
import type { Adjustment, Passage } from "../../../constraints/plain/index.js";
import { valueBehind } from "../../../program/symbols.js";
import { isCallable } from "../../../program/types.js";
import { isNullishLiteral, propertyIn } from "../../../syntax/expressions.js";
import { calledNameOf } from "../../../syntax/invocations.js";
import { losesMembersInCopy } from "../../../verdicts/shape.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

function isPlainJsonStorage(checker: ts.TypeChecker, storage: ts.Node | undefined): boolean {
  if (!storage || !ts.isExpression(storage) || isNullishLiteral(storage)) return true;
  const made = valueBehind(checker, storage);
  return ts.isCallExpression(made) && calledNameOf(made) === "createJSONStorage" && made.arguments.length < 2;
}

function persistOptions({ checker, node }: Passage, isWholeState: boolean): Adjustment {
  const [, argument] = ts.isCallExpression(node) ? node.arguments : [];
  const options = argument && valueBehind(checker, argument);
  if (!options || !ts.isObjectLiteralExpression(options) || options.properties.some(ts.isSpreadAssignment))
    return { exempt: true };
  const merges = propertyIn(options, "merge") !== undefined;
  return {
    at: isWholeState && ts.isCallExpression(node) ? node.expression : undefined,
    exempt:
      (isWholeState && propertyIn(options, "partialize") !== undefined) ||
      !isPlainJsonStorage(checker, propertyIn(options, "storage")),
    excuses: ({ path, type, reason }) =>
      // A custom merge can rebuild anything, as long as storing it does not throw.
      (merges && reason !== "throws") ||
      // The merge is shallow, so a top-level action survives while a nested one is replaced.
      (isCallable(type) && path.length === 1) ||
      (reason === "classLost" && !losesMembersInCopy(checker, type)),
  };
}

const persist = {
  container: fromPackage("zustand")("persist", "Persist"),
  label: "`persist`",
  plain: "json",
} as const;

export const zustand: CatalogEntry = {
  name: "zustand",
  covers: "the state that `persist` stores as JSON",
  packages: ["zustand"],
  // `U` would be the stored type, but a `storage` option makes the compiler infer `unknown` for it.
  policies: [
    { ...persist, parameter: "T", adjust: (use) => persistOptions(use, true) },
    { ...persist, parameter: "options.partialize()", adjust: (use) => persistOptions(use, false) },
  ],
};
