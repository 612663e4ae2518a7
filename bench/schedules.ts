/** Schedules of real size, made from a seed. */
import { dice, listOf } from "./dice.ts";

const SHOP = `given jobs, machines : int(1..)
letting J be domain int(1..jobs)
letting M be domain int(1..machines)
given visits, takes : matrix indexed by [J, M] of int(1..)
find at : matrix indexed by [J, M] of int(0..sum(flatten(takes)))
minimising max([at[j, m] + takes[j, m] | j : J, m : M])
such that
    forAll j : J . forAll i : int(2..machines) .
        at[j, visits[j, i]] - at[j, visits[j, i - 1]] >= takes[j, visits[j, i - 1]]
`;

export const SHOP_BY_STARTS = `${SHOP}such that forAll m : M . forAll a, b : J, a < b .
    at[a, m] < at[b, m] + takes[b, m] -> at[a, m] + takes[a, m] <= at[b, m]`;

export const SHOP_BY_QUEUES = `${SHOP}find line : matrix indexed by [M, J] of J
such that forAll m : M . allDiff(line[m, ..]) /\\ forAll i : int(2..jobs) .
    at[line[m, i], m] - at[line[m, i - 1], m] >= takes[line[m, i - 1], m]`;

export function shop(jobs: number, machines: number): string {
  const roll = dice();
  const route = (): number[] => {
    const order: number[] = [];
    for (let machine = 1; machine <= machines; machine++) order.splice(roll(0, order.length), 0, machine);
    return order;
  };
  return `letting jobs be ${jobs}\nletting machines be ${machines}
letting visits be [${listOf(jobs, () => `[${route()}]`)}]
letting takes be [${listOf(jobs, () => `[${listOf(machines, () => roll(1, 99))}]`)}]`;
}

export const PROJECT = `given n : int(1..)
letting Task be domain int(1..n)
given days, hands : matrix indexed by [Task] of int(1..)
given waits : set of (Task, Task)
find begin : matrix indexed by [Task] of int(0..sum(days))
such that cumulative(begin, days, hands, 30), forAll (a, b) in waits . begin[a] >= begin[b] + days[b]
minimising max([begin[t] + days[t] | t : Task])`;

/** Each task waits for one of the 200 before it. */
export function project(count: number): string {
  const roll = dice();
  return `letting n be ${count}\nletting days be [${listOf(count, () => roll(1, 20))}]
letting hands be [${listOf(count, () => roll(1, 5))}]
letting waits be {${listOf(count - 1, (t) => `(${t + 1}, ${roll(Math.max(1, t - 200), t)})`)}}`;
}
