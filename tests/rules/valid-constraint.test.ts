import { test } from "vitest";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const project = createProject();

test("a malformed tag is reported, with what was meant", () => {
  expectMarks(
    project,
    `class Money { cents = 0 }
    /** @constraint Itme plain pod */ //! unknownParameter "Did you mean \`Item\`?" => @constraint Item plain
    class A<Item, Key> { all?: [Item, Key] }
    /**
     * @constraint T alow string //! unknownKey => T allow string
     * @constraint T nonempty //! unknownKey => T nonEmpty
     * @constraint T plain jsno //! unknownValue => plain json
     * @constraint T iteration random //! unknownValue "Expected \`sorted\` or \`predictable\`." => none
     * @constraint T allow number, Mony //! unknownType => number, Money
     * @constraint T deny strng //! unknownType => deny string
     * @constraint T comparator compair //! unknownParameter => comparator compare
     * @constraint T allow //! missingValue
     * @constraint T //! missingKey
     * @constraint T plain json always //! extraValue
     * @trait iteration sortd //! unknownValue => iteration sorted
     * @trait comparible //! unknownKey => @trait comparable
     */
    class B<T> { constructor(compare?: (a: T, b: T) => number) {} }
    new B<Date>();
    /** @trait plain */ //! misplaced
    function c() {}
    /** @constraint T plain pod */ //! misplaced
    c();`,
  );
});

test("what is no tag, or a sound one, draws nothing", () => {
  expectMarks(
    project,
    `import type { Buffer as Bytes } from "node:buffer";
    /**
     * Uses the @constraint tag, and GraphQL's
     * @constraint(minLength: 5)
     * @constraints are fine too.
     * \`\`\`ts
     * @constraint Nothing like this
     * \`\`\`
     * @constraint T allow Bytes, Temporal.Instant, U, self, primitive - Any words, here.
     * @constraint options.tags[] plain json
     * @constraint U comparable text
     */
    declare function f<T, U>(options: { tags: [T, U] }): void;
    // @constraint Nothing here
    const text = \`/** @constraint Nor here */\`;`,
  );
});
