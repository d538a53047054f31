#!/usr/bin/env node
/** Declares the commands. Each is loaded only when it runs, so that `solve` pays for no Redis client. */
import { CommanderError, Option } from "commander";
import { printable } from "../shared/cases/index.js";
import { parseDuration, parseSeed, parseWholeNumber } from "../shared/options/index.js";
import { MAX_KAPPA, UNIFIER_FORMATS } from "../shared/solver/index.js";
import { command, onRedis, program } from "./declare.js";
import { declareExperiments } from "./declare-experiments.js";
import { CommandError, EXIT, exit } from "./exit.js";
import { option, parsed } from "./options.js";

command(
  "solve <problem>",
  'print the unifiers of one problem ("-" reads standard input)',
  'solve "h(x) + y =? x + z" -k 1',
)
  .showHelpAfterError("(a problem goes in quotes; add --help for the options and an example)")
  .addOption(option.kappa())
  .addOption(option.vars())
  .addOption(option.engine())
  .addOption(option.count())
  .addOption(option.limit("no limit"))
  .addOption(option.timeout("no limit"))
  .addOption(option.memory())
  .addOption(option.format().choices([...UNIFIER_FORMATS, "latex"]))
  .addOption(option.redis("hand the work to the workers on this Redis"))
  .addOption(option.prefix())
  .addOption(option.concurrency("none but this one"))
  .addOption(option.split())
  .addOption(option.repeat())
  .option("--trace", "print the derivation by the paper's rules first")
  .addOption(parsed("--trace-limit <n>", "the most steps traced (default: 1000)", (text) => parseWholeNumber(text, 1)))
  .action(async (problem, options) => exit(await (await import("./commands/solve.js")).solve(problem, options)));

command(
  "run <suites...>",
  "run every case of some suites, and write a run folder",
  "run jobs/paper.yaml --out runs/paper",
)
  .option("-o, --out <dir>", "the run folder (default: runs/NAME-ID)")
  .option("--force", "replace the run that the folder holds")
  .addOption(option.kappa())
  .addOption(option.vars())
  .addOption(option.engines())
  .addOption(option.count())
  .addOption(option.limit("2000000"))
  .addOption(option.timeout("10m"))
  .addOption(option.memory())
  .addOption(option.redis("hand the work to the workers on this Redis"))
  .addOption(option.prefix())
  .addOption(option.concurrency())
  .addOption(option.split())
  .addOption(option.slice())
  .addOption(option.repeat())
  .addOption(parsed("--seed <n>", "of the order of timed cases (default: 1)", parseSeed))
  .option("--baseline <dir>", "compare the finished run with this one")
  .addOption(option.threshold())
  .option("--detach", "only submit the run; resume collects it")
  .addOption(option.patience())
  .addOption(option.logLevel("warn"))
  .action(async (suites, options) => exit(await (await import("./commands/run.js")).run(suites, options)));

command("worker", "take jobs from a Redis until told to stop", "worker --redis redis://127.0.0.1:6379")
  .addOption(option.redis("where the jobs are").makeOptionMandatory())
  .addOption(option.prefix())
  .addOption(parsed("--lock <time>", "how long it may fall silent and keep its jobs (default: 8s)", parseDuration))
  .addOption(option.port("offer /metrics and /healthz on this port"))
  .addOption(option.host())
  .addOption(option.token())
  .addOption(option.concurrency())
  .addOption(option.logLevel("info"))
  .action(async (options) => exit(await (await import("./commands/worker.js")).worker(options)));

command("resume <dir>", "follow or continue a run until its folder is whole", "resume runs/night --retry --timeout 1h")
  .option("--retry", "solve again the cases that have no full answer; a new limit implies it")
  .addOption(option.limit("as before"))
  .addOption(option.timeout("as before"))
  .addOption(option.memory("as before"))
  .option("--suite <files...>", "where the suites are, if they have moved")
  .addOption(option.redis("follow the run on this Redis, or submit to it what the folder lacks"))
  .addOption(option.prefix())
  .addOption(option.patience())
  .addOption(option.concurrency())
  .addOption(option.logLevel("warn"))
  .action(async (dir, options) => exit(await (await import("./commands/resume.js")).resume(dir, options)));

onRedis("status [run]", "show the runs and the live workers on a Redis", "status")
  .addOption(new Option("--format <format>", "how to print").choices(["text", "json", "jsonl"]).default("text"))
  .option("--json", "the same as --format json")
  .action(async (run, options) => exit(await (await import("./commands/operate.js")).status(run, options)));

onRedis(
  "cancel <run>",
  "stop the work on a run, and keep its results so far",
  "cancel 20270104-020000-5f3a9c1e",
).action(async (run, options) => exit(await (await import("./commands/operate.js")).cancel(run, options)));

onRedis(
  "purge <run>",
  "remove a run from Redis, with any results not yet collected",
  "purge 20270104-020000-5f3a9c1e",
).action(async (run, options) => exit(await (await import("./commands/operate.js")).purge(run, options)));

onRedis("serve", "carry out the schedules, and show runs and workers on a web page", "serve")
  .addOption(option.port("to listen on").default(8080))
  .addOption(option.host())
  .addOption(option.token())
  .addOption(option.logLevel("info"))
  .action(async (options) => exit(await (await import("./commands/serve.js")).serve(options)));

command("unifiers <dir> [id]", "print the unifiers stored in a run folder", "unifiers runs/paper table-07")
  .addOption(
    parsed("-k, --kappa <bound>", "default: the largest answered", (text) => parseWholeNumber(text, 0, MAX_KAPPA)),
  )
  .addOption(option.engine())
  .addOption(option.format())
  .action(async (dir, id, options) => exit((await import("./commands/unifiers.js")).unifiers(dir, id, options)));

command("verify <dir>", "substitute every stored unifier back into its problem", "verify runs/paper").action(
  async (dir) => exit((await import("./commands/verify.js")).verifyFolder(dir)),
);

declareExperiments();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) exit(error.exitCode === 0 ? EXIT.ok : EXIT.badInput);
  const failure = error instanceof CommandError ? error : (await import("./errors.js")).asCommandError(error);
  const { warn } = await import("./terminal/streams.js");
  for (const line of [`error: ${failure.message}`, ...failure.details]) warn(printable(line));
  exit(failure.status);
}
