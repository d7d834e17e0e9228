import { memoize } from "../../collections.js";
import { fixedFilesOf, installedPackageOf, isFromPackage, projectFilesWith } from "../../compiler/origin.js";
import { property } from "../../compiler/paths.js";
import { declarationsOf } from "../../compiler/symbols.js";
import { argumentsOf, calleeOf, type Invocation, invocationsOf } from "../../compiler/syntax/invocations.js";
import type { Checker, Program } from "../../compiler/typescript.js";
import { filledAlong } from "../../constraints/slots.js";
import type { Hooks } from "../../policy/model.js";
import type { CatalogEntry } from "../entry.js";

/** `findUnique`, `update` and `delete` throw if no unique condition is left. */
const METHODS = ["findFirst", "findFirstOrThrow", "updateMany", "updateManyAndReturn", "deleteMany"];

const SKIP = " skip = runtime.skip";

/** Only a client that is generated with `strictUndefinedChecks` exports `Prisma.skip`. */
const rejectsUndefined = memoize(
  (program: Program) =>
    projectFilesWith(program, SKIP).length > 0 ||
    fixedFilesOf(program).some(
      (file) => /prisma/.test(installedPackageOf(file) ?? "") && file.text.includes(SKIP),
    ),
);

/** A client is generated into any folder, and an extended one declares no methods. But all give a `PrismaPromise`. */
function isQuery(checker: Checker, call: Invocation): boolean {
  const declarations = declarationsOf(checker, calleeOf(call));
  if (declarations.some((each) => ["@prisma/client", ".prisma"].some((name) => isFromPackage(each, name))))
    return true;
  return checker
    .getTypeAtLocation(call)
    .getProperties()
    .some((member) => {
      const tag = member.getName().includes("toStringTag") ? checker.getTypeOfSymbol(member) : undefined;
      return tag?.isStringLiteral() && tag.value === "PrismaPromise";
    });
}

const filters: Hooks["valuesIn"] = ({ program, checker, graph }, file) =>
  invocationsOf(file, ...METHODS).flatMap((call) => {
    const [options] = argumentsOf(call);
    return options && !rejectsUndefined(program) && isQuery(checker, call)
      ? filledAlong(graph, options, [property("where")])
      : [];
  });

export const prismaFilter: CatalogEntry = {
  name: "prisma-filter",
  covers:
    "`undefined` that leaves `findFirst`, `updateMany` or `deleteMany` with no condition, but for `strictUndefinedChecks`",
  packages: ["@prisma/client"],
  copiedTo: /\/runtime\/(client|library)\.d\.ts$/,
  tried: 7,
  policies: [
    {
      container: [],
      label: "Prisma",
      filter: { kept: ["OR", "none", "isNot"], modifiers: "mode" },
      valuesIn: filters,
    },
  ],
};
