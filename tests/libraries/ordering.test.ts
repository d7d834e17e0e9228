import path from "node:path";
import { test } from "vitest";
import { LIBRARIES } from "../support/folders.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";

const project = createProject({ parent: path.join(LIBRARIES, ".tmp"), files: { "lint-only.ts": "" } });

const SAMPLES = `
  interface Job { cost: number; owner: { id: number }; note?: string }
  const job = (cost: number): Job => ({ cost, owner: { id: cost } });
  const jobs = () => [10, 2, 30, 1, 7].map(job);
  const numbers = () => [10, 2, 30, 1, 7];
  const cells = (): [number, number][] => [[10, 1], [2, 1], [30, 1]];
  const byCost = (a: Job, b: Job) => a.cost - b.cost;
  const costs = (all: Iterable<Job>) => Array.from(all, ({ cost }) => cost);
  const ASCENDING = [1, 2, 7, 10, 30];`;

const check = (code) => expectMarksAndRun(project, SAMPLES + code);
const lint = (code, settings?) => {
  expectMarks(project, SAMPLES + code, { name: "lint-only.ts", settings });
};

test("js-sdsl", () =>
  check(`import { Deque, HashSet, LinkList, OrderedMap, OrderedSet as Tree, PriorityQueue, Vector } from "js-sdsl";
    class Board extends Tree<Job> {}
    works(() => new Tree(jobs()).size(), 5); //! unordered "OrderedSet" => jobs(), (a, b) => a.cost - b.cost)
    works(() => new Board(jobs()).size(), 5); //! unordered
    works(() => costs(new Tree(jobs(), byCost)), ASCENDING);
    works(() => costs(new Tree(jobs(), (a, b) => (a.cost > b.cost ? 1 : 0))), ASCENDING); //! neverNegative
    works(() => new OrderedMap(jobs().map((each): [Job, 1] => [each, 1])).size(), 5); //! unordered
    works(() => new OrderedMap(jobs().map((each): [number, Job] => [each.cost, each])).size(), 5);
    works(() => new Tree<string | number>([1, "a", 2]).size(), 3); //! mixed
    works(() => new Tree([1, undefined, 2]).size(), 3); //! nullish
    works(() => new Tree(cells()).front(), [2, 1]); //! arraysAsText
    works(() => new Tree([new Date(9), new Date(1)]).front(), new Date(1));
    works(() => new PriorityQueue(jobs(), undefined, true).top(), job(30)); //! unordered
    works(() => new PriorityQueue(numbers()).top(), 30);
    works(() => { const all = new Vector(numbers()); all.sort(); return [...all]; }, ASCENDING); //! numbersAsText => sort((a, b) => a - b)
    works(() => { const all = new Deque(numbers()); all.sort(); return [...all]; }, ASCENDING); //! numbersAsText
    works(() => { const all = new LinkList(jobs()); all.sort(byCost); return costs(all); }, ASCENDING);
    works(() => { const all = new LinkList([job(1), job(7)]); all.merge(new LinkList([job(2)])); return costs(all); }, [1, 2, 7]); //! unordered
    works(() => { const all = new LinkList([1, 10]); all.merge(new LinkList([2])); return [...all]; }, [1, 2, 10]);
    works(() => new HashSet(jobs()).size(), 5);`));

test("sorted-btree", () =>
  check(`import btree from "sorted-btree";
    import extended from "sorted-btree/extended/index.js";
    import array from "sorted-btree/sorted-array.js";
    const BTree = btree.default;
    const pairs = <K,>(keys: K[]) => keys.map((key): [K, 1] => [key, 1]);
    works(() => costs(new BTree(pairs(jobs())).keysArray()), ASCENDING); //! unordered
    works(() => costs(new btree.default(pairs(jobs()), byCost).keysArray()), ASCENDING);
    works(() => costs(new extended.BTreeEx(pairs(jobs())).keysArray()), ASCENDING); //! unordered
    works(() => new BTree(pairs(cells())).minKey(), [2, 1]); //! arraysAsText
    works(() => new BTree(pairs(["a", 2, null, 1])).keysArray(), [1, 2, null, "a"]);
    works(() => new BTree<number, Job>([[10, job(1)], [2, job(1)]]).minKey(), 2);
    works(() => costs(new BTree(pairs(jobs()), (a, b) => Math.abs(a.cost - b.cost)).keysArray()), ASCENDING); //! neverNegative
    works(() => new array.default(pairs(cells())).minKey(), [2, 1]); //! arraysAsText
    works(() => new array.default(pairs(numbers())).minKey(), 1);`));

