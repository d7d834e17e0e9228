import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, jsonBody, OTHER_CONTENT_TYPE, STREAMS } from "../profiles.js";

const response = {
  container: fromPackage("ofetch")("$Fetch"),
  parameter: "T",
  label: "ofetch",
  parsed: true,
  unless: [{ option: ["parseResponse", "onResponse"] }, { argument: "options.responseType", isNot: "json" }],
} as const;

const body = {
  container: response.container,
  parameter: "options.body",
  label: "ofetch",
  plain: jsonBody(...BYTES, ...STREAMS, "Blob", "FormData", "URLSearchParams"),
  receiver: "untyped",
  unless: [{ option: "onRequest" }, OTHER_CONTENT_TYPE],
} as const;

export const ofetch: CatalogEntry = {
  name: "ofetch",
  covers: "request bodies and the type claimed for a response, but for `parseResponse` and the hooks",
  packages: ["ofetch"],
  tried: 1,
  policies: [response, { ...response, member: "raw" }, body, { ...body, member: "raw" }],
};
