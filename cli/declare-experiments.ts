/** The commands of docs/experiments.md: `compare`, `report`, `generate` and `schedule`. */
import { Option } from "commander";
import { OPTIONS } from "../shared/options/index.js";
import { command, onRedis } from "./declare.js";
import { exit } from "./exit.js";
import { option, parsed, wholeNumber } from "./options.js";
import { FORMATS_BY_EXTENSION } from "./report-formats.js";

const FORMATS = [...FORMATS_BY_EXTENSION.values()];
const PLOTS = ["count", "time", "cactus", "scatter", "sweep"];

export function declareExperiments(): void {
  command("compare <old> <new>", "say what changed between two run folders", "compare runs/monday runs/tuesday")
    .addOption(option.format())
    .action(async (old, current, options) =>
      exit((await import("./commands/compare.js")).compare(old, current, options)),
    );

  command(
    "report <dirs...>",
    "write a report or a figure of one run, or of several side by side",
    "report runs/paper --out paper.html",
  )
    .addOption(
      new Option(
        "--format <format>",
        "the format; by default the extension of --out decides, and without --out it is markdown",
      ).choices(FORMATS),
    )
    .option("-o, --out <file>", "the file to write (default: standard output)")
    .option("--baseline <dir>", "an earlier run to compare with (default: the run's own baseline)")
    .addOption(new Option("--plot <name>", "write one figure, as .svg, .pdf, or .tex for pgfplots").choices(PLOTS))
    .option("--x <name>", "the x axis: kappa or a parameter (default: the one with the most values)")
    .action(async (dirs, options) => exit(await (await import("./commands/report.js")).report(dirs, options)));

  command("generate", "print a seeded random suite as JSON Lines", "generate --seed 7 --size 1000 --h 0 > ac.jsonl")
    .addOption(parsed("--seed <n>", "the same seed gives the same suite", OPTIONS.seed.kind.parse).default(1))
    .addOption(wholeNumber("--size <n>", "how many problems", 1, 1e9).default(100))
    .addOption(wholeNumber("--h <percent>", "percentage of summands that are h of a sum (default: 20)", 0, 100))
    .addOption(wholeNumber("--free <percent>", "percentage of summands with a free symbol (default: 15)", 0, 100))
    .addOption(wholeNumber("--constants <percent>", "percentage of constant summands (default: 20)", 0, 100))
    .addOption(wholeNumber("--planted <percent>", "percentage of problems with a known unifier (default: 30)", 0, 100))
    .addOption(wholeNumber("--summands <n>", "the most summands on a side (default: 3)", 1, 100))
    .addOption(wholeNumber("--equations <n>", "the most equations in a problem (default: 2)", 1, 100))
    .addOption(wholeNumber("--depth <n>", "how deeply symbols nest (default: 2)", 0, 8))
    .action(async (options) => exit((await import("./commands/generate.js")).generateSuite(options)));

  const example = 'schedule add nightly jobs/nightly.yaml --cron "0 2 * * *"';
  const schedule = command("schedule", "manage the recurring runs that serve carries out", example);
  const load = (): Promise<typeof import("./commands/schedule.js")> => import("./commands/schedule.js");

  onRedis("add <name> <suite>", "add a schedule, or replace the one of that name", example, schedule)
    .requiredOption("--cron <pattern>", "when to run: five cron fields, or six with seconds first")
    .option("--tz <zone>", "the time zone of --cron, such as Europe/Berlin", "UTC")
    .option("-o, --out <dir>", "where its dated run folders go (default: runs/NAME)")
    .action(async (name, suite, options) => exit(await (await load()).addSchedule(name, suite, options)));

  onRedis("list", "show the schedules", "schedule list", schedule)
    .option("--json", "print JSON")
    .action(async (options) => exit(await (await load()).listSchedules(options)));

  onRedis(
    "accept <name> [run]",
    "make the given run, or else the latest, the schedule's baseline",
    "schedule accept nightly",
    schedule,
  ).action(async (name, run, options) => exit(await (await load()).acceptRun(name, run, options)));

  onRedis("remove <name>", "remove a schedule", "schedule remove nightly", schedule).action(async (name, options) =>
    exit(await (await load()).removeSchedule(name, options)),
  );
}
