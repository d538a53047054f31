import type { TraceEvent } from "../../solver/index.js";

const RULE_WIDTH = 24;

/** Γ, Δ and σ after a step, or the solution at the end of a branch, in the syntax of problems. */
export function setsOf(event: Extract<TraceEvent, { event: "step" | "success" }>): string {
  if (event.event === "success") return `{${mappingsOf(event.solution).join(", ")}}`;
  const pairs = Object.entries(event.depths).map(([name, depth]) => `(${name}, ${depth})`);
  const sets = [event.equations, pairs, mappingsOf(event.substitution)];
  return sets.map((members) => `{${members.concat(event.abridged ? "…" : []).join(", ")}}`).join(" ‖ ");
}

function mappingsOf(substitution: Readonly<Record<string, string>>): string[] {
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
        return this.labelled(event.branch.length, event.rule, setsOf(event));
      case "failure":
        return this.labelled(event.branch.length, event.rule, `⊥ ${event.reason.replaceAll("`", "")}`);
      case "success":
        return this.labelled(event.branch.length, "Solved", setsOf(event));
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
