import { type OneOrMore, words } from "../../collections.js";
import type { Specifier } from "../../compiler/specifier.js";
import type { CatalogModel } from "../../flow/models.js";

type Facts = Omit<CatalogModel, "container" | "member">;

/** A text lists the flows. A leading `new` says that the result is a new object. */
function factsOf(description: string | Facts): Facts {
  if (typeof description !== "string") return description;
  const parts = description.split(", ").filter(Boolean);
  return { flows: parts.filter((each) => each !== "new"), returnsNew: parts.includes("new") };
}

type Table = Record<string, string | Facts>;

/** The models of a type's methods. Each key lists names. */
export function methodsOf(container: OneOrMore<Specifier>, table: Table, shared: Facts = {}): CatalogModel[] {
  return Object.entries(table).map(([names, each]) => ({
    container,
    member: [...words(names)],
    ...shared,
    ...factsOf(each),
  }));
}

/** The same for functions and classes. */
export function functionsOf(
  from: (...names: string[]) => OneOrMore<Specifier>,
  table: Table,
  shared: Facts = {},
): CatalogModel[] {
  return Object.entries(table).map(([names, each]) => ({
    container: from(...words(names)),
    ...shared,
    ...factsOf(each),
  }));
}
