// Installs the dependencies if they are missing or stale, then builds dist/. It needs only Node and npm.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// As `prepare`, it runs for an install from git, but also for each `npx achunify` in a checkout.
if (process.argv.includes("--if-missing") && existsSync("dist/commit.txt")) process.exit(0);

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** What a step prints goes to standard error, which keeps standard output for results. */
function step(command, args, shell = false) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  const { dependencies, devDependencies } = packages[""];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return (
      existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder].version
    );
  });
}

if (!isInstalled()) {
  // No dependency needs its install script, and on Windows npm is a batch file.
  step("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], process.platform === "win32");
}
// What an earlier build left of a file that has since moved must not be packed.
rmSync("dist", { recursive: true, force: true });
step(process.execPath, [`node_modules/typescript/${readJson("node_modules/typescript/package.json").bin.tsc}`]);
cpSync("shared/reports/page", "dist/shared/reports/page", { recursive: true });
// Loading many small files takes as long as starting Node, so each folder that `solve` or `run` needs becomes one.
// That also drops the statements labelled ASSERT, which only the tests run.
const { build } = await import("esbuild");
const shared = ["solver", "host", "files", "notation", "options", "sweeps", "cases", "protocol", "runs", "suites"];
for (const folder of [...shared.map((name) => `shared/${name}`), "services/worker", "services/producer"]) {
  const index = `dist/${folder}/index.js`;
  // An import of another folder stays one, and must now lead there from the index.
  const fromIndex = ({ path, resolveDir }) => ({
    path: relative(dirname(index), resolve(resolveDir, path)).replaceAll("\\", "/"),
    external: true,
  });
  await build({
    entryPoints: [index],
    outfile: index,
    allowOverwrite: true,
    bundle: true,
    plugins: [{ name: "folders", setup: ({ onResolve }) => onResolve({ filter: /^\.\..*\/index\.js$/ }, fromIndex) }],
    packages: "external",
    dropLabels: ["ASSERT"],
    platform: "node",
    format: "esm",
  });
}
// Run folders record the commit that they were made with. Only this folder's own repository counts.
const described =
  existsSync(".git") &&
  spawnSync("git", ["describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"], { encoding: "utf8" });
writeFileSync("dist/commit.txt", described?.stdout?.trim() ?? "");
chmodSync(readJson("package.json").bin.achunify, 0o755);
