import { distinct, toList } from "../../collections.js";
import { BUILT_IN_NAMES } from "../../engine/resolved-policies.js";
import { NAMESPACE } from "../../manifest.js";
import { code, hint, listOf } from "../../wording.js";
import type { Command, Outcome, Request } from "./command.js";
import { policyNamesIn } from "./config/source.js";
import { Examination } from "./examination.js";
import { messagesOf } from "./gaps.js";
import { isOptionalIn, noteOnMemberName, notesOnReplacing } from "./policy-notes.js";
import { OUTCOMES, type PolicyStatus, type SiteOutcome } from "./policy-status.js";
import { Run } from "./run.js";
import { counted, type Line, styled } from "./terminal.js";

const MAX_MATCHES_SHOWN = 5;

const unmatchedPatternsOf = ({ patterns }: PolicyStatus): string[] =>
  [...patterns].flatMap(([text, isMatched]) => (isMatched ? [] : text));

function linesOf(status: PolicyStatus): Line[] {
  const { kind, name, matched, sites, failing, findings, slots, outcomes } = status;
  const pointer = (text: string): string =>
    text.startsWith("{") ? '. It is one exact shape: to rule out a member of any type, use "lacks"' : "";
  const title = { policy: JSON.stringify(name), type: `type ${JSON.stringify(name)}`, tag: `tag on ${name}` }[
    kind
  ];
  const figures = kind === "type" ? "" : `: ${counted(sites, "site")}, ${String(failing)} failing`;
  const more = matched.size - MAX_MATCHES_SHOWN;
  const shown = [...[...matched].slice(0, MAX_MATCHES_SHOWN), ...(more > 0 ? [`${String(more)} more`] : [])];
  return [
    [markOf(status), " ", styled("bold", title), figures],
    ...(shown.length > 0 ? [`    matches ${listOf(shown)}`] : []),
    ...(slots.size > 0 ? [`    judges ${listOf([...slots].map(code))}`] : []),
    ...Object.entries(OUTCOMES).flatMap(([key, words]) =>
      toList(outcomes.get(key as SiteOutcome)).map(
        ({ count, at }) => `    ${String(count)} ${words}, as at ${at}`,
      ),
    ),
    ...unmatchedPatternsOf(status).map((text) => `    ${code(text)} matched no site${pointer(text)}`),
    ...status.replacements.map((text) => `    ${text}`),
    ...[...status.notes].map((note) => ["    ", styled("yellow", note)]),
    ...findings.map((finding) => ["    ", styled("red", finding)]),
  ];
}

/** Notes what a policy cannot see. With `isRequired`, seeing nothing at all is a finding. */
function noteBlindness(status: PolicyStatus, members: ReadonlySet<string>, isRequired: boolean): void {
  const { kind, sites, findings, memberNames, membersSeen, isAboutTypes, isOptional } = status;
  if (kind !== "policy" || isOptional) return;
  const known = new Set([...members, ...membersSeen]);
  const unknown = [...memberNames].flatMap(([name, key]) => noteOnMemberName(key, name, known) ?? []);
  const blindness = isRequired ? status.mistakes : status.notes;
  if (sites === 0 && findings.length === 0) blindness.add("It has no site, so it sees nothing.");
  for (const note of unknown)
    (unknown.length === memberNames.size && !isAboutTypes ? blindness : status.notes).add(note);
}

function markOf({ kind, findings, notes, sites }: PolicyStatus): ReturnType<typeof styled> {
  if (findings.length > 0) return styled("red", "✗");
  if (notes.size > 0) return styled("yellow", "!");
  return kind === "policy" && sites === 0 ? styled("dim", "-") : styled("green", "✓");
}

async function examine(request: Request): Promise<Outcome> {
  const examination = new Examination(request.cwd);
  const run = new Run(request, request.operands, true);
  for await (const source of run.sources()) examination.visit(source);
  const configs = await run.configs.sources();
  for (const name of request.operands.length === 0 ? configs.flatMap((each) => policyNamesIn(each)) : []) {
    const status = examination.statusOf("policy", name);
    if (configs.some((each) => isOptionalIn(each, name))) status.isOptional = true;
  }
  for (const status of request.operands.length === 0 ? examination.statuses.values() : [])
    if (status.kind === "policy" && !status.isInForce && !status.isOptional)
      status.mistakes.add("It is set for no file that has type information.");
  const known = [...BUILT_IN_NAMES, ...configs.flatMap((each) => policyNamesIn(each, true))];
  for (const [name, how] of [...examination.adjusted].filter(
    ([each]) => !known.includes(each) && !examination.statuses.has(`policy ${each}`),
  ))
    examination
      .statusOf("policy", name)
      .mistakes.add(`It ${how}, but no policy has that name.${hint(name, BUILT_IN_NAMES)}`);
  const statuses = [...examination.statuses.values()];
  for (const { rules, mistakes, isInForce } of statuses)
    for (const [rule, isOn] of rules)
      if (!isOn && isInForce)
        mistakes.add(`The rule ${NAMESPACE}/${rule}, which reports it, is off wherever it is set.`);
  for (const status of statuses) {
    noteBlindness(status, examination.members, request.flags["require-coverage"] === true);
    if (status.kind === "policy")
      status.replacements = distinct(configs.flatMap((each) => notesOnReplacing(each, status.name)));
  }
  const { brokenTags } = examination;
  const { names, sites, failing } = examination.builtIn;
  const gaps = await run.gaps();
  const unparsed = messagesOf(gaps, true);
  const total = brokenTags.length + unparsed.length + statuses.flatMap(({ findings }) => findings).length;
  return {
    data: {
      policies: statuses.map((status) => {
        const { kind, name, matched, sites, failing, findings, slots, outcomes } = status;
        return {
          kind,
          name,
          matched: [...matched],
          sites,
          failing,
          findings,
          notes: [...status.replacements, ...status.notes],
          slots: [...slots],
          outcomes: Object.fromEntries(outcomes),
          unmatchedPatterns: unmatchedPatternsOf(status),
        };
      }),
      brokenTags,
      unparsed,
      notJudged: gaps,
      builtIn: { names: [...names].sort(), sites, failing, aged: [...examination.aged] },
    },
    lines: [
      ...(statuses.length > 0 ? statuses.flatMap(linesOf) : ["No policy is set."]),
      ...[...brokenTags, ...unparsed.map((each) => `Not read: ${each}`)].map((each) => [
        styled("red", "✗"),
        ` ${each}`,
      ]),
      `Built-in policies: ${String(names.size)} in use, ${counted(sites, "site")}, ${String(failing)} failing`,
      ...[...examination.aged].map((note) => `    ${note}`),
      ...messagesOf(gaps, false),
      total > 0 ? `${counted(total, "finding")}.` : "No findings.",
    ],
    hasFindings: total > 0,
  };
}

export const DOCTOR: Command = {
  usage: "doctor [PATH…]",
  summary: "Shows what each policy matches, and names those that match nothing.",
  options: ["require-coverage"],
  run: examine,
};
