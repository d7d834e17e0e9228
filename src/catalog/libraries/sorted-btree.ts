import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("sorted-btree");

export const sortedBtree: CatalogEntry = {
  name: "sorted-btree",
  covers: "`BTree`, `BTreeEx`, `SortedArray` and `bulkLoad`",
  packages: ["sorted-btree"],
  tried: 2,
  policies: [
    { container: own("BTree", "bulkLoad"), parameter: "K", comparable: "by-type", comparator: "compare" },
    {
      container: own("BTreeEx"),
      member: "bulkLoad",
      parameter: "K",
      comparable: "by-type",
      comparator: "compare",
    },
    { container: own("SortedArray"), parameter: "K", comparator: "compare" },
  ],
  types: [{ type: own("BTree", "SortedArray", "ISortedSetSource", "ISortedMapSource"), iteration: "sorted" }],
};
