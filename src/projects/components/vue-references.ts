// How the code that is generated for a Vue template refers to the script's bindings.

import type { Span } from "../../compiler/mapping.js";
import { ts } from "../../compiler/typescript.js";
import type { Component } from "./framework.js";
import { type MappedText, type Replacement, replacing } from "./mapped-text.js";
import { bindingsOf, isAssignable, namesIn } from "./scripts.js";

/** How the versions write a template's `name`: as a member of the instance, or as a ref that is unwrapped. */
const REFERENCE =
  /(__VLS_ctx\.|__VLS_unwrap\()([\p{ID_Continue}$]+)(?:(?<=\([^(]*), \{\} as [^\n]*?>\)\[0\]!?)?|(?<![.\p{ID_Continue}$])([\p{ID_Continue}$]+)\.value\b/gu;

export function referencesIn({ text, copies }: MappedText): (Span & { name: string; at: number })[] {
  const endingAt = new Map(copies.map((each) => [each.end, each]));
  const startingAt = new Map(copies.map((each) => [each.start, each]));
  return [...text.matchAll(REFERENCE)].flatMap(({ index, 0: whole, 1: prefix = "", 2: member, 3: ref }) => {
    const [name, at] = [member ?? ref ?? "", index + prefix.length];
    const copy = prefix ? startingAt.get(at) : endingAt.get(at + name.length);
    // A `.value` that is copied is the user's own.
    if (!copy || (ref && startingAt.has(at + name.length))) return [];
    const start = copy.source.start + at - copy.start;
    return { name, at, start: index, end: index + whole.length, source: { start, end: start + name.length } };
  });
}

/** What the syntax alone shows to be no ref. */
function isPlainValue(declaration: ts.Node): boolean {
  const value =
    ts.isVariableDeclaration(declaration) && !isAssignable(declaration)
      ? declaration.initializer
      : declaration;
  return (
    value !== undefined &&
    [ts.isFunctionLike, ts.isNamespaceImport, ts.isObjectLiteralExpression, ts.isArrayLiteralExpression].some(
      (test) => test(value),
    )
  );
}

/** Only a ref has to be unwrapped. Under its own name, a helper's call is found, and a value is followed to where it is made. */
export function directReferences(component: Component, mapped: MappedText): Replacement[] {
  const references = referencesIn(mapped);
  const isDirect = ({ name, end }: (typeof references)[number]): boolean => {
    const declaration = bindingsOf(component).get(name);
    const isCalledImport =
      mapped.text[end] === "(" && ts.findAncestor(declaration, ts.isImportDeclaration) !== undefined;
    return isCalledImport || (declaration !== undefined && isPlainValue(declaration));
  };
  const direct = new Set(references.filter(isDirect).map(({ name }) => name));
  return [
    ...references
      .filter(({ name }) => direct.has(name))
      .flatMap(({ name, at, start, end }) => [
        { start, end: at, text: "" },
        { start: at + name.length, end, text: "" },
      ]),
    ...withoutStandIns(mapped, direct),
  ];
}

/** Later versions of 3 declare each binding again for the template, as a stand-in with a `.value`, which would hide the script's. */
function withoutStandIns(mapped: MappedText, direct: ReadonlySet<string>): Replacement[] {
  const pattern = /(?<=^const \{)[^{}]*(?=\} = __VLS_dotValueBindings\(\))/gm;
  const names = namesIn(mapped.text.match(pattern)?.[0] ?? "");
  return [
    ...replacing(mapped, pattern, names.filter((name) => !direct.has(name)).join()),
    // The copy of a prop's code from which a component's type arguments are inferred has no mapping.
    ...names
      .filter((name) => direct.has(name))
      .flatMap((name) =>
        replacing(
          mapped,
          new RegExp(String.raw`(?<=(?<![.\p{ID_Continue}$])${name.replaceAll("$", "\\$")})\.value\b`, "gu"),
          "",
        ),
      ),
  ];
}
