import { isCallable } from "../../compiler/types.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("@react-navigation/core");

/** A callback works until the state is restored, which most applications never do. */
const adjust: Adjust = () => ({
  reasonFor: ({ type }) => (isCallable(type) ? "dropped-function" : undefined),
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
  covers: "a screen's params, which it warns of and cannot restore",
  packages: ["@react-navigation/core"],
  tried: 7,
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
