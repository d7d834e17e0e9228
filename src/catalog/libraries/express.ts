import { builtinNamesOf } from "../../compiler/platform.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const response = {
  container: fromPackage("express-serve-static-core")("Response"),
  label: "Express",
  parameter: "body",
  unless: { calls: "set", with: "json replacer" },
  ...SENT,
};

export const express: CatalogEntry = {
  name: "express",
  covers: "`res.json`, `res.jsonp` and `res.send`, unless the application sets `json replacer`",
  packages: ["express-serve-static-core"],
  tried: 5,
  policies: [
    { ...response, member: ["json", "jsonp"] },
    {
      ...response,
      member: "send",
      plain: {
        base: "json",
        whole: { admits: ["Buffer", ...builtinNamesOf("typedArray")], rejects: { dropped: "DataView" } },
      },
    },
  ],
};
