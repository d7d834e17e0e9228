import type ts from "typescript";
import { mentionsOf } from "../../program/mentions.js";
import { projectFilesWith } from "../../program/origin.js";
import { isSmall } from "../../program/size.js";
import type { TypeSettings } from "../settings.js";
import { fromPackage, packagesIn } from "./entry.js";

/** For each package, its types whose equal instances are different objects. */
const VALUES = {
  bson: ["ObjectId", "Decimal128", "Long", "UUID"],
  "decimal.js": ["Decimal"],
  "decimal.js-light": ["Decimal"],
  "big.js": ["Big"],
  "bignumber.js": ["BigNumber"],
  "@prisma/client": ["Decimal"],
  "@prisma/client-runtime-utils": ["Decimal"],
  dayjs: ["Dayjs"],
  luxon: ["DateTime", "Duration", "Interval"],
  moment: ["Moment", "Duration"],
};
const TEMPORAL = [
  "Instant",
  "ZonedDateTime",
  "PlainDate",
  "PlainDateTime",
  "PlainTime",
  "PlainYearMonth",
  "PlainMonthDay",
  "Duration",
];

/** The names by which a program can come to hold one of those: the types of the packages that it has, and what makes them. */
export function valueNamesIn(program: ts.Program): string[] {
  const installed = Object.entries(VALUES).filter(([name]) => packagesIn(program).has(name));
  const hasTemporal = isSmall(program)
    ? projectFilesWith(program, "Temporal.").length > 0
    : TEMPORAL.some((name) => mentionsOf(program, name).some((node) => node.getText().includes("Temporal.")));
  return [
    ...installed.flatMap(([name, types]) => [name, ...types, ...(name === "bson" ? ["_id"] : [])]),
    ...(hasTemporal ? TEMPORAL : []),
  ];
}

/** What is true of libraries that have no policy. */
export const LIBRARY_TYPES: readonly TypeSettings[] = [
  ...Object.entries(VALUES).map(([name, types]) => ({ type: fromPackage(name)(...types), value: true })),
  { type: TEMPORAL.map((name) => `Temporal.${name}`), value: true },
  // An element is frozen, although its type does not say so.
  { type: fromPackage("react")("ReactNode", "ReactElement", "ReactPortal"), readonly: true },
];
