import { Comparable } from "./comparable/index.js";
import type { Constraint, ConstraintKind } from "./constraint.js";
import { DeclaredBase } from "./extends.js";
import type { Field } from "./fields.js";
import { Filter } from "./filter.js";
import { Forbidden } from "./forbid.js";
import { RequiredMembers } from "./has.js";
import { Identity } from "./identity.js";
import { IterationOrder } from "./iteration.js";
import { AbsentMembers } from "./lacks.js";
import { TypeList } from "./list.js";
import { NonEmpty } from "./non-empty.js";
import { Parsed } from "./parsed.js";
import { PlainData } from "./plain/index.js";
import { ReadOnly } from "./readonly.js";
import { Unique } from "./unique.js";

const KINDS = [
  TypeList,
  Forbidden,
  DeclaredBase,
  RequiredMembers,
  AbsentMembers,
  ReadOnly,
  Unique,
  NonEmpty,
  PlainData,
  Parsed,
  Filter,
  Comparable,
  IterationOrder,
  Identity,
] as const;

type Each<Kind> = Kind extends { read(settings: infer Settings): unknown }
  ? (settings: Settings) => void
  : never;

/** The keys of every constraint. */
export type ConstraintKeys = Each<(typeof KINDS)[number]> extends (settings: infer All) => void ? All : never;

const kinds: readonly ConstraintKind<ConstraintKeys>[] = KINDS;

export const CONSTRAINT_FIELDS: Record<string, Field> = Object.fromEntries(
  kinds.flatMap(({ fields }) => Object.entries(fields)),
);

export function constraintsOf(settings: ConstraintKeys): Constraint[] {
  return kinds.flatMap((kind) => kind.read(settings) ?? []);
}
