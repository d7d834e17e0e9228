import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody } from "../profiles.js";

const own = fromPackage("@angular/common");
const unless = { interceptors: ["withInterceptors", "HTTP_INTERCEPTORS"] };
const client = { container: own("HttpClient"), label: "`HttpClient`", unless };

export const angularHttp: CatalogEntry = {
  name: "angular-http",
  covers:
    "request bodies, and the type claimed for a response of `HttpClient` or `httpResource`, unless an interceptor may change them",
  packages: ["@angular/common"],
  tried: 22,
  policies: [
    {
      ...client,
      member: ["request", "get", "delete", "post", "put", "patch", "jsonp"],
      parameter: ["T", "R"],
      parsed: true,
    },
    {
      ...client,
      member: ["request", "delete", "post", "put", "patch"],
      parameter: ["body", "options.body"],
      plain: jsonBody("ArrayBuffer", "Blob", "FormData", "URLSearchParams", "HttpParams"),
      receiver: "untyped",
    },
    {
      container: own("httpResource"),
      parameter: "TResult",
      parsed: true,
      unless: [unless, { argument: "options.parse" }],
    },
  ],
};
