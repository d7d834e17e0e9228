import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("immutable");
const values = {
  container: own("Collection", "Map", "Set"),
  parameter: ["V", "T"],
  comparator: "comparator",
};
const keys = { ...values, key: "comparatorValueMapper" };

export const immutable: CatalogEntry = {
  name: "immutable",
  covers: "`sort`, `sortBy`, `min`, `max`, `minBy` and `maxBy` on every collection",
  packages: ["immutable"],
  tried: 5,
  policies: [
    { ...values, member: "sort", comparable: "undefined-last" },
    { ...keys, member: "sortBy", comparable: "undefined-last" },
    { ...values, member: "min", tests: "negative" },
    { ...values, member: "max", tests: "positive" },
    { ...keys, member: "minBy", tests: "negative" },
    { ...keys, member: "maxBy", tests: "positive" },
  ],
  types: [
    { type: own("OrderedMap", "OrderedSet"), iteration: "insertion" },
    { type: own("List", "Stack", "Record", "Collection.Indexed"), iteration: "position" },
    { type: own("Immutable.Map", "Immutable.Set"), iteration: "unspecified" },
  ],
};
