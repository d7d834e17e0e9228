import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { check, lint } = libraryProject({
  strictRules: ["no-identity-lookup", "require-comparable-elements"],
});

const ROWS = "const rows = [{ a: 1, b: 2 }, { a: 1, b: 2 }];";

test("lodash and Map.groupBy", async () => {
  await check(`${ROWS} import _ from "lodash";
    works(() => _.uniqBy(rows, (row) => [row.a, row.b]).length, 1); //! freshKeys
    works(() => _.differenceBy(rows, rows, ({ a }) => ({ a })).length, 0); //! freshKeys
    works(() => _.uniqBy(rows, (row) => row.a + "/" + row.b).length, 1);
    works(() => _.uniqBy([rows, rows], (list) => list[0]).length, 1);
    works(() => _.sortBy([{ on: true, name: "a" }, { on: false, name: "b" }], (row): [boolean, string] => [row.on, row.name])[0]?.name, "b");`);
  lint(`${ROWS}
    Map.groupBy(rows, (row) => ({ a: row.a })); //! freshKeys
    Map.groupBy(rows, (row) => row.a);`);
});

test("rxjs", () =>
  check(`${ROWS} import { count, distinct, distinctUntilChanged, firstValueFrom, from, map, type Observable } from "rxjs";
    const size = (values: Observable<unknown>) => firstValueFrom(values.pipe(count()));
    works(() => size(from(rows).pipe(distinct((row) => [row.a, row.b]))), 1); //! freshKeys
    works(() => size(from(rows).pipe(map(({ a }) => ({ a })), distinctUntilChanged())), 1); //! freshKeys
    works(() => size(from(rows).pipe(map(({ a }) => ({ a })), distinctUntilChanged((x, y) => x.a === y.a))), 1);
    works(() => size(from(rows).pipe(map(({ a }) => a), distinct())), 1);`));

test("what a stream emits is not the stream", () => {
  lint(`import type { Observable } from "rxjs";
    declare const params: Observable<Record<string, any>>;
    params.subscribe((each) => new URLSearchParams({ ...each }));`);
});

test("dataloader", () =>
  check(`import DataLoader from "dataloader";
    interface Key { id: number }
    let asked = 0;
    const echo = async <K,>(keys: readonly K[]) => { asked = keys.length; return keys; };
    const isCached = <K,>(loader: { load(key: K): unknown }, key: () => K) => Promise.all([loader.load(key()), loader.load(key())]).then(() => asked === 1);
    works(() => isCached(new DataLoader<Key, Key>(echo), () => ({ id: 1 })), true); //! objectKeys
    works(() => isCached(new DataLoader<Key, Key, number>(echo, { cacheKeyFn: ({ id }) => id }), () => ({ id: 1 })), true);
    works(() => isCached(new DataLoader<number, number>(echo), () => 1), true);`));

test("types whose equal instances are different objects", () =>
  check(`import { ObjectId } from "bson"; import dayjs from "dayjs"; import { Decimal } from "decimal.js"; import { DateTime } from "luxon"; import moment from "moment";
    const hex = "a".repeat(24);
    const post = { author: new ObjectId(hex), likes: [new ObjectId(hex), new ObjectId(hex)], price: new Decimal(9), day: dayjs(0), at: DateTime.fromMillis(0), when: moment(0) };
    const other = { id: new ObjectId(hex), price: new Decimal(10), same: new Decimal(9), day: dayjs(0), at: DateTime.fromMillis(0), when: moment(0) };
    works(() => post.likes.includes(other.id), true); //! valueKey
    works(() => new Set(post.likes).size, 1); //! valueDeduplication
    works(() => new Map([[post.author, 1]]).get(other.id), 1); //! valueKey
    works(() => post.author === other.id, true); //! value => post.author.equals(other.id)
    works(() => post.price !== other.same, false); //! value
    works(() => post.day === other.day, true); //! value => isSame
    works(() => post.at === other.at, true); //! value
    works(() => post.when === other.when, true); //! value
    works(() => post.price < other.price, true); //! valueAsText => post.price.lt(other.price)
    works(() => post.at <= other.at && post.day <= other.day, true);
    works(() => post.likes.some((each) => each.equals(other.id)), true);`));