test("mnemonist", async () => {
  await check(`import { FibonacciHeap, FixedReverseHeap, Heap, MaxHeap, MinHeap, Queue } from "mnemonist";
    const filled = <T, H extends { push(item: T): unknown }>(heap: H, all: T[]) => { for (const each of all) heap.push(each); return heap; };
    works(() => filled(new Heap<Job>(), jobs()).peek(), job(1)); //! unordered => new Heap<Job>((a, b) => a.cost - b.cost)
    works(() => filled(new MinHeap<Job>(), jobs()).peek(), job(1)); //! unordered
    works(() => filled(new MaxHeap<Job>(byCost), jobs()).peek(), job(30));
    works(() => filled(new FibonacciHeap<Job>(), jobs()).peek(), job(1)); //! unordered
    works(() => Heap.from(jobs()).peek(), job(1)); //! unordered
    works(() => Heap.from(jobs(), byCost).peek(), job(1));
    works(() => Heap.from(jobs(), (a) => a.cost).peek(), job(1)); //! keyFunction
    works(() => FibonacciHeap.from(numbers()).peek(), 1);
    works(() => costs(filled(new FixedReverseHeap<Job>(Array as never, 2), jobs()).consume() as Job[]), [1, 2]); //! unordered
    works(() => costs(filled(new FixedReverseHeap<Job>(Array as never, byCost, 2), jobs()).consume() as Job[]), [1, 2]);
    works(() => Queue.from(jobs()).peek(), job(10));`);
  // Node cannot import these entry points from a module.
  lint(`import heap = require("mnemonist/heap");
    import quick = require("mnemonist/sort/quick");
    heap.nsmallest(2, jobs()); //! unordered
    heap.nlargest(byCost, 2, jobs());
    heap.heapify((a: Job, b: Job) => Number(a.cost > b.cost), jobs()); //! neverNegative
    quick.inplaceQuickSort(numbers(), 0, 5);`);
});

test("tinyqueue", () =>
  check(`import Queue from "tinyqueue";
    works(() => new Queue(jobs()).pop(), job(1)); //! unordered "TinyQueue"
    works(() => new Queue(cells()).pop(), [2, 1]); //! arraysAsText => a[0] - b[0] || a[1] - b[1]
    works(() => new Queue(jobs(), byCost).pop(), job(1));
    works(() => new Queue(jobs(), (a, b) => (a.cost > b.cost ? 1 : 0)).pop(), job(1)); //! neverNegative
    works(() => new Queue(numbers()).pop(), 1);`));

test("heap-js", () =>
  check(`import { Heap, HeapAsync } from "heap-js";
    works(() => { const heap = new Heap<Job>(); heap.init(jobs()); return heap.peek(); }, job(1)); //! unordered
    works(() => { const heap = new Heap<Job>(Heap.minComparator); heap.init(jobs()); return heap.peek(); }, job(1)); //! unordered
    works(() => { const heap = new Heap<number>(Heap.maxComparator); heap.init(numbers()); return heap.peek(); }, 30);
    works(() => { const heap = new Heap(byCost); heap.init(jobs()); return heap.peek(); }, job(1));
    works(() => Heap.heapify(jobs()).peek(), job(1)); //! unordered
    works(() => costs(Heap.nlargest(1, jobs())), [1]); //! unordered
    works(() => costs(Heap.nlargest(1, jobs(), byCost)), [1]);
    works(() => { const all = [job(2)]; Heap.heappush(all, job(1)); return all[0]; }, job(1)); //! unordered
    works(async () => (await HeapAsync.heapify(jobs())).peek(), job(1)); //! unordered
    works(async () => (await HeapAsync.heapify(jobs(), async (a, b) => a.cost - b.cost)).peek(), job(1));`));

test("@datastructures-js/heap", () =>
  check(`import { Heap, MaxHeap, MinHeap } from "@datastructures-js/heap";
    works(() => MinHeap.heapify(jobs()).root(), job(1)); //! unordered
    works(() => MinHeap.heapify(jobs(), (each) => each.cost).root(), job(1));
    works(() => new MaxHeap<Job>().insert(job(1)).insert(job(7)).root(), job(7)); //! unordered
    works(() => new MaxHeap<number>().insert(2).insert(10).root(), 10);
    works(() => new MinHeap<Job>((each) => each.cost > 2 ? each.cost : "low").insert(job(7)).insert(job(1)).insert(job(9)).root(), job(1)); //! mixed
    works(() => Heap.heapify(jobs(), byCost).root(), job(1));
    works(() => Heap.heapify(jobs(), (each: Job) => each.cost).root(), job(1)); //! keyFunction`));

