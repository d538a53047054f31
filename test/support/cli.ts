import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { ROOT } from "./files.js";

export const BIN = join(ROOT, "dist/cli/main.js");

/** Starts the built command. It is killed when the test ends. */
export function start(args, { cwd, input = "", env, through = [] } = {}) {
  const [command, ...rest] = [...through, process.execPath, BIN, ...args];
  const child = spawn(command, rest, {
    cwd,
    env: { ...process.env, ACHUNIFY_REDIS_URL: undefined, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const done = once(child, "close").then(([status]) => ({ status, ...output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await done;
  });
  return { child, output, done };
}

export function achunify(args, options) {
  return start(args, options).done;
}

export async function startWorker(url, ...args) {
  const worker = start(["worker", "--redis", url, "--concurrency", "1", ...args]);
  await until(() => worker.output.stderr.includes('"ready"'));
  return worker;
}

/** Resolves with the condition's first truthy value. */
export function until(condition) {
  return vi.waitUntil(condition, { timeout: 90_000, interval: 10 });
}

/** The sorted lines of every stored unifier. */
export async function storedUnifiers(folder, ...args) {
  const { stdout, status } = await achunify(["unifiers", folder, "--format", "jsonl", ...args]);
  expect(status).not.toBe(2);
  return stdout.split("\n").filter(Boolean).sort();
}

/** Live processes, each with its parent. */
export function processes() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent, state]) => ({
      pid: Number(pid),
      parent: Number(parent),
      running: state.startsWith("R"),
      stopped: state.startsWith("T"),
    }));
}

/** Waits for a process to freeze itself with SIGSTOP. A SIGCONT sent any sooner would be lost. */
export function untilStopped({ pid }) {
  return until(() => processes().some((process) => process.pid === pid && process.stopped));
}

export function childrenOf({ child }) {
  return processes().filter(({ parent }) => parent === child.pid);
}

/** Starts a command that listens on a free port, and adds its `url`. */
export async function startListening(args, options) {
  const server = start([...args, "--port", "0"], options);
  await until(() => server.output.stderr.includes('"ready"'));
  return { ...server, url: /"url":"(.*?)"/.exec(server.output.stderr)[1] };
}
