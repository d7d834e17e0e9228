import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const own = fromPackage("got");
const response = {
  label: "got",
  parsed: true,
  unless: { option: ["parseJson", "hooks.afterResponse"] },
} as const;

const body = { label: "got", parameter: "options.json", ...SENT, unless: { option: "stringifyJson" } };

export const got: CatalogEntry = {
  name: "got",
  covers: "a `json` body and the type claimed for a JSON response, but for `stringifyJson` and `parseJson`",
  packages: ["got"],
  tried: 16,
  policies: [
    {
      container: own("CancelableRequest", "RequestPromiseShape"),
      member: "json",
      parameter: "ReturnType",
      ...response,
    },
    { container: own("GotRequestFunction", "Got"), parameter: "T", ...response },
    { container: own("Got"), member: ["get", "post", "put", "patch", "delete"], parameter: "T", ...response },
    { container: own("GotRequestFunction", "Got"), ...body },
    { container: own("Got"), member: ["post", "put", "patch", "delete"], ...body },
  ],
};
