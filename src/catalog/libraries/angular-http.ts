import { type CatalogEntry, fromPackage } from "../entry.js";

export const angularHttp: CatalogEntry = {
  name: "angular-http",
  covers: "the type claimed for a response of `HttpClient`, unless the project has interceptors",
  packages: ["@angular/common"],
  policies: [
    {
      container: fromPackage("@angular/common")("HttpClient"),
      member: ["request", "get", "delete", "post", "put", "patch", "jsonp"],
      parameter: ["T", "R"],
      label: "`HttpClient`",
      parsed: true,
      unless: { names: ["withInterceptors", "HTTP_INTERCEPTORS"] },
    },
  ],
};
