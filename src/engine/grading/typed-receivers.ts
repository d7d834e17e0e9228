import { memoize, remember } from "../../collections.js";
import { mentionsOf } from "../../compiler/mentions.js";
import { projectFilesWith } from "../../compiler/origin.js";
import { namesIn } from "../../compiler/specifier.js";
import { importsIn, isModuleOf } from "../../compiler/syntax/modules.js";
import { descendants } from "../../compiler/syntax/walk.js";
import { type Program, ts } from "../../compiler/typescript.js";
import type { Policy, Requirement } from "../../policy/model.js";

function namesImportedFrom(program: Program, packages: readonly string[]): string[] {
  return packages
    .flatMap((name) => projectFilesWith(program, name))
    .flatMap(importsIn)
    .filter((module) => packages.some((name) => isModuleOf(module, name)))
    .flatMap(({ parent }) =>
      descendants(parent, (node) => ts.isImportSpecifier(node) || ts.isImportClause(node)).flatMap(
        ({ name }) => name?.text ?? [],
      ),
    );
}

const typedPolicies = memoize<Program, Map<Policy, boolean>>(() => new Map());

/** The receiver of a method counts on a type only where the project gives the library one, as in `Server<Events>`. */
export function isNeverTyped(program: Program, { policy, inherited }: Requirement): boolean {
  const isGivenTypes = (name: string): boolean =>
    mentionsOf(program, name).some((node) => "typeArguments" in node && node.typeArguments);
  const isTyped = (): boolean =>
    policy.slots.length === 0 ||
    policy.targets.some(
      ({ container, member }) => member === undefined || [...namesIn(container), member].some(isGivenTypes),
    ) ||
    namesImportedFrom(program, policy.packages ?? []).some(isGivenTypes);
  return (
    !inherited &&
    policy.packages !== undefined &&
    policy.settings.receiver === "typed" &&
    !remember(typedPolicies(program), policy, isTyped)
  );
}
