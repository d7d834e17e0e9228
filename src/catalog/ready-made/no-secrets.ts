import { type OneOrMore, words } from "../../collections.js";
import { isFromPlatform } from "../../compiler/origin.js";
import { familyOf, isBytes } from "../../compiler/platform.js";
import type { Specifier } from "../../compiler/specifier.js";
import { initializerOf } from "../../compiler/symbols.js";
import { nameOf } from "../../compiler/syntax/declarations.js";
import { calledNameOf } from "../../compiler/syntax/invocations.js";
import { contains } from "../../compiler/syntax/walk.js";
import { constituentsOf, constrainedTypeOf, isAnyOrUnknown, primitiveOf } from "../../compiler/types.js";
import { type Checker, ts } from "../../compiler/typescript.js";
import type { ListedMember } from "../../constraints/lacks.js";
import { fitsMember, memberNamesOf } from "../../constraints/member-names.js";
import { type End, stepsTo } from "../../flow/query.js";
import {
  type CatalogEntry,
  type CatalogPolicy,
  fromLib,
  fromNode,
  fromPackage,
  siteKindsOf,
} from "../entry.js";
import { responseJson } from "../json.js";
import { express } from "../libraries/express.js";
import { fastify } from "../libraries/fastify.js";
import { hono } from "../libraries/hono.js";
import { koa } from "../libraries/koa.js";
import { nest } from "../libraries/nest.js";
import { next } from "../libraries/next.js";
import { svelteKit } from "../libraries/svelte.js";

const anyOf = (names: string): string => `(?:${[...words(names)].join("|").replaceAll("-", "[-_]?")})`;

/** How the name of a secret ends. A hyphen stands for any separator, or none. */
const ENDINGS = anyOf(`passwords? passwd passphrase password-(?:hash|digest|salt) secrets? token authorization
  (?:api|secret|private|access|signing|encryption|master)-keys?`);

/** What stands before such an ending in `nextPageToken` and `invalidPassword`, which are no secrets. */
const NAMESAKES = anyOf(`page next continuation cursor sync cancel cancellation injection csrf xsrf
  invalid incorrect wrong missing expired forgot`);

/** `docs/ready-made.md` describes them. */
const USUAL_NAMES = `/^(?!.*(?:public|publishable))(?:.*(?<!${NAMESAKES}[-_]?))${ENDINGS}$/i`;

function mayBeText(checker: Checker, type: ts.Type, isElement = false): boolean {
  return constituentsOf(checker, constrainedTypeOf(checker, type)).some((each) => {
    const element = !isElement && checker.isArrayType(each) ? each.getNumberIndexType() : undefined;
    return element
      ? mayBeText(checker, element, true)
      : isAnyOrUnknown(each) ||
          isBytes(familyOf(checker, each)) ||
          (primitiveOf(each) === "string" && !(each.flags & ts.TypeFlags.EnumLike));
  });
}

/** TypeORM's `select: false`, MikroORM's `hidden: true` and class-transformer's `@Exclude()`. */
function isLeftOutByDecorator(member: ts.Declaration): boolean {
  const decorators = ts.isPropertyDeclaration(member) ? (member.modifiers?.filter(ts.isDecorator) ?? []) : [];
  const sets = (options: ts.Expression, name: string, value: ts.SyntaxKind): boolean =>
    ts.isObjectLiteralExpression(options) &&
    options.properties.some((each) => nameOf(each) === name && initializerOf(each)?.kind === value);
  return decorators.some(
    ({ expression: call }) =>
      ts.isCallExpression(call) &&
      (calledNameOf(call) === "Exclude" ||
        call.arguments.some(
          (each) =>
            sets(each, "select", ts.SyntaxKind.FalseKeyword) ||
            sets(each, "hidden", ts.SyntaxKind.TrueKeyword),
        )),
  );
}

/** Neither a log nor JSON has an object's `#password`, the getters of its class, or a column that is not loaded. */
function isPrinted({ name, symbol }: ListedMember): boolean {
  const isOnPrototype = (each: ts.Declaration): boolean => ts.isAccessor(each) && ts.isClassLike(each.parent);
  return (
    !name.startsWith("#") &&
    !symbol
      ?.getDeclarations()
      ?.some((each) => isOnPrototype(each) || isFromPlatform(each) || isLeftOutByDecorator(each))
  );
}

