const sum = (length, summand) => Array.from({ length }, (_, i) => summand(i)).join(" + ");

/** Its basis at this κ takes far longer than any test. */
export const SLOW = { problem: "x + h(x) + h^2(x) + 3*u =? y + h^3(y) + 2*h(v) + 5*w", kappa: 500 };

/** Its 11! unifiers stream for far longer than any test. The rules engine holds them all, to minimise them. */
export const HUNGRY = { problem: `${sum(11, (i) => `f(x${i})`)} =? ${sum(11, (i) => `f(y${i})`)}`, kappa: 0 };

/** 41,503 unifiers, which are streamed. */
export const LARGE = { problem: `${sum(4, (i) => `x${i}`)} =? ${sum(4, (i) => `y${i}`)}`, kappa: 0 };

/** 720 unifiers, which are merged. */
export const MERGED = { problem: `${sum(6, (i) => `f(x${i})`)} =? ${sum(6, (i) => `f(y${i})`)}`, kappa: 0 };

/** Neither can be counted at κ = 30. One is unifiable from κ = 3, and the other at no κ. */
export const DENSE_YES = "w + y =? h(h(w) + z) + h(w + h(w))";
export const DENSE_NO = "a + h(h(z + x)) + h(z + z) + x =? z + w + w";

/** It has no unifier below κ = 20, and to decide κ = 1000 takes far longer than any test. */
export const STUBBORN = {
  problem: "x + h(y) + w =? 2*h^2(w) + h(u) + h(x), h^2(b) + h^3(y) =? w + h(u) + z",
  kappa: 1000,
};
