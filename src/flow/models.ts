// What a function does with values, where its body cannot be seen. `docs/models.md` has the notation.

import { append, distinct, firstDefined, type OneOrMore, remember, toList } from "../collections.js";
import { isInstalled } from "../compiler/origin.js";
import { AWAITED, ELEMENT, type Path, property, type Step } from "../compiler/paths.js";
import type { Project } from "../compiler/project.js";
import { matchesSpecifier, namesIn, type Specifier, unqualified } from "../compiler/specifier.js";
import { holderOf, nameOf, ownerOf } from "../compiler/syntax/declarations.js";
import type { Program, ts } from "../compiler/typescript.js";
import { ENTRY, KEY } from "./paths.js";

export const EFFECTS = ["logs", "validates", "revives", "serializes", "changes", "asserts"] as const;
export type Effect = (typeof EFFECTS)[number];

export interface ModelSettings {
  /** The function or class, or with `member` the type that has the method. */
  container: OneOrMore<Specifier>;
  member?: OneOrMore<string>;
  /** Where values go, as in `"this[] > 0(0)"`. Without it, the function's body tells, or else nothing is known. */
  flows?: OneOrMore<string>;
  /** Whether each call gives a new object. */
  returnsNew?: boolean;
  /** What it does with its arguments, or for `"changes"` to its receiver. */
  effect?: Effect;
  /** The places that are frozen with all that they hold, as in `"return.data"`. */
  frozen?: OneOrMore<string>;
  /** For a function that makes a state which ignores the object that it already holds: where that is read, and where it is set. */
  state?: { read: OneOrMore<string>; write: OneOrMore<string> };
}

/** What only the catalog says, because the notation cannot. */
export interface CatalogModel extends ModelSettings {
  /** It holds only for a call with at most this many arguments. */
  maxArguments?: number;
  /** `Object.assign` copies each argument over the first, `pipe` sends its receiver through each, and `bind` keeps them for later. */
  combines?: "merge" | "pipe" | "bind";
  /** What it takes out: all of its receiver, the entry or the member that is named, or the elements from an index on. */
  removes?: "all" | "entry" | "rest";
  /** Whether each element of the result comes from the element of the first argument that has its index. */
  keepsIndexes?: boolean;
  /** Whether the first argument says which entry or element the flows mean, as in `map.get(key)`. */
  isKeyed?: boolean;
  /** Whether the first argument is an object, and the second names the member that the flows mean by `{}`, as in `Reflect.get`. */
  namesMember?: boolean;
  /** Whether the first argument is the index at which it starts to take elements, as in `list.slice(1)`. */
  takesRest?: boolean;
  /** Whether the first argument is a list of pairs, each with a key and its value. */
  takesPairs?: boolean;
  /** Whether a method of this name is taken to do the same and more, where the receiver is untyped or a library's. */
  isImitated?: boolean;
  /** With `state`: whether setting any state of a component shows the changes to all of them. */
  renders?: boolean;
  /** With `frozen`: who freezes, as in "Redux Toolkit freezes". */
  frozenBy?: string;
  /** With `frozen`: whether its last argument is given what the selectors before it pick out of that place. */
  combinesSelectors?: boolean;
  /** With `frozen`: a further package without which nothing is frozen. */
  needs?: string;
  /** With `frozen`: an option, or the value of one, with which nothing is. */
  exceptWith?: string;
  /** With `frozen`: whether the project's set-up leaves the part at a path as it is. */
  isUnfrozen?(graph: Project, path: Path): boolean;
}

const NAMED_ENDPOINTS = ["this", "return", "text", "outside", "input", "output"] as const;

/** One end of a flow. */
export interface Endpoint {
  of: (typeof NAMED_ENDPOINTS)[number] | number;
  /** Whether it means each argument from this one on. */
  isRest: boolean;
  /** For a function that lies at `at` in the argument: its result, or one of its parameters. */
  callback?: { at: Path; part: "result" | number };
  path: Path;
  /** Whether an array at the end of the path stands for its elements, as in `concat`. */
  flattens: boolean;
}

export interface ModelFlow {
  from: Endpoint;
  to: Endpoint;
  /** Whether what arrives is text that was made from the value. */
  isText?: boolean;
}

export interface Model extends Omit<CatalogModel, "flows"> {
  flows?: readonly ModelFlow[];
  isBuiltIn: boolean;
}

