import type ts from "typescript";
import { memoize } from "../../../collections.js";
import { projectFilesOf } from "../../../program/origin.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const setsReplacer = memoize((program: ts.Program): boolean =>
  projectFilesOf(program).some(({ text }) => /\.set\(\s*["'`]json replacer["'`]/.test(text)),
);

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
      adjust: ({ program }) => ({ exempt: setsReplacer(program) }),
    },
  ],
};