test("@datastructures-js/priority-queue", () =>
  check(`import { MaxPriorityQueue, MinPriorityQueue, PriorityQueue } from "@datastructures-js/priority-queue";
    works(() => costs(new MinPriorityQueue<Job>(undefined, jobs())), ASCENDING); //! unordered
    works(() => costs(new MinPriorityQueue<Job>((each) => each.cost, jobs())), ASCENDING);
    works(() => costs(new MinPriorityQueue<Job>({ compare: byCost }, jobs())), ASCENDING);
    works(() => costs(new MinPriorityQueue<Job>({ compare: (a, b) => Math.abs(a.cost - b.cost) }, jobs())), ASCENDING); //! neverNegative
    works(() => MaxPriorityQueue.fromArray(jobs()).front(), job(30)); //! unordered
    works(() => MaxPriorityQueue.fromArray(numbers()).front(), 30);
    works(() => costs(new PriorityQueue<Job>((each) => each.cost, jobs())), ASCENDING); //! keyFunction
    works(() => costs(PriorityQueue.fromArray(jobs(), byCost)), ASCENDING);`));

test("immutable", () =>
  check(`import { List, Map, Seq, Set } from "immutable";
    works(() => costs(List(jobs()).sort()), ASCENDING); //! unordered
    works(() => costs(List(jobs()).sort(byCost)), ASCENDING);
    works(() => [...List(numbers()).sort()], ASCENDING);
    works(() => [...List([2, undefined, 1]).sort()], [1, 2, undefined]);
    works(() => List([2, undefined, 1]).max(), 2); //! nullish
    works(() => costs(Set(jobs()).sort()), ASCENDING); //! unordered
    works(() => costs(Map<string, Job>([["a", job(2)], ["b", job(1)]]).sort().values()), [1, 2]); //! unordered
    works(() => [...Map<Job, number>([[job(1), 10], [job(2), 2]]).sort().values()], [2, 10]);
    works(() => costs(Seq(jobs()).sortBy((each) => each.owner)), ASCENDING); //! unordered
    works(() => costs(List(jobs()).sortBy((each) => each.owner, (a, b) => a.id - b.id)), ASCENDING);
    works(() => List(jobs()).minBy((each) => [each.cost + 1]), job(1)); //! arraysAsText
    works(() => List(jobs()).maxBy((each) => each.cost), job(30));
    works(() => List([{ a: 1 }]).map(({ a }) => List([a])).includes(List([1])), true);`));

test("lodash", async () => {
  await check(`import _ from "lodash";
    import least from "lodash/min.js";
    import fp from "lodash/fp.js";
    import { orderBy, sortBy as ranked } from "lodash-es";
    import maxBy from "lodash-es/maxBy.js";
    works(() => costs(_.sortBy(jobs())), ASCENDING); //! unordered
    works(() => costs(_.sortBy(jobs(), "owner")), ASCENDING); //! unordered "keys"
    works(() => costs(_.sortBy(jobs(), "owner.id")), ASCENDING);
    works(() => costs(_.sortBy(jobs(), [(each) => each.note, "cost"])), ASCENDING);
    works(() => costs(_.sortBy(jobs(), (each) => [each.cost, 0])), ASCENDING); //! arraysAsText
    works(() => costs(_.sortBy(jobs(), (a: Job, b: any) => a.cost - b?.cost)), ASCENDING); //! comparatorAsKey
    works(() => _.sortBy(cells(), [0, 1])[0], [2, 1]);
    works(() => _.sortBy({ a: 10, b: 2 }), [2, 10]);
    works(() => least(jobs()), job(1)); //! unordered
    works(() => least([2, null, 10, undefined]), 2);
    works(() => _.sortedIndex([job(1), job(2)], job(3)), 2); //! unordered
    works(() => _.sortedLastIndex([job(1), job(2)], job(0)), 0); //! unordered
    works(() => _.sortedIndexBy([job(1), job(2)], job(3), "cost"), 2);
    works(() => costs(_(jobs()).sortBy("owner").value()), ASCENDING); //! unordered
    works(() => _.chain(jobs()).map("cost").min().value(), 1);
    works(() => _.chain(jobs()).minBy((each) => each.owner).value(), job(1)); //! unordered
    works(() => costs(fp.sortBy((each: Job) => each.owner, jobs())), ASCENDING); //! unordered
    works(() => costs(fp.sortBy((each: Job) => each.cost)(jobs())), ASCENDING);
    works(() => costs(orderBy(jobs(), ["owner"], ["asc"])), ASCENDING); //! unordered
    works(() => costs(ranked(jobs())), ASCENDING); //! unordered
    works(() => costs(ranked(jobs(), "cost")), ASCENDING);
    works(() => maxBy(jobs(), "owner"), job(30)); //! unordered`);
  // A bundler allows named imports from a CommonJS package.
  lint(`import { max, sortBy } from "lodash";
    sortBy(jobs()); //! unordered
    max(cells()); //! arraysAsText
    max(numbers());`);
});

