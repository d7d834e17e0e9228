import { isClassInstance } from "../compiler/ancestors.js";
import { type Path, property } from "../compiler/paths.js";
import { familyOf } from "../compiler/platform.js";
import { hasMemberNamed } from "../compiler/symbols.js";
import { isWrittenAsPrimitive } from "../compiler/syntax/literals.js";
import { isCallable, isGeneric, isOptional, isShapeless, primitiveOf } from "../compiler/types.js";
import { type Checker, ts } from "../compiler/typescript.js";
import { visitParts } from "./origins.js";
import { typesOfValue } from "./value.js";

/** The objects in a value that come out of what `makesProxy`, which gives the length of the path at which its proxy starts. */
export function proxiesIn(
  checker: Checker,
  value: ts.Expression,
  makesProxy: (node: ts.Expression) => { name: string; depth: number } | undefined,
): { within: Path; type: ts.Type; maker: string }[] {
  const found: ReturnType<typeof proxiesIn> = [];
  const isProxied = (type: ts.Type): boolean =>
    !primitiveOf(type) &&
    !isShapeless(checker, type) &&
    !isGeneric(type) &&
    !isCallable(type) &&
    !hasMemberNamed(type, "[RawSymbol]") &&
    (familyOf(checker, type) ?? "array") === "array" &&
    !isClassInstance(checker, type);
  visitParts(checker, value, (part) => {
    const { node, path, within, replaced } = part;
    const maker = makesProxy(node);
    if (!maker) return !isWrittenAsPrimitive(node);

    // A spread copies only the outermost object.
    const members =
      replaced &&
      typesOfValue(checker, part)
        .flatMap((type) => type.getProperties())
        .filter((each) => !isOptional(each) && !replaced.includes(each.getName()));
    for (const steps of path.length < maker.depth
      ? []
      : (members?.map((each) => [property(each.getName())]) ?? [[]])) {
      const type = typesOfValue(checker, { node, path: [...path, ...steps] }).find(isProxied);
      if (type) found.push({ within: [...within, ...steps], type, maker: maker.name });
    }
    return false;
  });
  return found;
}
