import { memoize } from "../../collections.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { invocationsOf } from "../../compiler/syntax/invocations.js";
import { hasDescendant } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { filesAbove } from "../frameworks/configs.js";
import { BYTES } from "../profiles.js";

const own = fromPackage("@react-navigation/core");

/** The start of the library's warning, which an application that restores no state gives to `LogBox.ignoreLogs`. */
const WARNING = "Non-serializable values";

const ignoresWarning = (file: ts.SourceFile): boolean =>
  file.text.includes(WARNING) &&
  invocationsOf(file, "ignoreLogs", "ignoreWarnings").length > 0 &&
  hasDescendant(file, (node) => ts.isLiteralExpression(node) && node.text.includes(WARNING));

const isIgnoredByEntryPoint = memoize((file: ts.SourceFile) =>
  filesAbove(file, ["index.js"]).some(ignoresWarning),
);

const adjust: Adjust = ({ program, node }) => ({
  exempt:
    projectFilesWith(program, WARNING).some(ignoresWarning) || isIgnoredByEntryPoint(node.getSourceFile()),
});

const params = {
  label: "React Navigation",
  adjust,
  // Its check takes any object that calls itself `[object Object]`.
  plain: {
    base: "any",
    rejects: {
      notPlain: [
        "function",
        "bigint",
        "symbol",
        "Date",
        "Map",
        "Set",
        "RegExp",
        "Error",
        "Promise",
        "WeakMap",
        "WeakSet",
        ...BYTES,
      ],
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
      member: ["navigate", "preload"],
      parameter: ["args", "options.params"],
      ...params,
    },
    {
      container: own("NavigationHelpersRoute"),
      member: ["setParams", "replaceParams"],
      parameter: "params",
      ...params,
    },
    {
      container: fromPackage("@react-navigation/routers")("StackActionHelpers"),
      member: ["push", "replace", "popTo"],
      parameter: "args",
      ...params,
    },
  ],
};
