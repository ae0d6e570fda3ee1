import fs from "node:fs";
import { messageOf, SparkError } from "../../errors";
import { fromJson, type JobOptions, jsonPart, type Message, type Word } from "../../executor/spark/messages";
import { describeSite } from "../../plan/call-site";
import type { HadoopInput } from "../../plan/hadoop";
import type { JobPlan } from "../../plan/stage";
import type {
  BackendSettings,
  BlockStatus,
  ClusterBackend,
  ClusterFacts,
  ClusterSettings,
  DriverLink,
  ExecutorStatus,
} from "../../scheduler/backend";
import { type BridgeEvents, BridgeProcess } from "./bridge-process";
import { Bundles } from "./bundles";
import { CachedBlocks } from "./cached-blocks";
import { prepareLaunch } from "./launch";
import { nodeMemoryOf, nodeProgram } from "./node-program";
import { SparkExecutors } from "./spark-executors";
import type { Worker } from "./spark-job";
import { SparkJobs } from "./spark-jobs";
import { describeStage } from "./stage-outline";

/** How long a new context waits for its executors. Its jobs wait longer. */
const ARRIVAL_MS = 30_000;
const NO_EXECUTOR = "Check that the cluster has workers, with a free core and as much memory as --executor-memory.";

/** Hands jobs to Apache Spark, which does the scheduling, shuffling, caching and recovery. */
export class SparkBackend implements ClusterBackend, BridgeEvents {
  private readonly cluster: ClusterSettings;
  private readonly live = new SparkExecutors();
  private readonly cache: CachedBlocks;
  private readonly jobs: SparkJobs;
  private readonly broadcasts = new Map<number, number>();
  private readonly inputs = new Set<number>();
  /** The bundle of each added file, by name. */
  private readonly files = new Map<string, string>();
  private bundles!: Bundles;
  private bridge: BridgeProcess | undefined;
  private facts: ClusterFacts | undefined;
  private starting: { resolve(facts: ClusterFacts): void; reject(error: Error): void } | undefined;
  private death: string | undefined;
  private starvedSeconds = 0;

  constructor(
    private readonly settings: BackendSettings,
    private readonly driver: DriverLink,
  ) {
    this.cluster = settings.cluster!;
    this.cache = new CachedBlocks(driver, words => this.send(words));
    this.jobs = new SparkJobs(driver, this.cache, words => this.send(words));
  }

  async start(): Promise<ClusterFacts> {
    const { cluster, driver } = this;
    const { folder } = this.settings;
    const launch = await prepareLaunch(cluster, folder, text => {
      if (cluster.announces)
        driver.tell({ kind: "event", event: { type: "note", level: "NOTE", text, time: Date.now() } });
    });
    this.bundles = new Bundles(folder);
    const bridge = (this.bridge = new BridgeProcess(launch, cluster.timeout, driver, this));
    const late = `it was still waiting for ${cluster.master} after ${cluster.timeout / 1000} s (spark.tsrdd.timeout)`;
    const limit = setTimeout(() => bridge.abandon(late), cluster.timeout);
    const started = new Promise<ClusterFacts>((resolve, reject) => (this.starting = { resolve, reject }));
    this.bundles.ofEngine();
    const facts = await started.finally(() => clearTimeout(limit));

    if (!facts.isElastic)
      await this.live.arrival(cluster, Math.min(ARRIVAL_MS, cluster.timeout), () => this.death !== undefined);
    if (this.death !== undefined) throw new SparkError(this.death);
    if (!facts.isElastic && this.live.size === 0) {
      driver.emit({ type: "note", level: "WARN", text: `Spark has no executor yet. ${NO_EXECUTOR}` });
    }
    setInterval(() => this.watchForStarvation(), 1000).unref();
    return { ...facts, logFile: launch.logFile };
  }

  /** Spark decides when executors start. */
  warmUp(): void {}

