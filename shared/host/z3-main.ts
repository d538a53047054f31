/** The entry point of Z3's thread. It sends one reply when it is ready, and one for each request. */

import { workerData } from "node:worker_threads";
import type { Z3Channel, Z3Reply, Z3Request } from "./z3.js";

const { port, hasReply }: Z3Channel = workerData;

function reply(message: Z3Reply): void {
  port.postMessage(message);
  Atomics.store(hasReply, 0, 1);
  Atomics.notify(hasReply, 0);
}

process.on("uncaughtException", (error) => reply({ failure: String(error).slice(0, 200) }));

const { init } = await import("z3-solver");
const { Z3, em } = await init({ print() {}, printErr() {} });
const context = Z3.mk_context(Z3.mk_config());

/** The package's own wrapper would start another thread for each call. */
function evaluate(script: string): string {
  return em.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, script]);
}

port.on("message", ({ script, modelQuery, megabytes }: Z3Request) => {
  Z3.global_param_set("memory_max_size", String(megabytes));
  const answer = evaluate(script);
  const output = answer === "sat\n" && modelQuery !== "" ? answer + evaluate(modelQuery) : answer;
  reply({ output, heldBytes: Number(Z3.get_estimated_alloc_size()) });
});
reply({ output: "", heldBytes: 0 });
