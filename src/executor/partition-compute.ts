import { decodeAll, decodePairs, decodeRows } from "../closures/batches";
import type { CallSite } from "../plan/call-site";
import { parentPartitions } from "../plan/dependency";
import type { Operation } from "../plan/operation";
import type { Link } from "../plan/stage";
import { partKey } from "../scheduler/task-messages";
import type { Pair } from "../values/pairs";
import { asIterable, RowIterator } from "../values/row-iterator";
import { SpillingAggregation } from "./aggregation";
import { readBlock } from "./block";
import { CombiningTable } from "./combining-table";
import { blame, NO_ROW } from "./fault";
import { GroupingTable } from "./grouping-table";
import { materialise } from "./materialise";
import { pairLoop, type PairSink } from "./pair-sink";
import { type Feed, Pipeline, type Step } from "./pipeline";
import { SpillingSort } from "./sort";
import type { TaskRun } from "./task-run";

/** Turns a stage's nodes and operations into pipelines. A node is named by its position in the stage. */
export class PartitionCompute {
  constructor(
    private readonly task: TaskRun,
    private readonly operations: Operation[],
  ) {}

  /** Walks up from a node while there is one parent partition to follow, and fuses all that it passes. */
  pipeline(last: number, lastPartition: number, bypassCache = false): Pipeline {
    const { task } = this;
    const steps: Step[] = [];
    for (let [node, partition] = [last, lastPartition]; ;) {
      const { id, site, parents } = task.stage.info.nodes[node];
      if (task.spec.persisted.has(id) && !(bypassCache && node === last)) {
        const compute = (): Pipeline => this.pipeline(node, partition, true);
        const input = decodeAll(task.executor.storage.cachedBatches(task, node, partition, compute));
        return new Pipeline(task, { form: "batches", input, site }, steps.reverse());
      }
      const operation = this.operations[node];
      const isRowwise = "f" in operation && operation.kind !== "partitions";
      const sources = parents.flatMap(link => this.sourcesOf(link, partition));
      if (!(isRowwise || operation.kind === "concat") || sources.length !== 1 || parents[0].kind === "shuffle") {
        return new Pipeline(task, { ...this.feed(node, partition), site, node }, steps.reverse());
      }
      steps.push(isRowwise ? { ...operation, site, node } : { kind: "pass", site, node });
      [node, partition] = sources[0];
    }
  }

  private sourcesOf(link: Link, partition: number): [node: number, partition: number][] {
    if (link.kind === "shuffle") return [];
    const parent = this.task.stage.positions.get(link.parentId)!;
    return parentPartitions(link.mapping, partition).map(from => [parent, from]);
  }

  private feed(node: number, partition: number): Omit<Feed, "site"> {
    const { task } = this;
    const { id, site, parents } = task.stage.info.nodes[node];
    const operation = this.operations[node];
    const batches = (read: () => Iterable<unknown>): Omit<Feed, "site"> => ({ form: "batches", input: lazily(read) });
    const pushInput = (side: number, sink: PairSink): void => this.pushPairs(node, parents[side], partition, sink);

    switch (operation.kind) {
      case "source":
        return batches(() => operation.read(task.spec.inputs.slices.get(partKey(id, partition)) as never));
      case "partitions": {
        const pulled = new LastRow();
        const inputs = (): RowIterator<unknown>[] => parents.map(link => pulled.watch(this.rows([link], partition)));
        const input = lazily(() => asIterable(operation.f(partition, ...inputs())));
        return { form: "rows", input, currentRow: () => pulled.row };
      }
      case "cartesian":
        return { form: "rows", input: this.cartesian(parents, partition, site) };
      case "combine":
        return batches(() => {
          const { aggregator, combined } = operation;
          const merging = { ...aggregator, create: (first: unknown) => first, mergeValue: aggregator.mergeCombiners };
          const table = CombiningTable.of(task.stage.code, String(node), combined ? merging : aggregator);
          const aggregation = new SpillingAggregation(task, table, aggregator.mergeCombiners);
          pushInput(0, table);
          return aggregation.results();
        });
      case "distinct":
        return batches(() => this.distinct(this.rows(parents, partition)));
      case "group":
        return batches(() => this.cogroup(1, pushInput, rows => rows.map(row => [row[0], row[1][0]])));
      case "sort":
        return batches(() => {
          const sort = new SpillingSort(task, operation.descending);
          pushInput(0, sort);
          return sort.results();
        });
      case "cogroup": {
        const { expand } = operation;
        return batches(() =>
          this.cogroup(parents.length, pushInput, expand && (rows => rows.flatMap(row => [...expand(row)]))),
        );
      }
      default: {
        const [link] = parents;
        if (link?.kind !== "shuffle") return { form: "rows", input: lazily(() => this.rows(parents, partition)) };
        return batches(() => decodeAll(task.executor.storage.readShuffle(task, link.shuffleId, partition)));
      }
    }
  }

