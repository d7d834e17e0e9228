import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { lint } = libraryProject({ compilerOptions: { module: "preserve" }, strictRules: null });

test("a key that no element has, however it is given", () =>
  lint(`import _, { countBy, groupBy, keyBy, maxBy, minBy, orderBy, sortBy, uniqBy, unionBy, sumBy } from "lodash";
    import * as et from "es-toolkit/compat";
    import fp from "lodash/fp";
    interface A { name: string; userFavorite: boolean; artist: { name: string; born?: number }; tags: string[]; songs: { n: number }[] }
    declare const as: A[]; declare const ro: readonly A[]; declare const rec: Record<string, A>; declare const loose: Record<string, unknown>[]; declare const un: unknown[]; declare const dyn: string;
    orderBy(as, "starred"); //! missingKey
    orderBy(ro, ["artist.nmae"]); //! missingKey
    sortBy(rec, "nam"); //! missingKey
    sortBy(as, ["songs[0].m"]); //! missingKey
    sortBy(as, ["songs[0].n", "songs.0.n", "tags.length", "artist.born"]);
    sortBy(loose, "x"); sortBy(un, "x"); sortBy(as, dyn);
    _.chain(as).sortBy("nope").value(); //! missingKey
    _(as).orderBy(["nope"], ["desc"]).value(); //! missingKey
    groupBy(as, "nope"); //! missingKey
    keyBy(as, "id"); //! missingKey
    uniqBy(as, "artist.id"); //! missingKey
    countBy(as, "nope"); //! missingKey
    maxBy(as, "nope"); //! missingKey
    minBy(as, "nope"); //! missingKey
    groupBy(rec, "nope"); //! missingKey
    _(as).groupBy("nope").value(); //! missingKey
    _(rec).groupBy("nope").value(); //! missingKey
    groupBy(as, "artist"); keyBy(as, "name"); uniqBy(as, "artist.name"); sumBy(as, "name");
    et.groupBy(as, "nope"); //! missingKey
    et.keyBy(as, "nope"); //! missingKey
    et.uniqBy(as, "nope"); //! missingKey
    et.orderBy(as, ["nope"], ["asc"]); //! missingKey
    et.sortBy(as, "name", "desc"); //! missingKey
    fp.sortBy("nope", as); //! missingKey
    const KEY = "starred";
    orderBy(as, [KEY]); //! missingKey
    const KEYS = ["name", "starred"] as const;
    orderBy(as, KEYS); //! missingKey
    const KEYS2 = ["name", "starred"];
    orderBy(as, KEYS2); //! missingKey
    enum By { Name = "name", Star = "starred" }
    orderBy(as, By.Star); //! missingKey
    declare const mixed: (A | { title: string })[];
    sortBy(mixed, "title");
    sortBy(mixed, "nope"); //! missingKey
    export const gen = <T extends { id: string }>(xs: T[]) => sortBy(xs, "name");
    sortBy(["a", "bb"], "length"); sortBy([[1, 2]], 0); sortBy([[1, 2]], "1");
    sortBy(Object.entries(rec), "1.name");`));

test("a key that is given by name mixes words and numbers only if both are seen to get there", () =>
  lint(`import { orderBy } from "lodash";
    interface Row { id: string | number }
    declare const rows: Row[];
    const mixed: Row[] = [{ id: 1 }, { id: "a" }];
    orderBy(rows, "id"); //! mixed strict
    orderBy(mixed, "id"); //! mixed`));
