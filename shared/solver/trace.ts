/** The place of an event in the derivation tree: the number of the branch taken at each AC Unification above it. */
export type BranchPath = readonly number[];

export type TraceEvent =
  /** A rule has fired. The fields give the triple Γ ‖ Δ ‖ σ after it. */
  | {
      readonly event: "step";
      readonly branch: BranchPath;
      readonly rule: string;
      readonly equations: readonly string[];
      readonly depths: Readonly<Record<string, number>>;
      readonly substitution: Readonly<Record<string, string>>;
      /** Set if the triple is too large to show whole. */
      readonly abridged?: true;
    }
  /** A branch of AC Unification begins. `last` says that no further branch of that step follows. */
  | { readonly event: "branch"; readonly branch: BranchPath; readonly last: boolean }
  /** The branch has failed. In `reason`, terms stand between backticks. */
  | { readonly event: "failure"; readonly branch: BranchPath; readonly rule: string; readonly reason: string }
  /** The branch is solved. `solution` is σ on the problem's variables, and may not be in the minimal set. */
  | { readonly event: "success"; readonly branch: BranchPath; readonly solution: Readonly<Record<string, string>> }
  /** The trace has reached `maxSteps` and ends here. The search goes on. */
  | { readonly event: "cut"; readonly steps: number };

export interface Trace {
  readonly maxSteps: number;
  emit(event: TraceEvent): void;
}
