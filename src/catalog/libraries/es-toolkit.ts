import { type CatalogEntry, fromPackage } from "../entry.js";
import { BY_DISTINCT_KEY, BY_ELEMENT, BY_MANY_KEYS, BY_NAMED_KEY, BY_ONE_KEY } from "./lodash.js";

const own = fromPackage("es-toolkit");

/** The entry points reuse these names, each with names of its own for the parameters. */
const elements = {
  parameter: ["arr[]", "collection[]", "array[]", "items[]"],
  comparable: "nullish-last",
} as const;

export const esToolkit: CatalogEntry = {
  name: "es-toolkit",
  covers: "`sortBy`, `orderBy`, `uniq` and the `uniqBy` family, also in `/fp`; in `/compat`, what lodash has",
  packages: ["es-toolkit"],
  tried: 1,
  policies: [
    { container: own(...BY_MANY_KEYS), ...elements, key: ["criteria[]", "iteratees[]"] },
    { container: own(...BY_ONE_KEY), ...elements, key: ["iteratee", "getValue"] },
    { container: own(...BY_ELEMENT), ...elements },
    { container: own(...BY_DISTINCT_KEY), parameter: ["mapper()", "iteratee()"], identity: true },
    { container: own(...BY_NAMED_KEY), ...elements, comparable: "keys-only", key: "iteratee" },
    { container: own("uniq"), parameter: "arr[]", identity: true },
  ],
};
