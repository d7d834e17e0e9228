import type { Path } from "../compiler/paths.js";

// What reading a member or calling a method does to a value that is followed.

/** The members by which clients wrap a body. */
const ENVELOPES = /^(_?data|body)$/;
export const TAKES_ELEMENTS =
  /^(map|flatMap|forEach|filter|find|findLast|findIndex|some|every|sort|toSorted|reduce)$/;
export const KEEPS_VALUE =
  /^(filter|slice|sort|toSorted|reverse|toReversed|concat|catch|finally|pipe|toPromise|json)$/;
export const GIVES_ELEMENT = /^(find|findLast|at|pop|shift)$/;
export const KEEPS_ARGUMENT = /^(firstValueFrom|lastValueFrom|resolve|freeze)$/;
export const MAY_REBUILD = /reviv|hydrat|deserial|convert|transform|normali|^setPrototypeOf$|^from|^plainTo/i;

/** What is left of a path after reading a member; nothing if that leads elsewhere. A computed one may be any. */
export function pathAfter(path: Path, name: string | undefined): Path | undefined {
  const [step, ...rest] = path;
  if (
    step &&
    (name === undefined ||
      (step.kind === "property" ? step.name === name : step.kind === "entry" || /^\d+$/.test(name)))
  )
    return rest;
  return ENVELOPES.test(name ?? "") ? path : undefined;
}
