import { memoize } from "../collections.js";
import type { ts } from "../compiler.js";
import { hasLibraryValues } from "../policy/catalog/types.js";
import { tagsIn } from "../policy/tags/scan.js";
import { IS_FILTERING } from "../switches.js";
import type { Analysis } from "./analysis.js";

/** A filter: whether any type of the program has the `value` trait. */
export const hasValueTypes = memoize(({ program, configuration }: Analysis): boolean => {
  const isTagged = (file: ts.SourceFile): boolean => tagsIn(file).some(({ name }) => name === "trait");
  return (
    !IS_FILTERING ||
    configuration.types.some(({ value }) => value) ||
    hasLibraryValues(program) ||
    program.getSourceFiles().some(isTagged)
  );
});
