import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const body = {
  container: fromPackage("ky")("KyInstance"),
  parameter: "options.json",
  label: "ky",
  ...SENT,
  unless: { option: "stringifyJson" },
};

export const ky: CatalogEntry = {
  name: "ky",
  covers: "a `json` body and the type claimed for `json()`, but for `stringifyJson` and `parseJson`",
  packages: ["ky"],
  tried: 2,
  policies: [
    {
      container: fromPackage("ky")("ResponsePromise", "KyResponse"),
      member: "json",
      parameter: ["J", "JsonType"],
      label: "ky",
      parsed: true,
      unless: { option: "parseJson" },
    },
    body,
    { ...body, member: ["post", "put", "patch", "delete"] },
  ],
};
