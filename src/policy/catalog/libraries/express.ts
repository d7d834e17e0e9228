import { type CatalogEntry, fromPackage } from "../entry.js";

export const express: CatalogEntry = {
  name: "express",
  covers: "`res.json`, `res.jsonp` and `res.send`, unless the application sets `json replacer`",
  packages: ["express-serve-static-core"],
  policies: [
    {
      container: fromPackage("express-serve-static-core")("Response"),
      member: ["json", "jsonp", "send"],
      label: "Express",
      parameter: "body",
      plain: "json",
      receiver: "untyped",
      unless: { calls: "set", with: "json replacer" },
      hints: ["res"],
    },
  ],
};
