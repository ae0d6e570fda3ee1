import { setTimeout as sleep } from "node:timers/promises";
import type { ClusterSettings } from "../../scheduler/backend";

/** Executors that a cluster grants together arrive within about this long of each other. */
const QUIET_MS = 2000;

export interface SparkExecutor {
  id: number;
  host: string;
  cores: number;
  pid: number;
  tasksRun: number;
  /** Set if the driver has asked for its death, and is waiting. */
  onKilled?: () => void;
}

/** The executors that Spark has, by id. */
export class SparkExecutors extends Map<number, SparkExecutor> {
  private changedAt = performance.now();

  add(id: number, host: string, cores: number): void {
    this.set(id, { id, host, cores, pid: 0, tasksRun: 0 });
    this.changedAt = performance.now();
  }

  get cores(): number {
    return [...this.values()].reduce((sum, { cores }) => sum + cores, 0);
  }

  /** The default parallelism is the number of cores, so the first RDD should not be made while they still come. */
  async arrival({ master, conf }: ClusterSettings, patience: number, givesUp: () => boolean): Promise<void> {
    const setting = (name: string): number => Number(new Map(conf).get(`spark.${name}`));
    const count = parseInt(master.split("[")[1]) || (master.startsWith("spark:") ? NaN : setting("executor.instances"));
    const areThere = (): boolean =>
      count
        ? this.size >= count
        : this.cores >= setting("cores.max") || (this.size > 0 && performance.now() - this.changedAt > QUIET_MS);
    const deadline = performance.now() + patience;
    while (!areThere() && !givesUp() && performance.now() < deadline) await sleep(20);
  }
}