test("es-toolkit", () =>
  check(`import { maxBy, orderBy, sortBy } from "es-toolkit";
    import * as compat from "es-toolkit/compat";
    import { sortBy as curried } from "es-toolkit/fp";
    works(() => costs(sortBy(jobs(), ["owner"])), ASCENDING); //! unordered
    works(() => costs(sortBy(jobs(), ["note", (each) => each.cost])), ASCENDING);
    works(() => costs(orderBy(jobs(), [(each) => [each.cost]], ["asc"])), ASCENDING); //! arraysAsText
    works(() => maxBy(jobs(), (each) => each.cost), job(30));
    works(() => costs(compat.sortBy(jobs())), ASCENDING); //! unordered
    works(() => costs(compat.orderBy(jobs(), "owner.id")), ASCENDING);
    works(() => compat.max(jobs()), job(30)); //! unordered
    works(() => compat.minBy(jobs(), "owner"), job(1)); //! unordered
    works(() => compat.sortedIndex([job(1), job(2)], job(3)), 2); //! unordered
    works(() => costs(curried<Job>([(each) => each.owner])(jobs())), ASCENDING); //! unordered
    works(() => costs(curried<Job>(["cost"])(jobs())), ASCENDING);`));

test("d3-array", () =>
  check(`import { bisectCenter, bisector, greatest, groupSort, least, max, maxIndex, quickselect, rank, sort } from "d3-array";
    works(() => costs(sort(jobs())), ASCENDING); //! unordered
    works(() => costs(sort(jobs(), byCost)), ASCENDING);
    works(() => costs(sort(jobs(), (each) => each.owner)), ASCENDING); //! unordered
    works(() => costs(sort(jobs(), (each) => each.note, (each) => each.cost)), ASCENDING);
    works(() => costs(sort(jobs(), (a: Job, b: Job) => (a.cost > b.cost ? 1 : 0))), ASCENDING); //! neverNegative
    works(() => sort([10, undefined, 2]), [2, 10, undefined]);
    works(() => least(jobs()), job(1)); //! unordered
    works(() => greatest(jobs(), (each: Job) => each.cost), job(30));
    works(() => maxIndex(jobs(), (each) => each.owner), 2); //! unordered
    works(() => max(jobs(), (each) => each.cost), 30);
    works(() => bisector((each: Job) => each.owner).left([job(1), job(2)], { id: 3 }), 2); //! unordered
    works(() => bisector((each: Job, cost: number) => each.cost - cost).left([job(1), job(2)], 3), 2);
    works(() => bisectCenter(["a", "b", "c"], "c"), 2); //! notNumbers
    works(() => groupSort(jobs(), ([first]) => first.owner, (each) => -each.cost)[0], -1); //! unordered
    works(() => groupSort(jobs(), (group) => group[0].cost, (each) => each.cost), ASCENDING);
    works(() => [...rank(jobs(), (each: Job) => each.cost)], [3, 1, 4, 0, 2]);
    works(() => quickselect(jobs(), 1)[1], job(2)); //! unordered`));

test("each collection has the order that it iterates in", () => {
  const policies = {
    sorted: { container: "Sorted", iteration: "sorted" },
    predictable: { container: "Predictable", iteration: "predictable" },
  };
  lint(
    `import * as sdsl from "js-sdsl";
    import * as I from "immutable";
    import * as M from "mnemonist";
    import btree from "sorted-btree";
    import { Heap } from "heap-js";
    import { MinHeap } from "@datastructures-js/heap";
    import { MinPriorityQueue } from "@datastructures-js/priority-queue";
    interface Sorted<C> { c: C } interface Predictable<C> { c: C }
    type A = Sorted<sdsl.OrderedSet<1> | sdsl.OrderedMap<1, 1> | btree.default<1, 1> | Heap<1> | MinHeap<1> | MinPriorityQueue<1>>;
    type B = Sorted<I.OrderedSet<1>>; //! insertion
    type C = Sorted<sdsl.HashMap<1, 1>>; //! insertion
    type D = Sorted<sdsl.Vector<1>>; //! position
    type E = Predictable<I.OrderedMap<1, 1> | I.List<1> | I.Stack<1> | M.MultiSet<1> | M.CircularBuffer<1> | sdsl.HashSet<1>>;
    type F = Predictable<I.Set<1>>; //! unspecified
    type G = Predictable<I.Map<1, 1>>; //! unspecified
    type H = Predictable<M.Trie<string>>; //! unspecified`,
    { policies },
  );
});

test("a library's policy can be switched off, and a namesake has none", () => {
  lint(
    `import _ from "lodash";
    import Queue from "tinyqueue";
    class OrderedSet<K> { constructor(readonly all: K[], cmp?: (a: K, b: K) => number) {} }
    new OrderedSet(jobs());
    _.sortBy(jobs());
    new Queue(jobs()); //! unordered`,
    { policies: { lodash: false } },
  );
});
