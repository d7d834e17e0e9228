import type ts from "typescript";
import { isFromPackage } from "../../../program/origin.js";
import { declarationsOf, valueBehind } from "../../../program/symbols.js";
import { nameOf } from "../../../syntax/declarations.js";
import type { Project } from "../../model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const heaps = fromPackage("heap-js")("Heap", "HeapAsync");

/** These two take any type, and only apply `<` to it. */
function isDefaultComparator({ checker }: Project, argument: ts.Expression): boolean {
  return declarationsOf(checker, valueBehind(checker, argument)).some(
    (declaration) =>
      /^(min|max)Comparator$/.test(nameOf(declaration) ?? "") && isFromPackage(declaration, "heap-js"),
  );
}

export const heapJs: CatalogEntry = {
  name: "heap-js",
  covers: "`Heap`, `HeapAsync` and their static functions",
  packages: ["heap-js"],
  policies: [
    { container: heaps, parameter: "T", comparator: "compare", isDefaultComparator },
    {
      container: heaps,
      member: [
        "heapify",
        "heappop",
        "heappush",
        "heappushpop",
        "heapreplace",
        "heaptop",
        "heapbottom",
        "nlargest",
        "nsmallest",
      ],
      parameter: "N",
      comparator: "compare",
      isDefaultComparator,
    },
  ],
  types: [{ type: heaps, iteration: "sorted" }],
};
