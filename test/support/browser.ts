import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";
import { mustRun } from "./processes";

/** A real Chromium: the one that CHROMIUM names, one on the path, or else Debian's, which this installs. */

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = () => NAMES.map(name => spawnSync("which", [name], { encoding: "utf8" }).stdout?.trim()).find(Boolean);

function install() {
  const asRoot = (...args) =>
    process.getuid?.() === 0 ? mustRun(args[0], args.slice(1)) : mustRun("sudo", ["-n", ...args]);
  asRoot("apt-get", "update");
  asRoot("apt-get", "install", "-y", "--no-install-recommends", "chromium", "fonts-dejavu-core");
  return onPath();
}

export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath() ?? install(),
    // No name but loopback's resolves, so the browser's own services reach nothing.
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
  });
}
