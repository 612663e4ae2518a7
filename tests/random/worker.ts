/** Tries seeds in a process of its own, because refining and flattening cannot be interrupted from within. */
import process from "node:process";
import { chooseRoute, type RouteRequest } from "../../src/ts/solvers/route.ts";
import { trySeed } from "./campaign.ts";

export interface Orders {
  readonly route: RouteRequest;
  readonly first: number;
  readonly end: number;
  readonly shrinks: boolean;
}

const HEARTBEAT_MS = 1000;

const orders: Orders = JSON.parse(process.argv[2]);
const route = chooseRoute(orders.route);
const heartbeat = setInterval(() => process.send!("alive"), HEARTBEAT_MS);
for (let seed = orders.first; seed < orders.end; seed++) {
  const attempt = await trySeed(seed, route, orders.shrinks);
  await new Promise((sent) => process.send!(attempt, sent));
}
clearInterval(heartbeat);
route.close();
process.disconnect();
