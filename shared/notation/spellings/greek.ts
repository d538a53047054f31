function alphabet(firstLetter: string, names: string): [string, string][] {
  return names
    .split(" ")
    .map((name, index): [string, string] => [String.fromCharCode(firstLetter.charCodeAt(0) + index), name])
    .filter(([, name]) => name !== "-");
}

/** The Greek letters that TeX has a command for, each with its name. */
export const GREEK: ReadonlyMap<string, string> = new Map([
  ...alphabet("α", "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma"),
  ...alphabet("σ", "sigma tau upsilon phi chi psi omega"),
  ...alphabet("Γ", "Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega"),
]);
