import type { TraceEvent } from "../../solver/index.js";

const RULE_WIDTH = 24;

/** Γ, Δ and σ after a step, in the syntax of problems. */
export function setsOf({
  equations,
  depths,
  substitution,
  abridged,
}: Extract<TraceEvent, { event: "step" }>): string[] {
  const pairs = Object.entries(depths).map(([name, depth]) => `(${name}, ${depth})`);
  return [equations, pairs, mappingsOf(substitution)].map(
    (members) => `{${members.concat(abridged ? "…" : []).join(", ")}}`,
  );
}

export function mappingsOf(substitution: Readonly<Record<string, string>>): string[] {
  return Object.entries(substitution).map(([name, term]) => `${name} ↦ ${term}`);
}

export function cutNotice(steps: number): string {
  return `the trace stops after ${steps.toLocaleString("en-US")} steps (--trace-limit); the answer below is complete`;
}

/** Draws a derivation as a tree, one line for each event. */
export class TextTrace {
  /** For each AC Unification above the current branch, whether the branch taken there is the last. */
  private readonly lastAt: boolean[] = [];

  line(event: TraceEvent): string {
    switch (event.event) {
      case "branch":
        this.lastAt[event.branch.length - 1] = event.last;
        return `${this.margin(event.branch.length - 1)}${event.last ? "└─" : "├─"} branch ${event.branch.join(".")}`;
      case "step":
        return this.labelled(event.branch.length, event.rule, setsOf(event).join(" ‖ "));
      case "failure":
        return this.labelled(event.branch.length, event.rule, `⊥ ${event.reason.replaceAll("`", "")}`);
      case "success":
        return this.labelled(event.branch.length, "Solved", `{${mappingsOf(event.solution).join(", ")}}`);
      case "cut":
        return `… ${cutNotice(event.steps)}`;
    }
  }

  private labelled(depth: number, label: string, text: string): string {
    return this.margin(depth) + label.padEnd(RULE_WIDTH) + text;
  }

  private margin(depth: number): string {
    return this.lastAt
      .slice(0, depth)
      .map((last) => (last ? "   " : "│  "))
      .join("");
  }
}
