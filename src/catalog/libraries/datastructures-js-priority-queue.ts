import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("@datastructures-js/priority-queue");
const compared = {
  container: own("PriorityQueue"),
  parameter: "T",
  comparator: "compare",
  tests: "positive",
} as const;
const keyed = {
  container: own("MinPriorityQueue", "MaxPriorityQueue"),
  parameter: "T",
  comparator: "options.compare",
  tests: "positive",
  key: "options",
} as const;

export const datastructuresJsPriorityQueue: CatalogEntry = {
  name: "datastructures-js-priority-queue",
  covers: "`PriorityQueue`, `MinPriorityQueue`, `MaxPriorityQueue` and their `fromArray`",
  packages: ["@datastructures-js/priority-queue"],
  tried: 6,
  policies: [compared, { ...compared, member: "fromArray" }, keyed, { ...keyed, member: "fromArray" }],
  types: [{ type: own("PriorityQueue"), iteration: "sorted" }],
};
