import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody, STREAMS } from "../profiles.js";

export const koa: CatalogEntry = {
  name: "koa",
  covers: "what is assigned to `ctx.body` or `ctx.response.body`",
  packages: ["koa"],
  tried: 3,
  policies: [
    {
      container: fromPackage("koa")("ContextDelegatedResponse", "ParameterizedContext"),
      member: "body",
      label: "Koa",
      plain: jsonBody("Buffer", ...STREAMS, "Blob", "Response"),
      receiver: "untyped",
    },
  ],
};
