/**
 * Z3, as the solver's arithmetic. It runs on a thread, since nothing else can stop WebAssembly in the middle of a
 * call. The caller waits, so solving stays synchronous, and its budget goes on enforcing the limits.
 */

import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type Arithmetic, type ArithmeticQuery, type Clock, Interrupt } from "../solver/index.js";

export interface Z3Request {
  readonly script: string;
  /** Asks for the values of the unknowns. It is run only if the script answers `sat`. */
  readonly modelQuery: string;
  readonly megabytes: number;
}

export type Z3Reply = { readonly output: string; readonly heldBytes: number } | { readonly failure: string };

export interface Z3Channel {
  readonly port: MessagePort;
  /** Shared memory. Its only element becomes 1 when a reply is on the port. */
  readonly hasReply: Int32Array;
}

const MEGABYTE = 2 ** 20;

/** The memory that Z3's code and its thread take. */
const FOOTPRINT_BYTES = 130 * MEGABYTE;

/** The least memory that Z3 needs for its data, and the most that its WebAssembly memory can hold. */
const MIN_MEGABYTES = 40;
const MAX_MEGABYTES = 1700;

/** WebAssembly never gives memory back, so a thread that has needed more than this is replaced. */
const MAX_HELD_BYTES = 128 * MEGABYTE;

/** `rlimit` is Z3's own measure of work. Each level of a query allows four times as much as the level before. */
const FIRST_RLIMIT = 100_000;
const MAX_RLIMIT = 2 ** 32 - 1;

/** Z3 has two solvers for arithmetic. The older is usually faster, but each solves queries that the other cannot. */
const ARITHMETIC_SOLVERS = [2, 6];

const POLL_MS = 5;
const MAX_START_MS = 120_000;

let thread: (Z3Channel & { readonly worker: Worker }) | undefined;

/** The first call loads Z3. That time does not count against the case's timeout. */
export const askZ3: Arithmetic = (query, clock) => {
  const megabytes = Math.min(MAX_MEGABYTES, Math.floor((clock.spareBytes - FOOTPRINT_BYTES) / MEGABYTE));
  if (megabytes < MIN_MEGABYTES) throw outOfMemory();
  try {
    const channel = thread ?? clock.aside(Infinity, start);
    channel.port.postMessage({ ...scriptFor(query), megabytes } satisfies Z3Request);
    const { output, heldBytes } = replyOn(channel, clock, Infinity);
    if (heldBytes > MAX_HELD_BYTES) end();
    return answerIn(output);
  } catch (error) {
    end();
    throw error;
  }
};

/** Z3's default strategy starts timers, which would need threads of their own, so the tactics are named. */
function scriptFor({ formula, unknowns, level }: ArithmeticQuery): Omit<Z3Request, "megabytes"> {
  const solver = ARITHMETIC_SOLVERS[level % ARITHMETIC_SOLVERS.length];
  const check = `(check-sat-using (then simplify solve-eqs (using-params smt :arith.solver ${solver})))`;
  return {
    script: `(reset)(set-option :rlimit ${Math.min(MAX_RLIMIT, FIRST_RLIMIT * 4 ** level)})\n${formula}${check}`,
    modelQuery: unknowns.length === 0 ? "" : `(get-value (${unknowns.join(" ")}))`,
  };
}

/** Z3 goes on after a command that failed. So `unsat` counts only if it is all that was printed. */
function answerIn(output: string): ReturnType<Arithmetic> {
  if (output.trim() === "unsat") return "none";
  if (/memory/i.test(output)) throw outOfMemory();
  if (output.trim() === "unknown" || /resource limit|canceled/.test(output)) return "unknown";
  if (!output.startsWith("sat\n") || output.includes("(error"))
    throw new Interrupt("error", `Z3 failed: ${output.slice(0, 200).trim()}`);
  return new Map(Array.from(output.matchAll(/\(([\w-]+)\s+(\d+)\)/g), ([, name, value]) => [name, BigInt(value)]));
}

function start(clock: Clock): Z3Channel {
  const { port1: port, port2 } = new MessageChannel();
  const hasReply = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Z3Channel = { port: port2, hasReply };
  const worker = new Worker(new URL("./z3-main.js", import.meta.url), {
    workerData,
    transferList: [port2],
    execArgv: [],
  });
  // Failures come as replies, since no event is seen while the caller waits.
  worker.on("error", () => {}).unref();
  thread = { port, hasReply, worker };
  replyOn(thread, clock, MAX_START_MS);
  return thread;
}

function replyOn({ port, hasReply }: Z3Channel, clock: Clock, maxMs: number): Extract<Z3Reply, { output: string }> {
  // The wake-up for one reply can come during the wait for the next, so only the value of the flag counts.
  for (let waitedMs = 0; Atomics.load(hasReply, 0) === 0; waitedMs += POLL_MS) {
    if (waitedMs > maxMs) throw new Interrupt("error", "Z3 did not start");
    if (Atomics.wait(hasReply, 0, 0, POLL_MS) === "timed-out") clock.budget.inspect();
  }
  Atomics.store(hasReply, 0, 0);
  const reply: Z3Reply = receiveMessageOnPort(port)?.message;
  if ("output" in reply) return reply;
  throw /memory|OOM/i.test(reply.failure) ? outOfMemory() : new Interrupt("error", `Z3 failed: ${reply.failure}`);
}

function end(): void {
  void thread?.worker.terminate();
  thread = undefined;
}

function outOfMemory(): Interrupt {
  return new Interrupt("memory", "deciding it needs more memory than allowed", "memory");
}
