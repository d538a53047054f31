import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** With lists and a cache of its own, apt needs no root, and works out which libraries are missing. */
export function unpackFromApt(root, packages) {
  const apt = join(root, "apt");
  rmSync(root, { recursive: true, force: true });
  for (const folder of ["lists/partial", "archives/partial"]) mkdirSync(join(apt, folder), { recursive: true });
  const settings = [`Dir::State::Lists=${apt}/lists`, `Dir::Cache=${apt}`, "Debug::NoLocking=1"];
  const aptGet = (...args) =>
    execFileSync("apt-get", [...settings.flatMap((s) => ["-o", s]), ...args], { stdio: "pipe" });
  aptGet("update");
  aptGet("install", "-y", "--download-only", "--reinstall", "--no-install-recommends", ...packages);
  for (const name of readdirSync(join(apt, "archives")).filter((file) => file.endsWith(".deb"))) {
    execFileSync("dpkg", ["-x", join(apt, "archives", name), root]);
  }
  rmSync(apt, { recursive: true });
}

/** Where the loader must look for what was unpacked. */
export function libraryPath(root) {
  const foldersIn = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  const folders = ["usr/lib", "lib"].flatMap((name) => [join(root, name), ...foldersIn(join(root, name))]);
  return [...folders, ...folders.map((folder) => join(folder, "pulseaudio"))].filter(existsSync).join(":");
}
