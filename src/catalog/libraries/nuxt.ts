import { memoize } from "../../collections.js";
import { propertyIn, uncast } from "../../compiler/syntax/expressions.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { ts } from "../../compiler/typescript.js";
import { type CatalogEntry, type CatalogPolicy, fromPackage } from "../entry.js";
import { filesAbove } from "../frameworks/configs.js";
import { devalue } from "../profiles.js";

/** The `ssr` of the config itself. That of a route or of a module lies deeper. */
function turnsSsrOff(config: ts.SourceFile): boolean {
  const exported = config.statements
    .filter(ts.isExportAssignment)
    .map(({ expression }) => uncast(expression));
  const isWhole = (literal: ts.ObjectLiteralExpression): boolean =>
    exported.includes(literal) ||
    (ts.isCallExpression(literal.parent) && literal.parent.expression.getText() === "defineNuxtConfig");
  return descendants(config, ts.isObjectLiteralExpression)
    .filter(isWhole)
    .some((literal) => propertyIn(literal, "ssr")?.kind === ts.SyntaxKind.FalseKeyword);
}

/** Without a server there is no payload. */
const hasNoServer = memoize((file: ts.SourceFile): boolean =>
  filesAbove(
    file,
    ["ts", "js", "mjs", "mts"].map((extension) => `nuxt.config.${extension}`),
  ).some(turnsSsrOff),
);

const own = fromPackage("nuxt");
const inBrowser = { file: "*.client.*" };
const payload: CatalogPolicy = {
  label: "Nuxt's payload",
  plain: { ...devalue("NuxtError"), unwraps: "Ref" },
  encoders: { calls: "definePayloadReducer", from: "nuxt" },
  adjust: ({ node }) => ({ exempt: hasNoServer(node.getSourceFile()) }),
};

export const nuxt: CatalogEntry = {
  name: "nuxt",
  covers:
    "the first value of `useState` and the result of `useAsyncData`, but for the classes of a payload reducer and code that runs only in the browser",
  packages: ["nuxt"],
  tried: 4,
  policies: [
    { ...payload, container: own("useState"), parameter: "init()", initial: true, unless: inBrowser },
    {
      ...payload,
      container: own("useAsyncData", "useLazyAsyncData", "UseAsyncData"),
      parameter: "handler()",
      unless: [inBrowser, { option: ["server", "immediate", "transform", "pick"], anyValue: true }],
    },
  ],
};
