import { type CatalogEntry, fromPackage } from "../entry.js";

export const swr: CatalogEntry = {
  name: "swr",
  covers: "the type claimed for what an untyped fetcher gives",
  packages: ["swr"],
  tried: 2,
  policies: [
    {
      container: fromPackage("swr")("useSWR", "useSWRImmutable", "useSWRInfinite", "useSWRMutation"),
      parameter: "Data",
      label: "the fetcher",
      parsed: true,
      when: { untyped: "fetcher" },
      unless: { option: "use" },
    },
  ],
};
