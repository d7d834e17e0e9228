import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const own = fromPackage("hono");

export const hono: CatalogEntry = {
  name: "hono",
  covers: "`c.json`, and the type claimed for `c.req.json`",
  packages: ["hono"],
  tried: 4,
  policies: [
    { container: own("Context"), member: "json", parameter: "object", label: "Hono", ...SENT },
    { container: own("HonoRequest"), member: "json", parameter: "T", label: "Hono", parsed: true },
  ],
};
