import { defineConfig } from "vitest/config";

/** The time limits only catch a hang: no test asserts a time. */
function project(name, settings) {
  return {
    test: { name, include: [`test/${name}/*.test.ts`], testTimeout: 120_000, hookTimeout: 120_000, ...settings },
  };
}

const globalSetup = "test/support/find-redis.ts";

export default defineConfig({
  test: {
    projects: [
      project("solver"),
      project("system", { globalSetup }),
      ...(process.env.ACHUNIFY_CORPUS ? [project("corpus", { globalSetup, testTimeout: 900_000 })] : []),
    ],
  },
});
