// Conditions on how a member is declared and treated.

import { isFromPlatform, isProjectFile } from "../../../compiler/origin.js";
import { familyOf } from "../../../compiler/platform.js";
import { hasMemberNamed } from "../../../compiler/symbols.js";
import { isDecorated } from "../../../compiler/syntax/declarations.js";
import { rootOf } from "../../../compiler/syntax/expressions.js";
import { bindingOf, isWritten } from "../../../compiler/syntax/scopes.js";
import { hasDescendant } from "../../../compiler/syntax/walk.js";
import { isCallable, primitiveOf } from "../../../compiler/types.js";
import { type Checker, ts } from "../../../compiler/typescript.js";
import { referencesOf } from "../../../flow/definitions.js";
import { isFilledWithBrackets } from "../../../flow/questions/contents.js";
import { isDeletedSomewhere, membersAlong } from "../../../flow/questions/deletions.js";
import { writtenPartsOf } from "../../../flow/questions/values.js";
import { claimedPartsOf } from "../receivers.js";
import { faultyPartOf, type Suspect } from "../suspect.js";
import { failingUseIn, usesAt } from "../uses.js";
import type { Condition } from "./condition.js";

function passesDecorator({ checker, site, fault }: Suspect): boolean {
  const mayBeAccessor = (declaration: ts.Node): boolean =>
    ts.isPropertyDeclaration(declaration) && !declaration.initializer && isDecorated(declaration);
  return membersAlong(checker, site.type, fault.path).some((member) =>
    member.getDeclarations()?.some(mayBeAccessor),
  );
}

const isDeleted = (suspect: Suspect): boolean =>
  suspect.fault.optionality !== undefined &&
  membersAlong(suspect.checker, suspect.site.type, suspect.fault.path).some((member) =>
    isDeletedSomewhere(suspect, member),
  );

/** A constructor that assigns `this.message`, as that of Nest's `HttpException` does, makes it enumerable. */
function isErrorOfLibrary({ fault: { messageId, type } }: Suspect): boolean {
  const declarations = messageId === "errorEmptied" ? (type.getSymbol()?.getDeclarations() ?? []) : [];
  return declarations.some(
    (each) => ts.isClassDeclaration(each) && !isProjectFile(each.getSourceFile()) && !isFromPlatform(each),
  );
}

function isPickedByKey({ site: { origin } }: Suspect): boolean {
  const root = origin && rootOf(ts.isSpreadElement(origin.value) ? origin.value.expression : origin.value);
  const written = root && ts.findAncestor(bindingOf(root), ts.isParameter)?.type;
  const picks = (each: ts.Node): boolean =>
    ts.isIndexedAccessTypeNode(each) &&
    !ts.isLiteralTypeNode(each.indexType) &&
    each.indexType.kind !== ts.SyntaxKind.NumberKeyword;
  return written !== undefined && hasDescendant(written, picks);
}

/** A function, or an object of the platform that stands for a resource. `FormData` and `Headers` hold data, and can be iterated. */
function isResource(checker: Checker, type: ts.Type): boolean {
  const family = familyOf(checker, type);
  const isIterable = hasMemberNamed(type, "[iterator]");
  return isCallable(type) || family === "transferable" || (family === "opaque" && !isIterable);
}

/** Whether the way to a claimed member leads through an object that JSON never held, since it is optional or its class gives it. */
function isGivenElsewhere({ checker, site, fault }: Suspect): boolean {
  const isGivenByClass = (field: ts.Node): boolean =>
    ts.isPropertyDeclaration(field) &&
    (field.initializer !== undefined || referencesOf(field).some(isWritten));
  const isGiven = (member: ts.Symbol): boolean => member.getDeclarations()?.some(isGivenByClass) ?? false;
  const holdsInstance = (member: ts.Symbol): boolean =>
    ((checker.getTypeOfSymbol(member).getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
  const isData = primitiveOf(fault.type) ?? /^(date|map|set)$/.test(familyOf(checker, fault.type) ?? "");
  return (
    (!isData && fault.member !== undefined && (fault.optionality !== undefined || isGiven(fault.member))) ||
    membersAlong(checker, site.type, fault.path.slice(0, -1)).some(
      (each) => holdsInstance(each) && isGiven(each),
    )
  );
}

export const OF_MEMBERS: readonly Condition[] = [
  {
    name: "decorated-field",
    keys: ["plain"],
    question: "path",
    text: "a decorator may make a field with no initialiser an accessor, which no copy takes",
    example: `declare const Relation: () => (target: unknown, key: unknown) => void;
      class Book { @Relation() shelf!: Promise<string> }
      JSON.stringify(new Book());`,
    applies: passesDecorator,
  },
  {
    name: "left-out",
    keys: ["plain", "parsed"],
    question: "path",
    reason: "possible",
    text: "the project deletes the member somewhere",
    example: `class Wallet { cache?: Map<string, number>; strip() { delete this.cache; } }
      export const save = (wallet: Wallet) => JSON.stringify(wallet);`,
    applies: isDeleted,
  },
  {
    name: "library-error",
    keys: ["plain"],
    question: "path",
    reason: "possible",
    text: "the constructor of a library's error cannot be seen, and may make `message` an ordinary member",
    example: `import { HttpError } from "kit";
      JSON.stringify(new HttpError());`,
    applies: isErrorOfLibrary,
  },
  {
    name: "picked-by-key",
    keys: ["plain"],
    question: "source",
    reason: "possible",
    text: "the type is that of a whole table, of which each call picks one entry",
    example: `interface Messages { title: string; seen: { ids: Set<string> } }
      export const send = (message: Messages[keyof Messages]) => JSON.stringify(message);`,
    applies: (suspect) => suspect.fault.optionality !== undefined && isPickedByKey(suspect),
  },
  {
    name: "optional-resource",
    keys: ["plain"],
    question: "harm",
    reason: "possible",
    text: "the part is optional, and a stream, a socket or a function has no contents for JSON to lose",
    example: `interface Session { user: string; socket?: WebSocket }
      export const save = (session: Session) => JSON.stringify(session);`,
    applies: ({ checker, fault }) =>
      fault.optionality !== undefined &&
      ["emptied", "dropped"].includes(fault.messageId) &&
      isResource(checker, fault.type),
  },
  {
    name: "never-in-json",
    keys: ["parsed"],
    question: "harm",
    reason: "unused-claim",
    text: "it is an object or a function that other code supplies, so its uses elsewhere are not of parsed data",
    example: `interface Options { log?: { write(): void } }
      export const use = (options: Options) => options.log?.write(), read = (): Options => JSON.parse("");`,
    applies: (suspect) =>
      isGivenElsewhere(suspect) &&
      // The file that parses it may know better.
      !claimedPartsOf(suspect).some(
        (part) =>
          failingUseIn(suspect, usesAt(suspect, part))?.node.getSourceFile() === part.node.getSourceFile(),
      ),
  },
  {
    name: "used-as-record",
    keys: ["plain"],
    question: "harm",
    text: "the `Map` is filled with brackets, so its properties are what the code means",
    example: `const totals = new Map<string, number>(); (totals as any).a = 1; (totals as any)["b"] = 2;
      JSON.stringify(totals);`,
    applies: (suspect) => {
      const { checker, graph, fault } = suspect;
      const part =
        fault.messageId === "emptied" && familyOf(checker, fault.type) === "map"
          ? faultyPartOf(suspect)
          : undefined;
      return (part ? writtenPartsOf(graph, part.node, part.path) : []).some(
        ({ node, rest }) => rest.length === 0 && ts.isExpression(node) && isFilledWithBrackets(graph, node),
      );
    },
  },
];