  /** The rows of every parent partition behind some narrow links, one partition after another. */
  private rows(links: Link[], partition: number): RowIterator<unknown> {
    const sources = links.flatMap(link => this.sourcesOf(link, partition));
    const open = ([node, from]: [number, number]): RowIterator<unknown> => this.pipeline(node, from).rows();
    return sources.length === 1 ? open(sources[0]) : new RowIterator(sources.values()).flatMap(open);
  }

  private pushPairs(reader: number, link: Link, partition: number, sink: PairSink): void {
    const { task } = this;
    const { site } = task.stage.info.nodes[reader];
    for (const [node, from] of this.sourcesOf(link, partition)) this.pipeline(node, from).pushPairs(sink, site);
    if (link.kind !== "shuffle") return;
    const addAll = task.stage.code.own(String(reader), pairLoop);
    for (const batch of task.executor.storage.readShuffle(task, link.shuffleId, partition)) {
      task.betweenBatches();
      const [keys, values] = decodePairs(batch);
      if (!sink.addBatch?.(keys, values)) addAll(sink, keys, values.all(), (thrown, row) => blame(site, thrown, row));
    }
  }

  private *distinct(rows: Iterable<unknown>): Generator<unknown[]> {
    const nothing = (): null => null;
    const aggregator = { create: nothing, mergeValue: nothing, mergeCombiners: nothing };
    const seen = new SpillingAggregation(
      this.task,
      CombiningTable.of(this.task.stage.code, "rows", aggregator),
      nothing,
    );
    for (const row of rows) seen.table.add(row, null);
    for (const batch of seen.results()) yield batch.map(([row]) => row);
  }

  private *cogroup(
    sides: number,
    pushInput: (side: number, sink: PairSink) => void,
    convert: ((rows: Pair<unknown, unknown[][]>[]) => unknown[]) | undefined,
  ): Generator<unknown[]> {
    const table = new GroupingTable(sides);
    const aggregation = new SpillingAggregation(this.task, table, (first, second) => {
      second.forEach((group, side) => group.forEach(value => first[side].push(value)));
      return first;
    });
    for (; table.side < sides; table.side++) pushInput(table.side, table);
    for (const batch of aggregation.results()) yield convert ? convert(batch) : batch;
  }

  /** The right side is computed once and kept encoded, so each left row meets fresh copies of it. */
  private *cartesian([left, right]: Link[], partition: number, site: CallSite): Generator<unknown> {
    const [node, from] = this.sourcesOf(right, partition)[0];
    const kept = materialise(this.task, this.pipeline(node, from), site);
    for (const first of this.rows([left], partition)) {
      for (const batch of readBlock(kept)) for (const second of Array.from(decodeRows(batch))) yield [first, second];
    }
  }
}

/** Puts off the work until the loop asks for rows, which is inside the code that blames errors. */
function lazily(open: () => Iterable<unknown>): Iterable<unknown> {
  return { [Symbol.iterator]: () => open()[Symbol.iterator]() };
}

/** Remembers the row that a whole-partition function took last, which is the likely cause if it then throws. */
export class LastRow {
  row: unknown = NO_ROW;
  exhausted = false;

  watch(rows: Iterator<unknown>): RowIterator<unknown> {
    return new RowIterator({
      next: () => {
        const step = rows.next();
        this.exhausted = step.done === true;
        this.row = step.done ? NO_ROW : step.value;
        return step;
      },
    });
  }
}
