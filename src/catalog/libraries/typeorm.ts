import { type CatalogEntry, type CatalogPolicy, fromPackage } from "../entry.js";

const query = {
  container: fromPackage("typeorm")("Repository", "EntityManager", "BaseEntity"),
  label: "TypeORM",
  filter: true,
  siteKinds: ["call"],
} as const;

/** An update, a delete and a query builder compare with `NULL` or throw, so only these reads lose the condition. */
const reads: CatalogPolicy[] = [
  { ...query, member: ["findOne", "findOneOrFail", "exists", "exist"], parameter: "options.where" },
  { ...query, member: ["findOneBy", "findOneByOrFail", "existsBy"], parameter: "where" },
];

const behaviour = { sets: "invalidWhereValuesBehavior.undefined" };

export const typeorm: CatalogEntry = {
  name: "typeorm",
  covers:
    "`undefined` that leaves `findOne`, `exists` or their like with no condition, unless `invalidWhereValuesBehavior` makes that throw",
  packages: ["typeorm"],
  tried: 1,
  policies: reads.flatMap((read) => [
    { ...read, unless: [{ since: 1 }, { ...behaviour, is: "throw" }] },
    { ...read, when: [{ since: 1 }, { ...behaviour, is: "ignore" }] },
  ]),
};
