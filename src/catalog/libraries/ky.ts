import { type CatalogEntry, fromPackage } from "../entry.js";

export const ky: CatalogEntry = {
  name: "ky",
  covers: "the type claimed for `json`, but for `parseJson`",
  packages: ["ky"],
  policies: [
    {
      container: fromPackage("ky")("ResponsePromise", "KyResponse"),
      member: "json",
      parameter: "J",
      label: "ky",
      parsed: true,
      unless: { option: "parseJson" },
    },
  ],
};
