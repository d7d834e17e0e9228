import { callsNamed } from "../../compiler/names/calls.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { BoundaryValue } from "../../constraints/plain/index.js";
import type { Fault } from "../../constraints/verdicts/verdict.js";
import { isField } from "../../flow/definitions.js";
import { placeOf } from "../../flow/graph.js";
import type { Value } from "../../flow/query.js";
import { comesOnlyFrom } from "../../flow/questions/contents.js";
import { membersAlong } from "../../flow/questions/deletions.js";
import { isCallTo } from "../../flow/questions/packages.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const isMarking = (checker: Checker, node: ts.Node): boolean =>
  ts.isCallExpression(node) && isCallTo(checker, node, ["markRaw"], ["@vue/reactivity"]);

/** Whether a field on the way to a fault is only ever given what `markRaw` gives, although its type does not say so. */
function isMarkedRaw({ checker, graph, type }: BoundaryValue, { path }: Fault): boolean {
  const isMarked = ({ node }: Value): boolean => isMarking(checker, node);
  return membersAlong(checker, type, path)
    .flatMap((member) => member.getDeclarations() ?? [])
    .filter(isField)
    .some((field) => comesOnlyFrom(graph, placeOf(field.name), isMarked));
}

export const vue: CatalogEntry = {
  name: "vue",
  covers: "an instance with `#private` fields in `reactive`, `readonly` or `ref`, but for `markRaw`",
  packages: ["@vue/reactivity"],
  tried: 3,
  policies: [
    {
      container: fromPackage("@vue/reactivity")("reactive", "ref", "readonly"),
      parameter: "T",
      plain: { base: "any", withPrivateFields: "proxied" },
      // A written type argument does not show that what is put in later is marked.
      adjust: (use) => ({
        exempt:
          !use.value &&
          callsNamed(use.program, "markRaw").some(
            (call) => call.getSourceFile() === use.node.getSourceFile() && isMarking(use.checker, call),
          ),
        excuses: (fault) => isMarkedRaw(use, fault),
      }),
    },
  ],
};
