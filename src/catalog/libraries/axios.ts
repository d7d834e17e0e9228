import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, jsonBody, STREAMS } from "../profiles.js";

const own = fromPackage("axios");
const client = { label: "axios" };
const body = {
  ...client,
  // A file among the fields means a multipart request.
  plain: { ...jsonBody(...BYTES, "FormData", "URLSearchParams"), admits: [...STREAMS, "Blob", "FileList"] },
  receiver: "untyped",
  unless: [{ option: "transformRequest" }, { calls: "defaults.transformRequest" }],
} as const;
const response = {
  ...client,
  parameter: "T",
  parsed: true,
  unless: [
    { option: ["transformResponse", "parseReviver"] },
    { argument: "config.responseType", isNot: "json" },
    { calls: ["interceptors.response.use", "defaults.transformResponse"] },
  ],
} as const;
const callable = own("AxiosInstance", "AxiosStatic");

export const axios: CatalogEntry = {
  name: "axios",
  covers: "request bodies, and the type claimed for a response, but for transforms and interceptors",
  packages: ["axios"],
  policies: [
    { container: own("Axios"), member: ["post", "put", "patch"], parameter: "data", ...body },
    { container: own("Axios"), member: ["request", "delete"], parameter: "config.data", ...body },
    { container: callable, parameter: "config.data", ...body },
    {
      container: own("Axios"),
      member: ["request", "get", "delete", "post", "put", "patch", "postForm", "putForm", "patchForm"],
      ...response,
    },
    { container: callable, ...response },
  ],
};
