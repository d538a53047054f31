#!/usr/bin/env node
/** Declares the commands. Each is loaded only when it runs, so that `solve` need not load the Redis client. */
import { CommanderError } from "commander";
import { parseDuration, parseEngine } from "../shared/options/index.js";
import { MAX_KAPPA, UNIFIER_FORMATS } from "../shared/solver/index.js";
import { command, onRedis, program } from "./declare.js";
import { declareExperiments } from "./declare-experiments.js";
import { CommandError, EXIT, exit } from "./exit.js";
import { option, parsed, wholeNumber } from "./options.js";

command(
  "solve [problem]",
  'print the unifiers of one problem ("-" reads standard input)',
  'solve "h(x) + y =? x + z" -k 1',
)
  .showHelpAfterError("(a problem goes in quotes; add --help for the options and an example)")
  .addOption(option.format([...UNIFIER_FORMATS, "latex", "maude"]))
  .option("--file <file>", "read the problem, or a Maude module with one command, from this file")
  .option("--trace", "first print the derivation, using the rules of Eeralla and Lynch")
  .addOption(wholeNumber("--trace-limit <n>", "trace at most this many steps (default: 1000)", 1))
  .action(async (problem, options) => exit(await (await import("./commands/solve.js")).solveProblem(problem, options)));

command(
  "run <suites...>",
  'solve the problems in files, folders or globs ("-" reads standard input), and write a run folder',
  "run jobs/paper.yaml --out runs/paper",
)
  .addOption(option.logLevel("warn"))
  .action(async (suites, options) => exit(await (await import("./commands/run.js")).run(suites, options)));

onRedis("worker", "solve jobs from Redis until stopped by a signal", "worker")
  .addOption(
    parsed("--lock <time>", "how long a worker may be silent before it loses its jobs (default: 8s)", parseDuration),
  )
  .addOption(option.port("serve /metrics and /healthz on this port"))
  .addOption(option.host())
  .addOption(option.token())
  .addOption(option.logLevel("info"))
  .action(async (options) => exit(await (await import("./commands/worker.js")).worker(options)));

command("resume <dir>", "finish a run that was interrupted or detached", "resume runs/night --retry --timeout 1h")
  .option("--retry", "solve again the cases that have no full answer; implied by a new limit")
  .option("--suite <files...>", "where the suites are, if they have moved")
  .addOption(option.logLevel("warn"))
  .action(async (dir, options) => exit(await (await import("./commands/run.js")).resume(dir, options)));

onRedis("status [run]", "show the runs and the live workers on a Redis", "status")
  .addOption(option.format(["text", "json", "jsonl"]))
  .option("--json", "the same as --format json")
  .action(async (run, options) => exit(await (await import("./commands/operate.js")).status(run, options)));

onRedis("cancel <run>", "stop a run, and keep its results so far", "cancel 20270104-020000-5f3a9c1e").action(
  async (run, options) => exit(await (await import("./commands/operate.js")).cancel(run, options)),
);

onRedis(
  "purge <run>",
  "remove a run from Redis, with any results not yet collected",
  "purge 20270104-020000-5f3a9c1e",
).action(async (run, options) => exit(await (await import("./commands/operate.js")).purge(run, options)));

onRedis("serve", "carry out the schedules, and show runs and workers on a web page", "serve")
  .addOption(option.port("the port to listen on").default(8080))
  .addOption(option.host())
  .addOption(option.token())
  .addOption(option.logLevel("info"))
  .action(async (options) => exit(await (await import("./commands/serve.js")).serve(options)));

command("unifiers <dir> [id]", "print the unifiers stored in a run folder", "unifiers runs/paper table-07")
  .addOption(
    wholeNumber("-k, --kappa <bound>", "the κ to print (default: the largest that was answered)", 0, MAX_KAPPA),
  )
  .addOption(parsed("--engine <name>", "the engine to print (default: the first that answered)", parseEngine))
  .addOption(option.format())
  .action(async (dir, id, options) => exit((await import("./commands/unifiers.js")).unifiers(dir, id, options)));

command("verify <dir>", "check that each stored unifier solves its problem", "verify runs/paper").action(async (dir) =>
  exit((await import("./commands/verify.js")).verifyFolder(dir)),
);

declareExperiments();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) exit(error.exitCode === 0 ? EXIT.ok : EXIT.badInput);
  const failure = error instanceof CommandError ? error : (await import("./errors.js")).asCommandError(error);
  const { warn } = await import("./terminal/streams.js");
  for (const line of [`error: ${failure.message}`, ...failure.details]) warn(line);
  exit(failure.status);
}
