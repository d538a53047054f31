import { chromium } from "playwright-core";
import { inject, onTestFinished } from "vitest";

/** A page in a real Chromium, and the errors that its scripts throw. */
export async function openPage(options = {}) {
  const { command, env } = inject("chromium");
  const browser = await chromium.launch({ executablePath: command, env: { ...process.env, ...env } });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, ...options });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  return { page, errors };
}
