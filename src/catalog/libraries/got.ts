import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("got");
const response = {
  label: "got",
  parsed: true,
  unless: { option: ["parseJson", "hooks.afterResponse"] },
} as const;

export const got: CatalogEntry = {
  name: "got",
  covers: "the type claimed for a JSON response, but for `parseJson`",
  packages: ["got"],
  policies: [
    {
      container: own("CancelableRequest", "RequestPromise"),
      member: "json",
      parameter: "ReturnType",
      ...response,
    },
    { container: own("GotRequestFunction", "Got"), parameter: "T", ...response },
    { container: own("Got"), member: ["get", "post", "put", "patch", "delete"], parameter: "T", ...response },
  ],
};