/** Text that is written in place of a secret: in the call itself, over a spread, or by an assignment to the member. */
function isMask(origin: End, site: ts.Node): boolean {
  const replaces = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAssignment(parent) &&
    (contains(site, parent) ||
      parent.parent.properties.some((each) => ts.isSpreadAssignment(each) && each.pos < parent.pos));
  return (
    ts.isStringLiteralLike(origin.node) &&
    (!/[\p{L}\d]/u.test(origin.node.text) ||
      stepsTo(origin).some(({ node, step }) => step?.edge.kind === "change" || replaces(node)))
  );
}

/** A usual name counts only for a member that holds text or bytes, and one that a team adds for any. */
export function secretsRuledOut(more: OneOrMore<string> | undefined): CatalogPolicy {
  const added = memberNamesOf(more);
  const spares = (checker: Checker, member: ListedMember): boolean =>
    (member.holder !== undefined && !isPrinted(member)) ||
    (!added.some((each) => fitsMember(member.name, each)) && !mayBeText(checker, member.type));
  return {
    lacks: [USUAL_NAMES, ...added],
    deep: true,
    traced: true,
    namesakes: { id: "no-secrets", spares, isStandIn: isMask },
  };
}

const exactly = (policy: CatalogPolicy): CatalogPolicy => ({
  annotations: false,
  isExact: true,
  siteKinds: siteKindsOf(policy),
  ...policy,
});

const sink = (container: OneOrMore<Specifier>, members: string | undefined, label: string): CatalogPolicy =>
  exactly({ container, member: members && [...words(members)], parameter: "arguments", label });

/** The places where a server's entry knows that a body is sent. */
function responsesOf(
  { packages, policies }: CatalogEntry,
  ...more: CatalogPolicy[]
): Pick<CatalogEntry, "packages" | "policies"> {
  const known = policies
    .filter(({ plain, annotations }) => plain !== undefined && !annotations)
    .map(({ container, member, parameter, when, unless, label }) =>
      exactly({ container, member, parameter, when, unless, label }),
    );
  return { packages, policies: [...known, ...more] };
}

const WINSTON_LEVELS = "log error warn info http verbose debug silly child";

export const SINKS: readonly Pick<CatalogEntry, "packages" | "policies">[] = [
  {
    policies: [
      sink(
        [fromLib("Console"), fromNode("Console")],
        "log info warn error debug trace dir table group groupCollapsed",
        "The console",
      ),
    ],
  },
  {
    packages: ["pino"],
    policies: [
      sink(
        fromPackage("pino")("BaseLogger", "LoggerExtras"),
        "trace debug info warn error fatal child setBindings",
        "pino",
      ),
      sink(fromPackage("fastify")("FastifyBaseLogger"), "child", "pino"),
    ],
  },
  {
    packages: ["winston"],
    policies: [
      sink(fromPackage("winston")("Logger"), `${WINSTON_LEVELS} emerg alert crit warning notice`, "winston"),
      sink(fromPackage("winston")("winston"), WINSTON_LEVELS, "winston"),
    ],
  },
  responsesOf(responseJson, {
    ...exactly({
      container: [fromLib("Response"), fromNode("Response")],
      parameter: "0",
      label: "`Response`",
    }),
    siteKinds: ["call"],
  }),
  responsesOf(express),
  responsesOf(fastify),
  responsesOf(hono, sink(fromPackage("hono")("Context"), "text html", "Hono")),
  responsesOf(koa),
  responsesOf(
    nest,
    sink(
      fromPackage("@nestjs/common")("Logger", "ConsoleLogger", "LoggerService"),
      "log error warn debug verbose fatal",
      "Nest's logger",
    ),
  ),
  responsesOf(next),
  responsesOf(
    svelteKit,
    exactly({ container: fromPackage("@sveltejs/kit")("json"), parameter: "data", label: "SvelteKit" }),
  ),
];
