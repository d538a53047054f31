/** The place of an event in the tree: at each AC Unification above it, the number of the unifier taken. */
export type BranchPath = readonly number[];

export type TraceEvent =
  /** A rule, and the triple after it. */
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
  | { readonly event: "branch"; readonly branch: BranchPath; readonly last: boolean }
  /** In the reason, terms stand between backticks. */
  | { readonly event: "failure"; readonly branch: BranchPath; readonly rule: string; readonly reason: string }
  /** σ on the problem's variables, before minimising. */
  | { readonly event: "success"; readonly branch: BranchPath; readonly solution: Readonly<Record<string, string>> }
  /** The trace ends here, and the search goes on. */
  | { readonly event: "cut"; readonly steps: number };

export interface Trace {
  readonly maxSteps: number;
  emit(event: TraceEvent): void;
}
