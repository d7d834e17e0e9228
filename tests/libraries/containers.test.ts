import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { lint } = libraryProject({ compilerOptions: { module: "preserve" }, strictRules: ["allowed-types"] });

const denyingDates = (name, container) => ({
  settings: {
    policies: { own: { container: { from: "package", package: name, name: container }, deny: "Date" } },
  },
});

test("a package's export is matched, wherever it is declared", () => {
  lint(
    `import { ref, shallowRef } from "vue";
    ref(epoch()); //! denied
    ref("a"); shallowRef(epoch());`,
    denyingDates("vue", "ref"),
  );
  lint(
    `import type { QueryObserverResult } from "@tanstack/react-query";
    export type Bad = QueryObserverResult<Date>; //! denied
    export type Good = QueryObserverResult<string>;`,
    denyingDates("@tanstack/react-query", "QueryObserverResult"),
  );
  lint(
    `import { signal } from "@angular/core";
    signal(epoch()); //! denied
    signal(1);`,
    denyingDates("@angular/core", "signal"),
  );
});

test("a library's factory makes its container", () => {
  lint(
    `import { input } from "@angular/core";
    input.required<Date>(); //! denied
    input.required<string>();`,
    denyingDates("@angular/core", "InputSignal"),
  );
  lint(
    `import { err, ok } from "neverthrow";
    const failed = err(epoch()); //! denied
    failed.map(String); ok(1);`,
    denyingDates("neverthrow", "Err"),
  );
});
