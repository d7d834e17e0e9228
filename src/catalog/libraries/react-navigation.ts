import fs from "node:fs";
import path from "node:path";
import type { Adjust } from "../../constraints/plain/index.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { memoize } from "../../collections.js";
import { foldersUpFrom, projectFilesWith } from "../../compiler/origin.js";
import type { ts } from "../../compiler/typescript.js";

const own = fromPackage("@react-navigation/core");

/** The start of the library's warning, which an application that restores no state gives to `LogBox.ignoreLogs`. */
const WARNING = "Non-serializable values";

/** React Native's entry point is JavaScript, and so seldom a part of the program. */
const isIgnoredByEntryPoint = memoize((file: ts.SourceFile): boolean =>
  foldersUpFrom(path.dirname(file.fileName))
    .map((folder) => path.join(folder, "index.js"))
    .some((entry) => fs.existsSync(entry) && fs.readFileSync(entry, "utf8").includes(WARNING)),
);

const adjust: Adjust = ({ program, node }) => ({
  exempt: projectFilesWith(program, WARNING).length > 0 || isIgnoredByEntryPoint(node.getSourceFile()),
});

const params = {
  label: "React Navigation",
  adjust,
  // Its check takes any object that calls itself `[object Object]`.
  plain: {
    base: "any",
    rejects: {
      notPlain: ["function", "bigint", "symbol", "Date", "Map", "Set", "RegExp", "Error", "Promise"],
    },
  },
} as const;

export const reactNavigation: CatalogEntry = {
  name: "react-navigation",
  covers:
    "a screen's params, which it cannot restore, under `strict` and unless the project ignores its warning",
  packages: ["@react-navigation/core"],
  tried: 7,
  onlyWarns: true,
  policies: [
    {
      container: own("NavigationHelpersCommon"),
      member: "navigate",
      parameter: ["args", "options.params"],
      ...params,
    },
    { container: own("NavigationHelpersRoute"), member: "setParams", parameter: "params", ...params },
    {
      container: fromPackage("@react-navigation/routers")("StackActionHelpers"),
      member: ["push", "replace"],
      parameter: "args",
      ...params,
    },
  ],
};
