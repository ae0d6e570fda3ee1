import { type JobPlan, shufflesReadBy, type StageInfo } from "../plan/stage";
import type { Shuffle } from "./shuffle";

/** An iterative program's lineage grows with every job, and its events should not. */
const MOST_EARLIER_STAGES = 100;

/** The stages to announce for a job, parents first: its own, and the nearest that earlier jobs finished. */
export function stagesOf(job: JobPlan, shuffles: Map<number, Shuffle>): { stages: StageInfo[]; moreStages: boolean } {
  const stages = new Map(job.stages.map(({ info }) => [info.id, info]));
  const most = stages.size + MOST_EARLIER_STAGES;
  let moreStages = false;
  for (const stage of stages.values()) {
    for (const shuffleId of shufflesReadBy(stage)) {
      const parent = shuffles.get(shuffleId)!.plan.info;
      if (stages.has(parent.id)) continue;
      if (stages.size < most) stages.set(parent.id, parent);
      else moreStages = true;
    }
  }
  return { stages: [...stages.values()].sort((a, b) => a.id - b.id), moreStages };
}
