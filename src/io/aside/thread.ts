import { type MessagePort, workerData } from "node:worker_threads";
import { messageOf } from "../../errors";
import { type Answer, Beat, type Call } from "./call-aside";
import { services } from "./services";

/** The thread behind `callAside`. */

const { port, beats } = workerData as { port: MessagePort; beats: Int32Array };
let latest = 0;

function answer(message: Answer): void {
  port.postMessage(message);
  Atomics.add(beats, Beat.Answers, 1);
  Atomics.notify(beats, Beat.Answers);
}

async function serve({ id, service, args }: Call): Promise<void> {
  latest = id;
  try {
    answer({ id, value: await (services[service] as (...args: unknown[]) => unknown)(...args) });
  } catch (thrown) {
    answer({ id, error: messageOf(thrown) });
  }
}

port.on("message", (call: Call) => void serve(call));
process.on("uncaughtException", thrown => answer({ id: latest, error: messageOf(thrown) }));
// The AWS SDK warns of Node versions that it will one day drop, once in every executor.
process.emitWarning = () => undefined;
setInterval(() => Atomics.add(beats, Beat.Pulse, 1), 500);
