import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("lodash");

export const BY_MANY_KEYS = ["sortBy", "orderBy"];
export const BY_ONE_KEY = ["minBy", "maxBy", "sortedIndexBy", "sortedLastIndexBy"];
export const BY_ELEMENT = [
  "min",
  "max",
  "sortedIndex",
  "sortedLastIndex",
  "sortedIndexOf",
  "sortedLastIndexOf",
];

export const BY_DISTINCT_KEY = ["uniqBy", "unionBy", "xorBy", "differenceBy", "intersectionBy", "pullAllBy"];

export const BY_NAMED_KEY = ["groupBy", "keyBy", "countBy", "uniqBy"];

const FAMILIES = [
  { names: BY_MANY_KEYS, key: "iteratees[]" },
  { names: BY_ONE_KEY, key: "iteratee" },
  { names: BY_ELEMENT, key: undefined },
];
const parameter = ["collection[]", "array[]"];

export const lodash: CatalogEntry = {
  name: "lodash",
  covers:
    "`sortBy`, `orderBy`, `min`, `max`, `minBy`, `maxBy` and the `sortedIndex` family, and the keys of `uniq` and the `uniqBy` family, and the names given to `groupBy`, `keyBy` and `countBy`; also in lodash-es, subpath imports, chains and `lodash/fp`",
  packages: ["lodash"],
  tried: 4,
  policies: [
    ...FAMILIES.flatMap(({ names, key }) => {
      const order = { comparable: "lenient", key } as const;
      return [
        { container: own("LoDashStatic", "LoDashFp"), member: names, parameter, ...order },
        { container: own("Collection", "CollectionChain"), member: names, parameter: "T", ...order },
        { container: own("Object", "ObjectChain"), member: names, parameter: "T[]", ...order },
      ];
    }),
    {
      container: own("LoDashStatic", "LoDashFp", "Collection", "CollectionChain"),
      member: BY_DISTINCT_KEY,
      parameter: ["iteratee()"],
      identity: true,
    },
    {
      container: own("LoDashStatic", "LoDashFp"),
      member: BY_NAMED_KEY,
      parameter,
      comparable: "keys-only",
      key: "iteratee",
    },
    {
      container: own("Collection", "CollectionChain"),
      member: BY_NAMED_KEY,
      parameter: "T",
      comparable: "keys-only",
      key: "iteratee",
    },
    {
      container: own("Object", "ObjectChain"),
      member: ["groupBy", "keyBy", "countBy"],
      parameter: "T[]",
      comparable: "keys-only",
      key: "iteratee",
    },
    { container: own("LoDashStatic"), member: "uniq", parameter: "array[]", identity: true },
  ],
};
