import { allowedTypes } from "./allowed-types.js";
import { noIdentityLookup } from "./no-identity-lookup.js";
import { noMisusedContainer } from "./no-misused-container.js";
import { noUnsafeWidening } from "./no-unsafe-widening.js";
import { noUntypedContainer } from "./no-untyped-container.js";
import { requireComparableElements } from "./require-comparable-elements.js";
import { requireOrderedContainer } from "./require-ordered-container.js";
import { requirePlainData } from "./require-plain-data.js";
import type { Rule } from "./rule.js";
import { validComparator } from "./valid-comparator.js";
import { validConstraint } from "./valid-constraint.js";

export const RULES: readonly Rule[] = [
  allowedTypes,
  noIdentityLookup,
  noMisusedContainer,
  noUnsafeWidening,
  noUntypedContainer,
  requireComparableElements,
  requireOrderedContainer,
  requirePlainData,
  validComparator,
  validConstraint,
];

export type RuleName =
  | "allowed-types"
  | "no-identity-lookup"
  | "no-misused-container"
  | "no-unsafe-widening"
  | "no-untyped-container"
  | "require-comparable-elements"
  | "require-ordered-container"
  | "require-plain-data"
  | "valid-comparator"
  | "valid-constraint";
