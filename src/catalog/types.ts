import { remember, words } from "../collections.js";
import { declarationsNamed } from "../compiler/specifier.js";
import { surroundingsOf } from "../compiler/surroundings.js";
import type { Program } from "../compiler/typescript.js";
import type { TypeSettings } from "../policy/settings.js";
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

const holdsValues = new WeakMap<object, boolean>();

/** Whether a program can hold one of those. Its components do not decide that. */
export function hasLibraryValues(program: Program): boolean {
  return remember(
    holdsValues,
    surroundingsOf(program),
    () =>
      Object.keys(VALUES).some((name) => packagesIn(program).has(name)) ||
      declarationsNamed(program, "Temporal").length > 0,
  );
}

/** What is true of libraries that have no policy. */
export const LIBRARY_TYPES: readonly TypeSettings[] = [
  ...Object.entries(VALUES).map(([name, types]) => ({ type: fromPackage(name)(...types), value: true })),
  { type: TEMPORAL.map((name) => `Temporal.${name}`), value: true },
  {
    type: fromPackage("@js-joda/core")(
      ...words(
        "Instant LocalDate LocalDateTime LocalTime OffsetDateTime OffsetTime ZonedDateTime Year YearMonth Duration Period",
      ),
    ),
    comparable: "throws",
  },
  // An element is frozen, although its type does not say so.
  { type: fromPackage("react")("ReactNode", "ReactElement", "ReactPortal"), readonly: true },
];
