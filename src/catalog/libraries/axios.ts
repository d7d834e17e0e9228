import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, CONTENT_TYPE, jsonBody, STREAMS } from "../profiles.js";

const own = fromPackage("axios");
const client = { label: "axios" };
// Any other content type still goes through `JSON.stringify`.
const FORMS = ["*application/x-www-form-urlencoded*", "*multipart/form-data*"];
const body = {
  ...client,
  plain: jsonBody(...BYTES, ...STREAMS, "Blob", "FileList", "FormData", "HTMLFormElement", "URLSearchParams"),
  receiver: "untyped",
  unless: [
    { option: "transformRequest", anyValue: true },
    {
      option: ["", "common.", "post.", "put.", "patch."].flatMap((of) =>
        CONTENT_TYPE.map((name) => `headers.${of}${name}`),
      ),
      is: FORMS,
    },
    { calls: CONTENT_TYPE, is: FORMS },
    { calls: "defaults.transformRequest" },
    { calls: "interceptors.request.use", touching: "data" },
  ],
} as const;
const response = {
  ...client,
  parameter: "T",
  parsed: true,
  unless: [
    { option: "transformResponse", anyValue: true },
    { option: "parseReviver" },
    { argument: "config.responseType", isNot: "json" },
    { calls: ["interceptors.response.use", "defaults.transformResponse", "defaults.parseReviver"] },
  ],
} as const;
const callable = own("AxiosInstance", "AxiosStatic");

export const axios: CatalogEntry = {
  name: "axios",
  covers: "request bodies, and the type claimed for a response, but for transforms and interceptors",
  packages: ["axios"],
  tried: 1,
  policies: [
    { container: own("Axios"), member: ["post", "put", "patch", "query"], parameter: "data", ...body },
    { container: own("Axios"), member: ["request", "delete"], parameter: "config.data", ...body },
    { container: callable, parameter: "config.data", ...body },
    {
      container: own("Axios"),
      member: [
        "request",
        "get",
        "delete",
        "post",
        "put",
        "patch",
        "query",
        "postForm",
        "putForm",
        "patchForm",
      ],
      ...response,
    },
    { container: callable, ...response },
  ],
};
