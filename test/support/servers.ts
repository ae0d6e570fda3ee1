import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { createInterface } from "node:readline";

const START_LIMIT_MS = 180_000;

/** Starts a program that serves until its input ends or it is stopped, and waits for a line that matches `ready`. */
export async function startServer(command, args, ready, options = {}) {
  const child = spawn(command, args, options);
  const closed = once(child, "close");
  let said = "";
  // A JVM whose main thread has thrown may stay up.
  const limit = setTimeout(() => child.kill("SIGKILL"), START_LIMIT_MS);
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", line => {
        said = `${said}${line}\n`.slice(-8000);
        const found = ready.exec(line);
        if (found) resolve(found);
      });
    }
    closed.then(() => reject(new Error(`${command} ended before it was ready:\n${said}`)), reject);
  }).finally(() => clearTimeout(limit));
  const stop = async () => {
    child.kill("SIGKILL");
    await closed;
  };
  return { match, stop, child };
}

/** A port on loopback that nothing listens on. */
export async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}
