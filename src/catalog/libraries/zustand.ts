import { toList } from "../../collections.js";
import type { Step } from "../../compiler/paths.js";
import { propertyIn } from "../../compiler/syntax/expressions.js";
import { isSimpleLiteral } from "../../compiler/syntax/literals.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { isCallable } from "../../compiler/types.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { CHANGES_OF_FORM } from "../../constraints/plain/inspected-type.js";
import { losesMembersInCopy } from "../../constraints/verdicts/shape.js";
import { onlyFunctionOf } from "../../flow/calls.js";
import type { Graph } from "../../flow/graph.js";
import { isWhole } from "../../flow/paths.js";
import { usesOf } from "../../flow/query.js";
import { isLogging } from "../../flow/questions/logs.js";
import { onlyOriginOf, readsIn } from "../../flow/questions/values.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

/** A callback for after loading that only logs or sets a flag rebuilds nothing. */
function mayRebuild(graph: Graph, callback: ts.Node | undefined, name: string): boolean {
  const fn = callback && name === "onRehydrateStorage" ? onlyFunctionOf(graph, callback) : undefined;
  const builds = (node: ts.Node): boolean =>
    ts.isNewExpression(node) ||
    (ts.isCallExpression(node) && !isLogging(graph, node) && !node.arguments.every(isSimpleLiteral));
  return fn ? hasDescendant(fn, builds) : callback !== undefined;
}

/** Whether `merge` has no use for what was stored under a key: it ignores that, or keeps the member that it had. */
function ignoresStored(graph: Graph, merge: ts.Node | undefined, step: Step | undefined): boolean {
  const fn = merge && onlyFunctionOf(graph, merge);
  const [stored, current] = fn?.parameters ?? [];
  if (!stored || !current) return false;
  const isTaken = (parameter: ts.Node): boolean =>
    usesOf(graph, parameter, toList(step)).find(({ path, escapes }) => escapes || isWhole(path)) !==
    undefined;
  const isKept = step?.kind === "property" && readsIn(usesOf(graph, current, [step])).length > 0;
  return isKept || !isTaken(stored);
}

function persistOptions({ checker, graph, node }: BoundaryValue, isWholeState: boolean): Adjustment {
  const [, argument] = ts.isCallExpression(node) ? node.arguments : [];
  const options = argument && onlyOriginOf(graph, argument);
  if (!options || !ts.isObjectLiteralExpression(options) || options.properties.some(ts.isSpreadAssignment))
    return { exempt: true };
  const rebuilds = ["merge", "onRehydrateStorage", "deserialize"].some((name) =>
    mayRebuild(graph, propertyIn(options, name), name),
  );
  return {
    at: isWholeState && ts.isCallExpression(node) ? node.expression : undefined,
    exempt:
      (isWholeState && propertyIn(options, "partialize") !== undefined) ||
      propertyIn(options, "serialize") !== undefined,
    excuses: ({ path, type, messageId }) =>
      // What was written in another form can be rebuilt, but not what was never written.
      (rebuilds && (CHANGES_OF_FORM.has(messageId) || isCallable(type))) ||
      ignoresStored(graph, propertyIn(options, "merge"), path[0]) ||
      // The merge is shallow, so a top-level action survives while a nested one is replaced.
      (isCallable(type) && path.length === 1) ||
      (messageId === "classLost" && !losesMembersInCopy(checker, type)),
  };
}

const persist = {
  container: fromPackage("zustand")("persist", "Persist"),
  label: "`persist`",
  plain: "json",
  unless: [
    { argument: "options.storage", notMadeBy: "createJSONStorage" },
    { option: ["storage.replacer", "storage.reviver"] },
  ],
} as const;

export const zustand: CatalogEntry = {
  name: "zustand",
  covers: "the state that `persist` stores as JSON",
  packages: ["zustand"],
  tried: 5,
  // `U` would be the stored type, but a `storage` option makes the compiler infer `unknown` for it.
  policies: [
    { ...persist, parameter: "T", adjust: (use) => persistOptions(use, true) },
    { ...persist, parameter: "options.partialize()", adjust: (use) => persistOptions(use, false) },
  ],
};
