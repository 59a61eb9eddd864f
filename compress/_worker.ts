import { serve } from "../internal/workers.ts";
import { loadEngine } from "./_engine.ts";
import { type Forget, forget, type Job, runJob } from "./_jobs.ts";

const engine = await loadEngine();

serve<Job | Forget>((job) => {
  if (job.kind === "forget") return Promise.resolve([forget(job), []]);
  return Promise.resolve([runJob(engine, job), [job.input.buffer, job.output.buffer]]);
});
