/** Nodes that read just two entries, such as "these two never share a shift", tabulated by trying their options. */
import { Node } from "../network/node";
import { undoMove } from "../network/propagate";
import { Lines, MANY_LINES, NO_LINE } from "./lines";

/** A node that is made of more than this many is taken to read more than two entries. */
const MOST_VISITS = 200;

export class Place {
  constructor(public line: i32, public position: i32) {}
}

/** An option of the first entry, and those of the second, as the bits of a mask, with which it costs this much more. */
export class Clash {
  constructor(public option: i32, public others: u64, public cost: f64) {}
}

export class PairTable {
  leastCost: f64 = Infinity;
  clashes: Clash[] = [];

  constructor(public first: Place, public second: Place) {}
}

/** Each unit of the node costs `weight`. Null unless it reads one entry of each of two lines. */
export function tabulatePair(lines: Lines, node: Node, weight: f64): PairTable | null {
  const places = placesRead(lines, node);
  if (places.length != 2 || places[0].line == places[1].line) return null;
  const table = new PairTable(places[0], places[1]);
  const count = lines.optionCount;
  const costs = new StaticArray<f64>(count * count);
  for (let i = 0; i < costs.length; i++) {
    lines.set(table.first.line, table.first.position, i / count);
    lines.set(table.second.line, table.second.position, i % count);
    lines.propagate();
    costs[i] = node.value ? weight * <f64> node.value : 0;
    table.leastCost = min(table.leastCost, costs[i]);
    undoMove();
  }
  for (let option = 0; option < count; option++) {
    const first = table.clashes.length;
    for (let other = 0; other < count; other++) {
      const cost = costs[option * count + other] - table.leastCost;
      if (!(cost > 0)) continue;
      let at = first;
      while (at < table.clashes.length && table.clashes[at].cost != cost) at++;
      if (at == table.clashes.length) table.clashes.push(new Clash(option, 0, cost));
      table.clashes[at].others |= <u64> 1 << other;
    }
  }
  return table.leastCost < Infinity ? table : null;
}

/** Empty if there are more than two. */
function placesRead(lines: Lines, node: Node): Place[] {
  const places: Place[] = [];
  const pending = [node];
  for (let visits = 0; pending.length; visits++) {
    const next = pending.pop();
    const line = lines.lineOf(next);
    const position = lines.firstOf(next);
    if (line == NO_LINE) continue;
    if (line < MANY_LINES || visits > MOST_VISITS) return [];
    if (line == MANY_LINES || position < lines.lastOf(next)) {
      if (!next.count) return [];
      for (let i = 0; i < next.count; i++) pending.push(next.input(i));
    } else if (!includes(places, line, position) && places.push(new Place(line, position)) > 2) return [];
  }
  return places;
}

function includes(places: Place[], line: i32, position: i32): bool {
  for (let i = 0; i < places.length; i++) if (places[i].line == line && places[i].position == position) return true;
  return false;
}
