import type { Specifier } from "../../compiler/specifier.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const HOOKS = [
  "Query",
  "InfiniteQuery",
  "SuspenseQuery",
  "SuspenseInfiniteQuery",
  "PrefetchQuery",
  "PrefetchInfiniteQuery",
  "Queries",
  "SuspenseQueries",
].flatMap((kind) => [`use${kind}`, `create${kind}`]);
const hooksOf = (framework: string): Specifier =>
  fromPackage(`@tanstack/${framework}-query`)(...HOOKS, "queryOptions", "infiniteQueryOptions");

const from = ["query-core", "react-query", "vue-query", "solid-query", "svelte-query"].map(
  (name) => `@tanstack/${name}`,
);
const key = {
  label: "hashing the query key",
  ...SENT,
  unless: { option: ["queryKeyHashFn", "defaultOptions.queries.queryKeyHashFn"], of: "QueryClient", from },
};
const inHook = {
  ...key,
  // Solid, Svelte and Vue also take a function that gives the options.
  parameter: ["options.queryKey", "0().queryKey", "0.queries[].queryKey"],
  unless: [
    { option: "queryKeyHashFn", of: "setQueryDefaults", from },
    { sets: ["defaultOptions.queries.queryKeyHashFn", "queries.queryKeyHashFn"], from },
  ],
};
const inClient = {
  ...key,
  member: [
    "query",
    "infiniteQuery",
    "getQueryData",
    "setQueryData",
    "getQueryState",
    "fetchQuery",
    "prefetchQuery",
    "ensureQueryData",
    "fetchInfiniteQuery",
    "prefetchInfiniteQuery",
    "ensureInfiniteQueryData",
  ],
  parameter: ["queryKey", "options.queryKey"],
};
const client = fromPackage("@tanstack/query-core")("QueryClient");
// The client that a hook gives is made elsewhere.
const fromHook = { madeBy: "useQueryClient", from };
// Vue's adapter reads each ref and calls each getter first.
const forVue = { plain: { base: "json", unwraps: ["Ref", "function"] } } as const;
const inVueClient = {
  ...inClient,
  container: fromPackage("@tanstack/vue-query")("QueryClient", "QueryClient$*"),
  unless: [key.unless, ...inHook.unless],
};

export const tanstackQuery: CatalogEntry = {
  name: "tanstack-query",
  covers: "query keys, in the client and in every framework's hooks, but for `queryKeyHashFn`",
  packages: ["@tanstack/query-core"],
  tried: 5,
  policies: [
    { container: client, ...inClient, unless: [key.unless, fromHook] },
    { container: client, ...inClient, when: fromHook, unless: inHook.unless },
    {
      container: fromPackage("@tanstack/query-core")("QueryObserver"),
      ...key,
      parameter: "options.queryKey",
      unless: inHook.unless,
    },
    { container: ["react", "solid", "svelte"].map(hooksOf), ...inHook },
    { container: hooksOf("vue"), ...inHook, ...forVue },
    { ...inVueClient, parameter: "options.queryKey", ...forVue },
    // A key that is given on its own has its refs read, but no getter called.
    { ...inVueClient, parameter: "queryKey", plain: { base: "json", unwraps: "Ref" } },
  ],
};
