import { type CatalogEntry, fromPackage } from "../entry.js";

const response = {
  container: fromPackage("ofetch")("$Fetch"),
  parameter: "T",
  label: "ofetch",
  parsed: true,
  unless: [{ option: ["parseResponse", "onResponse"] }, { argument: "options.responseType", isNot: "json" }],
} as const;

export const ofetch: CatalogEntry = {
  name: "ofetch",
  covers: "the type claimed for a response, but for `parseResponse` and `onResponse`",
  packages: ["ofetch"],
  policies: [response, { ...response, member: "raw" }],
};
