import { ts } from "../../../compiler.js";
import { followLiterals, property, typesAt } from "../../../program/paths.js";
import { functionBehind } from "../../../program/symbols.js";
import { awaited } from "../../../program/types.js";
import { returnedBy } from "../../../syntax/functions.js";
import { declarationsIn, instantiationsIn, writtenArgumentsOf } from "../../../syntax/type-outline.js";
import { contains } from "../../../syntax/walk.js";
import type { Hooks } from "../../model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const LOADERS = ["getServerSideProps", "getStaticProps"];
const TYPES = ["GetServerSideProps", "GetStaticProps", "GetServerSidePropsResult", "GetStaticPropsResult"];

/** Props that no type argument spells out are judged where they are returned. */
const returnedProps: Hooks["valuesIn"] = ({ checker }, file) => {
  if (!LOADERS.some((name) => file.text.includes(name))) return [];
  const annotations = TYPES.flatMap((name) => instantiationsIn(file).get(name) ?? []).filter(
    (each) => writtenArgumentsOf(each).length > 0,
  );
  return LOADERS.flatMap((name) => declarationsIn(file).get(name) ?? [])
    .filter((loader) => !annotations.some((annotation) => contains(loader, annotation)))
    .flatMap(
      (loader) => functionBehind(checker, ts.isVariableDeclaration(loader) ? loader.name : loader) ?? [],
    )
    .filter((fn) => fn.getSourceFile() === file)
    .flatMap(returnedBy)
    .flatMap((result) => followLiterals(result, [property("props")]))
    .flatMap(({ node, rest }) =>
      ts.isExpression(node)
        ? typesAt(checker, awaited(checker, checker.getTypeAtLocation(node)), rest).map((type) => ({
            node,
            type: awaited(checker, type),
          }))
        : [],
    );
};

export const next: CatalogEntry = {
  name: "next",
  covers: "the `props` of `getServerSideProps` and `getStaticProps`",
  packages: ["next"],
  policies: [
    {
      container: fromPackage("next")(...TYPES),
      label: "Next.js",
      parameter: "Props",
      plain: "json-only",
      annotations: true,
      valuesIn: returnedProps,
    },
  ],
};
