import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { inject, onTestFinished } from "vitest";
import { scratch } from "./files.js";

/** The shell kills the server when its standard input closes, which is at the latest when the tests die. */
const LEASH = '"$@" & read _; kill -9 $!; wait';

export const DURABLE = ["--appendonly", "yes"];

/** A real Redis on a free loopback port, for the length of one test. `ports` are any others that `args` open. */
export async function startRedis(args = [], { dir = scratch(), ports = [] } = {}) {
  const server = inject("redisServer");
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const settings = ["--port", String(port), "--save", "", "--dir", dir, ...args];
  const launch = () =>
    server === null ? startContainer(settings, dir, [port, ...ports]) : startProcess(server, settings);
  let kill = await launch();
  const client = new Redis(url, { retryStrategy: () => 20, maxRetriesPerRequest: null }).on("error", () => {});
  const crash = async () => {
    await kill?.();
    kill = undefined;
  };
  onTestFinished(async () => {
    client.disconnect();
    await crash();
  });
  await client.ping();
  return {
    url,
    port,
    dir,
    client,
    crash,
    /** Kills it with SIGKILL, and starts it again on the same port with whatever `meanwhile` leaves in its folder. */
    async restart(meanwhile = () => {}) {
      await crash();
      await meanwhile();
      kill = await launch();
      await client.ping();
    },
    wipe() {
      for (const name of readdirSync(dir)) rmSync(join(dir, name), { recursive: true });
    },
  };
}

/** A way to a Redis that can be cut. */
export async function startRelay({ port }) {
  const sockets = new Set();
  let isCut = false;
  const server = createServer((near) => {
    if (isCut) return near.destroy();
    const far = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from
        .on("error", () => {})
        .on("close", () => sockets.delete(from) && to.destroy())
        .pipe(to);
    }
  }).listen(0, "127.0.0.1");
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => cut() ?? server.close());
  await once(server, "listening");
  const mend = () => {
    isCut = false;
  };
  return { url: `redis://127.0.0.1:${server.address().port}`, cut, mend };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startProcess({ command, env }, settings) {
  const shell = spawn("sh", ["-c", LEASH, "sh", command, "--bind", "127.0.0.1", ...settings], {
    env: { ...process.env, ...env },
    stdio: ["pipe", "ignore", "ignore"],
  });
  return () => Promise.all([once(shell, "exit"), shell.stdin.end()]);
}

async function startContainer(settings, dir, ports) {
  const { GenericContainer, Wait } = await import("testcontainers");
  class LoopbackContainer extends GenericContainer {
    async beforeContainerCreated() {
      const bindings = ports.map((port) => [`${port}/tcp`, [{ HostIp: "127.0.0.1", HostPort: String(port) }]]);
      this.hostConfig.PortBindings = Object.fromEntries(bindings);
    }
  }
  chmodSync(dir, 0o777);
  try {
    const container = await new LoopbackContainer("redis:7-alpine")
      .withUser(`${process.getuid()}`)
      .withCommand(["redis-server", ...settings])
      .withBindMounts([{ source: dir, target: dir }])
      .withExposedPorts(...ports)
      .withWaitStrategy(Wait.forLogMessage("Ready to accept connections"))
      .start();
    return () => container.stop({ timeout: 0 });
  } catch (cause) {
    throw new Error("these tests need a real Redis: put redis-server on PATH, or start a Docker engine", { cause });
  }
}
