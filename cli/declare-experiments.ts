/** The commands that work on finished runs, or make new ones recur. */
import { Option } from "commander";
import { OPTIONS, parseWholeNumber } from "../shared/options/index.js";
import { command, onRedis, program } from "./declare.js";
import { exit } from "./exit.js";
import { option, parsed } from "./options.js";

const within = (flags: string, description: string, least: number, most: number): Option =>
  parsed(flags, description, (text) => parseWholeNumber(text, least, most));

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
      new Option("--format <format>", "default: by the name of --out, or markdown without one").choices([
        "html",
        "csv",
        "latex",
        "markdown",
        "junit",
        "svg",
        "pdf",
      ]),
    )
    .option("-o, --out <file>", "default: standard output")
    .option("--baseline <dir>", "an earlier run to compare with (default: that of the run)")
    .addOption(
      new Option("--plot <name>", "write one figure, as .svg, .pdf, or .tex for pgfplots").choices([
        "count",
        "time",
        "cactus",
        "scatter",
        "sweep",
      ]),
    )
    .option(
      "--x <name>",
      "what counts and times are plotted against: kappa or a parameter (default: the one with most values)",
    )
    .action(async (dirs, options) => exit(await (await import("./commands/report.js")).report(dirs, options)));

  command("generate", "print a seeded random suite as JSON Lines", "generate --seed 7 --size 1000 --h 0 > ac.jsonl")
    .addOption(parsed("--seed <n>", "one seed gives one suite", OPTIONS.seed.kind.parse).default(1))
    .addOption(within("--size <n>", "how many problems", 1, 1e9).default(100))
    .addOption(within("--h <percent>", "of summands that are h of a sum (default: 20)", 0, 100))
    .addOption(within("--free <percent>", "of summands that apply a free symbol (default: 15)", 0, 100))
    .addOption(within("--constants <percent>", "of summands that are constants (default: 20)", 0, 100))
    .addOption(within("--planted <percent>", "of problems made around a known solution (default: 30)", 0, 100))
    .addOption(within("--summands <n>", "the most on a side (default: 3)", 1, 100))
    .addOption(within("--equations <n>", "the most in a problem (default: 2)", 1, 100))
    .addOption(within("--depth <n>", "how deeply symbols nest (default: 2)", 0, 8))
    .action(async (options) => exit((await import("./commands/generate.js")).generateSuite(options)));

  const example = 'schedule add nightly jobs/nightly.yaml --cron "0 2 * * *"';
  const schedule = command("schedule", "manage the recurring runs that serve carries out", example, program);
  const load = (): Promise<typeof import("./commands/schedule.js")> => import("./commands/schedule.js");

  onRedis("add <name> <suite>", "add a schedule, or replace the one of that name", example, schedule)
    .requiredOption("--cron <pattern>", "five fields, or six with seconds first")
    .option("--tz <zone>", "such as Europe/Berlin", "UTC")
    .option("-o, --out <dir>", "where its dated run folders go (default: runs/NAME)")
    .action(async (name, suite, options) => exit(await (await load()).addSchedule(name, suite, options)));

  onRedis("list", "show the schedules", "schedule list", schedule)
    .option("--json", "print JSON")
    .action(async (options) => exit(await (await load()).listSchedules(options)));

  onRedis(
    "accept <name> [run]",
    "make its latest run, or that one, the baseline",
    "schedule accept nightly",
    schedule,
  ).action(async (name, run, options) => exit(await (await load()).acceptRun(name, run, options)));

  onRedis("remove <name>", "remove a schedule", "schedule remove nightly", schedule).action(async (name, options) =>
    exit(await (await load()).removeSchedule(name, options)),
  );
}