  submit(plan: JobPlan): void {
    const { id, site, partitions, previewRows, folder, hadoopOutput } = plan;
    this.cache.persist(plan.persisted);
    const fresh = this.jobs.add(plan);
    if (this.death !== undefined) return this.jobs.endAll({ kind: "aborted", reason: this.death });

    const wanted = new Set(partitions);
    const known = {
      blockIdOf: (rddId: number) => this.cache.idOf(rddId),
      isHadoopInput: (rddId: number) => this.inputs.has(rddId),
    };
    const stages = fresh.map(stage => describeStage(stage, known, stage.info.shuffle ? undefined : wanted));
    const options: JobOptions = {
      previewRows,
      folder,
      files: [...this.files.values()],
      broadcasts: Object.fromEntries(this.broadcasts),
    };
    const description = {
      site: describeSite(site),
      stages: stages.map(stage => stage.description),
      partitions: [...wanted],
      caches: plan.persisted.size > 0,
      options,
      hadoopOutput,
    };
    this.send(["job", id], [jsonPart(description), ...stages.flatMap(stage => stage.parts)]);
  }

  cancel(jobId: number, reason: string): void {
    this.jobs.abort(jobId, { kind: "cancelled", reason });
  }

  addBroadcast(id: number, value: Uint8Array): void {
    this.broadcasts.set(id, 0);
    this.send(["broadcast", id], [value]);
  }

  removeBroadcast(id: number, forGood: boolean): void {
    if (forGood) this.broadcasts.delete(id);
    else this.broadcasts.set(id, this.broadcasts.get(id)! + 1);
    this.send([forGood ? "destroyBroadcast" : "unpersistBroadcast", id]);
  }

  unpersist(rddId: number): void {
    this.cache.unpersist(rddId);
  }

  removeShuffle(shuffleId: number): void {
    this.jobs.removeShuffle(shuffleId);
  }

  addFile(name: string): void {
    this.files.set(name, this.bundles.ofAddedFile(name));
  }

  openInput(rddId: number, input: HadoopInput): Promise<number> {
    this.inputs.add(rddId);
    return this.bridge!.call("openInput", [rddId], [jsonPart(input)]);
  }

  removeInput(rddId: number): void {
    if (this.inputs.delete(rddId)) this.send(["dropInput", rddId]);
  }

  async killExecutor(id: number): Promise<boolean> {
    const executor = this.live.get(id);
    if (!executor) return false;
    const gone = new Promise<void>(resolve => (executor.onKilled = resolve));
    if (!(await this.bridge!.call<boolean>("killExecutor", [id]))) return false;
    await gone;
    return true;
  }

  cores(): number {
    return this.live.cores;
  }

  executors(): ExecutorStatus[] {
    return Array.from(this.live.values(), ({ id, pid, host, tasksRun }): ExecutorStatus => {
      const state = this.jobs.isBusy(id) ? "busy" : "idle";
      return { id, pid, host, state, tasksRun, shuffleOutputs: this.jobs.shuffleOutputsOn(id) };
    }).sort((a, b) => a.id - b.id);
  }

  blocks(): BlockStatus[] {
    return this.cache.tracker.all();
  }

  async stop(): Promise<void> {
    this.jobs.endAll({ kind: "cancelled", reason: "the context stopped" });
    await this.bridge?.stop();
    await fs.promises.rm(this.settings.folder, { recursive: true, force: true, maxRetries: 5 }).catch(() => undefined);
  }

