import { type CatalogEntry, fromPackage } from "../entry.js";

export const mikroOrm: CatalogEntry = {
  name: "mikro-orm",
  covers:
    "`undefined` that leaves `nativeUpdate` or `nativeDelete` with no condition under `ignoreUndefinedInQuery`",
  packages: ["@mikro-orm/core"],
  tried: 6,
  policies: [
    {
      container: fromPackage("@mikro-orm/core")("EntityManager", "EntityRepository"),
      // `findOne` throws if its filter is empty.
      member: ["nativeUpdate", "nativeDelete"],
      parameter: "where",
      label: "MikroORM",
      filter: { kept: "*" },
      siteKinds: ["call"],
      when: { sets: "ignoreUndefinedInQuery" },
    },
  ],
};
