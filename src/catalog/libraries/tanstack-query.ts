import { type CatalogEntry, fromPackage } from "../entry.js";

const FRAMEWORKS = ["react", "vue", "solid", "svelte"].map((name) => fromPackage(`@tanstack/${name}-query`));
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
const key = {
  label: "hashing the query key",
  // Vue's adapter unwraps a ref first.
  plain: { base: "json", admits: ["Ref", "ComputedRef"] },
  receiver: "untyped",
  unless: { option: ["queryKeyHashFn", "defaultOptions.queries.queryKeyHashFn"] },
} as const;

export const tanstackQuery: CatalogEntry = {
  name: "tanstack-query",
  covers: "query keys, in the client and in every framework's hooks, but for `queryKeyHashFn`",
  packages: ["@tanstack/query-core"],
  tried: 5,
  policies: [
    {
      container: fromPackage("@tanstack/query-core")("QueryClient"),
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
      ],
      parameter: ["queryKey", "options.queryKey"],
      ...key,
    },
    {
      container: fromPackage("@tanstack/query-core")("QueryObserver"),
      parameter: "options.queryKey",
      ...key,
    },
    {
      container: FRAMEWORKS.map((own) => own(...HOOKS, "queryOptions", "infiniteQueryOptions")),
      parameter: ["options.queryKey", "0.queries[].queryKey"],
      ...key,
      unless: { names: "queryKeyHashFn" },
    },
  ],
};
