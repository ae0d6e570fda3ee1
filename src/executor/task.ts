import type { Note } from "../io/notes";
import { describe } from "../messages/describe";
import { type CallSite, describeSite } from "../plan/call-site";
import { drawnInFileOrder } from "../plan/columns";
import type { LocalProperties } from "../plan/local-properties";
import type { HadoopAccess, Task } from "../plan/running-task";
import type { StageInfo } from "../plan/stage";
import type { Cargo } from "../plan/stage-cargo";
import type { BackendSettings } from "../protocol/backend";
import type { TaskMetrics } from "../protocol/events";
import { blame, Interruption, NO_ROW } from "../protocol/fault";
import type { Report, TaskDescription } from "../protocol/task-messages";
import type { Broadcasts } from "../storage/broadcasts";
import type { ScratchFolder } from "../storage/scratch-folder";
import { TaskMemory } from "../storage/task-memory";
import type { BackgroundWork } from "./awaiting/background-work";
import type { Storage } from "./storage";
import type { StageCode } from "./tuned/stage-code";

export type ExecutorSettings = Pick<BackendSettings, "executorMemory" | "executionMemory" | "folder" | "tuned">;

export interface DriverAccess {
  report(report: Report): void;
  isInterrupted(taskId: number): boolean;
  removeIfOrphaned(path: string): void;
}

/** What outlives a task on its executor. */
export interface ExecutorServices {
  settings: ExecutorSettings;
  driver: DriverAccess;
  files: ScratchFolder;
  storage: Storage;
  broadcasts: Broadcasts;
  background: BackgroundWork;
  hadoop?: HadoopAccess;
}

/** What the tasks of one stage share. */
export interface LoadedStage {
  info: StageInfo;
  cargo: Cargo;
  /** Each node's position in the stage, by id. */
  positions: Map<number, number>;
  code: StageCode;
}

const NO_PROPERTIES: LocalProperties = new Map();

/** The state of one running task. */
export class TaskRun implements Task {
  readonly id: number;
  readonly stageId: number;
  readonly partition: number;
  readonly numPartitions: number;
  readonly attempt: number;
  readonly folder: string;
  readonly hadoop: HadoopAccess | undefined;
  readonly accumulated = new Map<string, { value: unknown }>();
  readonly memory: TaskMemory;
  readonly metrics: TaskMetrics;
  /** Held for as long as the task runs, since the classes among them are known by weak references. */
  functions: unknown[] = [];
  private readonly told = new Set<string>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly spec: TaskDescription,
    readonly stage: LoadedStage,
    readonly executor: ExecutorServices,
  ) {
    const { nodes } = stage.info;
    ({ id: this.id, partition: this.partition, attempt: this.attempt } = spec);
    this.stageId = stage.info.id;
    this.numPartitions = nodes.at(-1)!.numPartitions;
    this.folder = executor.settings.folder;
    this.hadoop = executor.hadoop;
    this.memory = new TaskMemory(executor.settings.executionMemory, executor.settings.executorMemory);
    this.metrics = {
      rows: nodes.map(() => -1),
      stoppedEarly: false,
      preview: [],
      shuffleRows: 0,
      shuffleBytes: 0,
      spilledBytes: 0,
      cacheHits: [],
      cacheWrites: [],
    };
    if (nodes.some(({ parents }) => parents.filter(link => link.kind === "narrow").length > 1))
      this.metrics.reads = nodes.map(() => []);
  }

  get properties(): LocalProperties {
    return this.spec.properties ?? NO_PROPERTIES;
  }

  /** Whether the fast paths that rest on a function's syntax may be taken. */
  get trustsSyntax(): boolean {
    return this.executor.settings.tuned && this.stage.cargo.trustsSyntax;
  }

  broadcastValue(id: number): unknown {
    this.metrics.readBroadcast = true;
    return this.executor.broadcasts.value(id);
  }

  note(level: "NOTE" | "WARN", text: string, occasion?: number): void {
    this.executor.driver.report({ type: "note", level, text, ...(occasion !== undefined && { occasion }) });
  }

  noteOnFile(note: Note): void {
    this.executor.driver.report({ type: "note", ...note });
  }

  /** Says something of this task, once. */
  tell(level: "NOTE" | "WARN", predicate: string): void {
    if (!this.told.has(predicate)) this.note(level, `a task of ${describeSite(this.stage.info.site)} ${predicate}`);
    this.told.add(predicate);
  }

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  onCompletion(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A generator that is abandoned midway still has to close its file and report its counts. */
  closeOnCompletion<G extends { return(value: undefined): unknown }>(generator: G): G {
    this.onCompletion(() => generator.return(undefined));
    return generator;
  }

  removeIfOrphaned(path: string): void {
    this.executor.driver.removeIfOrphaned(path);
  }

  countRows(node: number, partition: number, rows: number): void {
    this.metrics.reads?.[node].push([partition, rows]);
    this.metrics.rows[node] = Math.max(this.metrics.rows[node], 0) + rows;
  }

  countCacheHit(node: number, partition: number, rows: number): void {
    this.metrics.cacheHits.push(this.stage.info.nodes[node].id);
    this.countRows(node, partition, rows);
  }

  preview(row: unknown, most: number): void {
    const [{ preview }, { headers }] = [this.metrics, this.spec];
    const draw = (value: unknown): string => describe(value, 80);
    if (preview.length < most) preview.push(headers?.length ? drawnInFileOrder(row, draw, headers) : draw(row));
  }

  get isInterrupted(): boolean {
    return this.executor.driver.isInterrupted(this.id);
  }

  checkInterrupted(): void {
    if (this.isInterrupted) throw new Interruption({ kind: "cancelled" });
  }

  failureAt(site: CallSite, error: Error): Error {
    return blame(site, error, NO_ROW);
  }

  betweenBatches(): void {
    this.checkInterrupted();
    this.memory.checkHeap();
  }

  /** Runs every completion listener, last first, and then throws what the first to fail threw. */
  complete(): void {
    const errors: unknown[] = [];
    for (let listener = this.listeners.pop(); listener; listener = this.listeners.pop()) {
      try {
        listener();
      } catch (thrown) {
        errors.push(thrown);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