const STEPS: Partial<Record<string, Step>> = { "[]": ELEMENT, "{}": ENTRY, "<>": KEY, "!": AWAITED };
const PATH = String.raw`(?:\.[\w$]+|\[\]|\{\}|<>|!)*`;
const ENDPOINT = String.raw`(\d+|${NAMED_ENDPOINTS.join("|")})(\.\.\.)?(?:(${PATH})\((\d*)\))?(${PATH})(\*)?`;

export const FLOW_SYNTAX = new RegExp(`^${ENDPOINT} *> *${ENDPOINT}$`);

export const PLACE_SYNTAX = new RegExp(`^${ENDPOINT}$`);

function parsePath(text = ""): Path {
  return (text.match(/\.[\w$]+|!|../g) ?? []).map((step) => STEPS[step] ?? property(step.slice(1)));
}

function toEndpoint([of, rest, at, part, path, star]: (string | undefined)[]): Endpoint {
  return {
    of: NAMED_ENDPOINTS.find((each) => each === of) ?? Number(of),
    isRest: rest !== undefined,
    callback:
      part === undefined ? undefined : { at: parsePath(at), part: part === "" ? "result" : Number(part) },
    path: parsePath(path),
    flattens: star !== undefined,
  };
}

const endpoints = new Map<string, Endpoint>();

/** The places that a model's `frozen` or `state` names. */
export function endpointsOf(texts: OneOrMore<string> | undefined): Endpoint[] {
  return toList(texts).map((text) =>
    remember(endpoints, text, () => toEndpoint(PLACE_SYNTAX.exec(text)?.slice(1) ?? [])),
  );
}

export function toModel(settings: CatalogModel, isBuiltIn: boolean): Model {
  const parse = (text: string): ModelFlow => {
    const groups = FLOW_SYNTAX.exec(text)?.slice(1);
    if (!groups) throw new Error(`${JSON.stringify(text)} is no flow.`);
    const to = toEndpoint(groups.slice(groups.length / 2));
    return { from: toEndpoint(groups), to, isText: to.of === "text" };
  };
  return {
    ...settings,
    flows: settings.flows === undefined ? undefined : toList(settings.flows).map(parse),
    isBuiltIn,
  };
}

/** Models by the name of their function. An earlier one wins. */
export class Models {
  private readonly byName = new Map<string, Model[]>();

  constructor(private readonly all: readonly Model[]) {
    for (const model of all)
      for (const name of toList(model.member ?? toList(model.container).flatMap(namesIn)))
        append(this.byName, unqualified(name), model);
  }

  /** The model of a function that has these declarations. */
  of(program: Program, declarations: readonly ts.Node[], argumentCount: number): Model | undefined {
    return firstDefined(declarations, (declaration) => {
      const holder = holderOf(declaration) ?? declaration;
      return this.byName.get(nameOf(holder) ?? "")?.find(({ container, member, maxArguments = Infinity }) => {
        const named = member === undefined ? holder : ownerOf(holder);
        return (
          named &&
          argumentCount <= maxArguments &&
          toList(container).some((each) => matchesSpecifier(program, named, each))
        );
      });
    });
  }

  /** A filter, which needs no library's tree. A default export has its own name only in its declaration. */
  mayDescribe({ name }: ts.Symbol): boolean {
    return this.byName.has(name) || /^(default|export=|__\w+)$/.test(name);
  }

  /** A filter: whether some function of this name has flows. */
  mayHave(name: string): boolean {
    return this.byName.get(name)?.some(({ flows }) => flows) ?? false;
  }

  /** The standard method that an unknown one of this name is taken to be like. */
  imitatedBy(method: string): Model | undefined {
    return this.byName.get(method)?.find(({ isImitated }) => isImitated);
  }

  /** A filter: the models, without those of packages that the program does not have. */
  availableIn(program: Program): Model[] {
    const isThere = (each: Specifier): boolean =>
      typeof each === "string" || each.from !== "package" || isInstalled(program, each.package);
    return this.all.filter(({ container, isBuiltIn }) => !isBuiltIn || toList(container).some(isThere));
  }

  /** The names of the methods that change their receiver. */
  get changingMethods(): string[] {
    return distinct(this.all.flatMap(({ member, effect }) => (effect === "changes" ? toList(member) : [])));
  }

  /** The names of the methods that put a value into their receiver. */
  get writingMethods(): string[] {
    return this.all.flatMap(({ member, flows }) =>
      flows?.some(({ to }) => to.of === "this" && !to.callback) ? toList(member) : [],
    );
  }
}