  onMessage({ words: [kind, ...words], parts }: Message): void {
    const { jobs } = this;
    const numbers = words.map(Number);
    switch (kind) {
      case "started":
        return this.starting!.resolve((this.facts = fromJson<ClusterFacts>(parts[0])));
      case "executorAdded":
        this.live.add(numbers[0], words[1], numbers[2]);
        return this.driver.emit({ type: "executorAdded", executorId: numbers[0], pid: 0, host: words[1] });
      case "executorRemoved":
        return this.onExecutorLost(
          numbers[0],
          `was lost (${String(parts[0])
            .split(/\n|\. /)[0]
            .slice(0, 200)})`,
        );
      case "block":
        return this.cache.onUpdate(numbers[0], numbers[1], numbers[2], words[3], numbers[4]);
      case "began": {
        const [, jobId, stageId, partition, executorId, pid] = numbers;
        const executor = this.live.get(executorId);
        if (executor) Object.assign(executor, { pid, tasksRun: executor.tasksRun + 1 });
        return jobs.onBegan(words[0], jobId, stageId, partition, executorId);
      }
      case "said":
        return jobs.onSaid(words[0], parts);
      case "ended":
        return jobs.onEnded(words[0], words[1], String(parts[0]), id => this.workerOf(id));
      case "ask":
        return this.send(["answer", words[0]], this.answer(words[1], numbers[2], parts));
      case "result":
        return this.driver.tell({ kind: "result", jobId: numbers[0], partition: numbers[1], batches: parts });
      case "jobOver":
        return void jobs.onJobOver(numbers[0], parts.at(0)?.toString(), this.settings.maxResultSize);
    }
  }

  onDeath(reason: string): void {
    if (!this.facts) return this.starting!.reject(new SparkError(`Spark did not start: ${reason}`));
    this.death = `Spark has stopped: ${reason}. Start the shell again, or make a new SparkContext.`;
    this.jobs.endAll({ kind: "aborted", reason: this.death });
    for (const id of this.live.keys()) this.onExecutorLost(id, "went with Spark", true);
  }

  private send(words: Word[], parts?: Uint8Array[]): void {
    this.bridge!.send(words, parts);
  }

  /** An executor asks how to start Node, and a task for a module. */
  private answer(question: string, executorId: number, parts: Buffer[]): Buffer[] {
    if (question === "program") {
      return [jsonPart(nodeProgram(this.settings, this.workerOf(executorId).nodeMemory, this.bundles.ofEngine()))];
    }
    try {
      return this.bundles.ofModule(...fromJson<[string, string]>(parts[0])).map(name => Buffer.from(name));
    } catch (thrown) {
      this.driver.emit({
        type: "note",
        level: "WARN",
        text: `a module cannot be sent to the workers: ${messageOf(thrown)}`,
      });
      return [];
    }
  }

  private workerOf(executorId: number): Worker {
    const { host = "a worker", cores = 1 } = this.live.get(executorId) ?? {};
    return {
      host,
      node: this.cluster.node,
      nodeMemory: nodeMemoryOf(this.settings, this.facts!.executorMemory, cores),
    };
  }

  private onExecutorLost(executorId: number, reason: string, isExpected = false): void {
    const executor = this.live.get(executorId);
    if (!executor) return;
    this.live.delete(executorId);
    const blocks = this.cache.tracker.removeExecutor(executorId);
    const requested = isExpected || executor.onKilled !== undefined || reason.includes("killed by driver");
    const shuffleOutputs = this.jobs.shuffleOutputsOn(executorId);
    this.driver.emit({ type: "executorLost", executorId, reason, requested, blocks, shuffleOutputs });
    this.jobs.onExecutorLost(executorId);
    executor.onKilled?.();
  }

  /** Spark itself would wait for ever. */
  private watchForStarvation(): void {
    const { timeout } = this.cluster;
    this.starvedSeconds = this.live.size === 0 && this.jobs.jobs.size > 0 ? this.starvedSeconds + 1 : 0;
    if (this.starvedSeconds * 1000 < timeout) return;
    const reason = `Spark has had no executor for ${timeout / 1000} s (spark.tsrdd.timeout). ${NO_EXECUTOR}`;
    for (const jobId of this.jobs.jobs.keys()) this.jobs.abort(jobId, { kind: "aborted", reason });
  }
}
