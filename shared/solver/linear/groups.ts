import { append } from "../core/lists.js";

/**
 * Splits equations into groups that share no variable, and so can be solved apart. It takes the variables of each
 * equation, and returns the indices of each group's equations, in breadth-first order.
 */
export function independentGroups(variables: readonly (readonly number[])[]): number[][] {
  const equationsWith = new Map<number, number[]>();
  variables.forEach((own, index) => {
    for (const variable of own) append(equationsWith, variable, index);
  });
  const unreached = new Set(variables.keys());
  const groups: number[][] = [];
  for (const first of unreached) {
    const group = [first];
    unreached.delete(first);
    for (const index of group) {
      for (const variable of variables[index]) {
        for (const linked of equationsWith.get(variable) ?? []) if (unreached.delete(linked)) group.push(linked);
        equationsWith.delete(variable);
      }
    }
    groups.push(group);
  }
  return groups;
}
