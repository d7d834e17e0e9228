import path from "node:path";
import type { LoadedProgram } from "../compiler/programs.js";
import { isAnyOrUnknown } from "../compiler/types.js";
import { ts } from "../compiler/typescript.js";
import { GENERATORS } from "./remedies.js";
import type { ProjectConfig } from "./tsconfig.js";

/** Prisma's client, for one, is installed with `any` for all its types until it is generated. */
function isPlaceholder(program: LoadedProgram, module: ts.StringLiteral): boolean {
  const name = GENERATORS.find(({ placeholder }) => placeholder?.module === module.text)?.placeholder?.name;
  if (name === undefined) return false;
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(module);
  const exported = symbol && checker.getExportsOfModule(symbol).find((each) => each.getName() === name);
  return !exported || isAnyOrUnknown(checker.getTypeOfSymbol(exported));
}

/** The modules that a file takes names from, and that have no types, once for each import. */
export function untypedImportsIn(program: LoadedProgram, file: ts.SourceFile): string[] {
  return program
    .importsIn(file)
    .filter(({ module, isResolved }) => !isResolved || isPlaceholder(program, module))
    .map(({ module }) => module.text);
}

/** The entries of a project's `types` that are not installed. */
export function missingTypePackagesOf({ parsed, path: configPath }: ProjectConfig): string[] {
  const { options = {} } = parsed ?? {};
  const importer = path.join(path.dirname(configPath), "__inferred type names__.ts");
  return (options.types ?? []).filter(
    (name) =>
      name !== "*" &&
      !ts.resolveTypeReferenceDirective(name, importer, options, ts.sys).resolvedTypeReferenceDirective,
  );
}
