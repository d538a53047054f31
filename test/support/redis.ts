import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { inject, onTestFinished } from "vitest";
import { scratch } from "./files.js";

/** The shell ends the server when its standard input closes, which is at the latest when the tests die. */
const LEASH = '"$@" & read _; kill $! 2>/dev/null; wait';

/** A real Redis on a free loopback port, for the length of one test. */
export async function startRedis() {
  const server = inject("redisServer");
  const { port, stop } = server === null ? await startContainer() : await startProcess(server);
  const url = `redis://127.0.0.1:${port}`;
  const client = new Redis(url, { retryStrategy: () => 20, maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(async () => {
    client.disconnect();
    await stop();
  });
  await client.ping();
  return { url, client };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startProcess({ command, env }) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--dir", scratch()];
  const shell = spawn("sh", ["-c", LEASH, "sh", command, ...args], {
    env: { ...process.env, ...env },
    stdio: ["pipe", "ignore", "inherit"],
  });
  return { port, stop: () => Promise.all([once(shell, "exit"), shell.stdin.end()]) };
}

async function startContainer() {
  const { GenericContainer } = await import("testcontainers");
  class LoopbackContainer extends GenericContainer {
    async beforeContainerCreated() {
      this.hostConfig.PortBindings = { "6379/tcp": [{ HostIp: "127.0.0.1", HostPort: "0" }] };
    }
  }
  try {
    const container = await new LoopbackContainer("redis:7-alpine").withExposedPorts(6379).start();
    return { port: container.getMappedPort(6379), stop: () => container.stop() };
  } catch (cause) {
    throw new Error("these tests need a real Redis: put redis-server on PATH, or start a Docker engine", { cause });
  }
}
