/** One job of the benchmark's `library` group, in a process of its own. */
import process from "node:process";
import { check, solve } from "../dist/package/mod.js";

const [ORDERS, STEPS, MACHINES, AT_ONCE, SEARCH_MS] = [40, 4, 8, 4, 10_000];

const SHOP = `
  given takes, on, hands : matrix indexed by [int(1..${ORDERS * STEPS})] of int(0..)
  letting Task be domain int(1..${ORDERS * STEPS})
  find at : matrix indexed by [Task] of int(0..20000)
  such that
    forAll t : Task, t % ${STEPS} != 0 . at[t] + takes[t] <= at[t + 1],
    forAll s, t : Task, s < t /\\ on[s] = on[t] . at[s] + takes[s] <= at[t] \\/ at[t] + takes[t] <= at[s],
    forAll t : Task . sum([hands[s] | s : Task, at[s] <= at[t], at[t] < at[s] + takes[s]]) <= 7
  minimising sum t : Task, t % ${STEPS} = 0 . at[t] + takes[t]`;

const megabytes = () => `${Math.round(process.memoryUsage().rss / 1e6)} MB`;

async function repeated() {
  const next = check("given n : int find x : int(0..2000) such that x = n + 1");
  for (const [name, count] of [["the first", 1], ["the next 10", 10], ["up to 100", 89], ["up to 1,000", 900]]) {
    const [start, used] = [performance.now(), process.cpuUsage()];
    for (let n = 0; n < count; n++) for await (const _ of solve(next, { parameters: { n } }));
    const { user, system } = process.cpuUsage(used);
    const each = (ms) => `${(ms / count).toFixed(1)} ms`;
    console.log(
      `${name}: ${each(performance.now() - start)} each, ${each((user + system) / 1000)} of processor, ${megabytes()}`,
    );
  }
}

async function concurrent() {
  const shop = check(SHOP);
  const column = (value) => Array.from({ length: ORDERS * STEPS }, (_, i) => value(i));
  const parameters = {
    takes: column((i) => 10 + i * 37 % 90),
    on: column((i) => (i * 5 + (i >> 3)) % MACHINES),
    hands: column((i) => i * 7 % 3),
  };
  const signal = AbortSignal.timeout(SEARCH_MS);
  let [last, longest, abortedAt] = [performance.now(), 0, 0];
  signal.onabort = () => abortedAt = performance.now();
  const ticks = setInterval(
    () => [last, longest] = [performance.now(), Math.max(longest, performance.now() - last)],
    1,
  );
  const objectives = await Promise.all(Array.from({ length: AT_ONCE }, async (_, seed) => {
    const search = solve(shop, { parameters, seed, signal });
    try {
      for await (const _ of search);
    } catch (error) {
      if (error !== signal.reason) throw error;
    }
    return search.outcome.objective ?? "none";
  }));
  clearInterval(ticks);
  const late = performance.now() - abortedAt;
  console.log(
    `longest block ${longest.toFixed(0)} ms, abort ${late.toFixed(0)} ms, ${megabytes()}, best ${objectives}`,
  );
}

await { repeated, concurrent }[process.argv[2]]();
