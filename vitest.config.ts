import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The time limits only catch a hang: no test asserts a time. */
function project(name, settings) {
  return {
    test: { name, include: [`test/${name}/*.test.ts`], testTimeout: 120_000, hookTimeout: 120_000, ...settings },
  };
}

const globalSetup = "test/support/find-programs.ts";

export default defineConfig({
  test: {
    // The system tests spend much of their time waiting, for locks to lapse and the like.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      project("solver"),
      project("system", { globalSetup }),
      project("long", { globalSetup, testTimeout: 240_000 }),
      project("browser", { globalSetup }),
      project("package", { globalSetup, testTimeout: 900_000 }),
      ...(process.env.ACHUNIFY_CORPUS ? [project("corpus", { globalSetup, testTimeout: 900_000 })] : []),
    ],
  },
});
