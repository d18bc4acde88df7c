import { defineConfig } from "vitest/config";

export default defineConfig({
  // The time-outs only catch hangs. Tests that compile and run Java take seconds on a busy machine.
  test: { include: ["test/**/*.test.ts"], maxWorkers: "100%", testTimeout: 120_000, hookTimeout: 120_000 },
});
