import { type OneOrMore, toList } from "../collections.js";
import { namesIn, type Specifier, withName } from "../compiler/specifier.js";
import { isRegExp } from "../constraints/member-names.js";
import { MAX_PATTERN_LENGTH, PatternError } from "../constraints/patterns/parse.js";
import { code } from "../wording.js";

/** A container, or one member of it. */
export interface Target {
  container: Specifier;
  member?: string;
  /** Whether its wildcard stands for generic types alone, as in `*<*>`. */
  isGeneric?: boolean;
}

/** The name of an index signature as a `member`. */
export const INDEX_SIGNATURE = "[]";

const NAME_SYNTAX = /^[^\s<>()[\]{},|&]+$/;
/** A type parameter as its declaration writes it. */
const PARAMETER = /^((const|in|out)\s+)*(\*|[\p{Lu}_$][\p{ID_Continue}$]*)(\s+extends\s.*|\s*=.*)?$/su;

/** Splits at the separators that are outside all brackets. */
function splitOutside(text: string, separators: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text.replaceAll("=>", "  ")) {
    depth += "<([{".includes(character) ? 1 : ">)]}".includes(character) ? -1 : 0;
    parts.push(
      ...(depth === 0 && separators.includes(character) ? [""] : [`${parts.pop() ?? ""}${character}`]),
    );
  }
  return parts.map((part) => part.trim());
}

function withoutParameters(part: string): string {
  const [, name = "", typeParameters] = /^([^<(]*?)\s*(?:<(.*?)>)?\s*(?:\(.*\))?$/s.exec(part) ?? [];
  const filled = typeParameters && splitOutside(typeParameters, ",").find((each) => !PARAMETER.test(each));
  if (filled !== undefined && filled !== "")
    throw new PatternError(
      `fills a type parameter with ${code(filled)}. Write ${JSON.stringify(name)}, or use "forbid" for one instantiation.`,
    );
  if (!NAME_SYNTAX.test(name))
    throw new PatternError('is no name. Write one such as "Box", "Bus.put" or "*Repository".');
  return name;
}

/** The dotted names in a `container` as people write it: `Box<T>`, `Bus#put()`, `Box, Crate`. */
export function parseContainers(text: string): string[] {
  if (text.length > MAX_PATTERN_LENGTH) throw new PatternError("is longer than 2,000 characters.");
  if (/^\w+$/.test(text) && text !== "prototype") return [text];
  return splitOutside(text, ",|").map((each) =>
    /^(\p{Lu}|\*)\[\]$/u.test(each)
      ? "Array"
      : splitOutside(
          each.replace(/^(new|class|interface|type|function)\s+/, "").replace(/(?<=[\w>])(#|::)/g, "."),
          ".",
        )
          .filter((part) => part !== "prototype")
          .map(withoutParameters)
          .join("."),
  );
}

function parseMembers(text: string): string[] {
  if (isRegExp(text)) return [text];
  if (/^\[[^.]*\]$/.test(text)) return [INDEX_SIGNATURE];
  return splitOutside(text, ",|").map((each) => each.replace(/(<.*>)?\(.*\)$|<.*>$/, ""));
}

/** `A.b` may be a declaration in a namespace or a member of a class, so it stands for both. */
export function targetsOf(containers: readonly Specifier[], member: OneOrMore<string> | undefined): Target[] {
  const members = toList(member).flatMap(parseMembers);
  return containers.flatMap((specifier) =>
    (typeof specifier === "object" && specifier.from === "directive"
      ? namesIn(specifier)
      : namesIn(specifier).flatMap(parseContainers)
    ).flatMap((name): Target[] => {
      const container = withName(specifier, name);
      if (members.length > 0) return members.map((each) => ({ container, member: each }));
      if (
        name.includes("*") &&
        namesIn(specifier).some((text) => text.replace(/\s/g, "").includes(`${name}<`))
      )
        return [{ container, isGeneric: true }];
      const dot = name.lastIndexOf(".");
      return dot < 0
        ? [{ container }]
        : [
            { container },
            { container: withName(specifier, name.slice(0, dot)), member: name.slice(dot + 1) },
          ];
    }),
  );
}

export function targetText({ container, member }: Target): string {
  return [...namesIn(container), ...toList(member)].join(".");
}
