import type { Specifier } from "../../compiler/specifier.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

/** Since 0.29, `@types/ramda` only passes on `types-ramda`. */
const own = (...names: string[]): Specifier[] =>
  ["ramda", "types-ramda"].map((each) => fromPackage(each)(...names));

export const ramda: CatalogEntry = {
  name: "ramda",
  covers: "the keys of `sortBy`, `ascend` and `descend`, and the comparators of `sort` and `sortWith`",
  packages: ["ramda", "types-ramda"],
  tried: 0,
  policies: [
    { container: own("sortBy", "ascend", "descend"), parameter: "T", key: "fn" },
    { container: own("sort"), parameter: "T", comparator: "fn" },
    { container: own("sortWith"), parameter: "T", comparator: "fns[]" },
  ],
};
