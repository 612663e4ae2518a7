/** Tells the host how the sources lie: in which cells of which finds, which are times, and which are arcs. */
import { Reply } from "../../base/wire";
import { boundValue, Term } from "../../term/arena";
import { countOf, isBox, item, Value } from "../../value/value";
import { isGlobal, isVariable, Kind, operandAt, resolve, TRUE } from "../network/node";
import { isWritten } from "../network/uses";
import { Dependencies, indexUnder, NONE } from "./dependencies";
import { Opening } from "./opening";

/** Fewer values than this make a choice, and no time. */
const FEWEST_MOMENTS = 16;

function sendInts(reply: Reply, values: i32[]): void {
  reply.int(values.length);
  for (let i = 0; i < values.length; i++) reply.int(values[i]);
}

function sourceUnder(graph: Dependencies, value: Value): i32 {
  const index = indexUnder(resolve(value));
  return index != NONE && graph.isSource(index) ? index : NONE;
}

function collect(graph: Dependencies, value: Value, sources: i32[]): void {
  if (!isBox(value)) sources.push(sourceUnder(graph, value));
  else for (let i = 0; i < countOf(value); i++) collect(graph, item(value, i), sources);
}

/** How many more of a node's readers go by its order than by which value it has. Sums and lists are seen through. */
function orderliness(graph: Dependencies, index: i32, depth: i32 = 2): i32 {
  let balance = 0;
  for (let i = 0; i < graph.readers.count(index); i++) {
    const reader = graph.readers.at(index, i);
    const kind = graph.nodes[reader].kind;
    if (kind == Kind.Sum || kind == Kind.Array) balance += depth ? orderliness(graph, reader, depth - 1) : 0;
    else if (kind == Kind.AtMost || kind == Kind.Max || kind == Kind.NoOverlap || kind == Kind.Cumulative) balance++;
    else if (isGlobal(kind) || kind == Kind.Equal && graph.operands.count(reader) == 1) balance--;
  }
  return balance;
}

function areTimes(graph: Dependencies, sources: i32[]): bool {
  let votes = 0;
  for (let i = 0; i < sources.length; i++) {
    const source = sources[i];
    if (source == NONE) continue;
    const isWide = graph.highs[source] - graph.lows[source] >= FEWEST_MOMENTS;
    votes += isWide && orderliness(graph, source) > 0 ? 1 : -1;
  }
  return votes > 0;
}

/** Also ranks the sources. */
function sendSources(reply: Reply, opening: Opening, sources: i32[]): void {
  reply.int(sources.length);
  for (let i = 0; i < sources.length; i++) {
    const source = sources[i];
    reply.int(source == NONE ? NONE : opening.graph.variables[source]);
    if (source != NONE) opening.ranks[source] = max(opening.ranks[source], sources.length);
  }
}

/** Each find: its extents, whether it holds times, and the variable in each cell or NONE. */
function sendFinds(reply: Reply, opening: Opening, finds: Term[]): void {
  reply.int(finds.length);
  for (let i = 0; i < finds.length; i++) {
    const extents: i32[] = [];
    for (let at = boundValue(finds[i]); isBox(at); at = countOf(at) ? item(at, 0) : 0) extents.push(countOf(at));
    const sources: i32[] = [];
    collect(opening.graph, boundValue(finds[i]), sources);
    sendInts(reply, extents);
    reply.bool(extents.length > 0 && areTimes(opening.graph, sources));
    sendSources(reply, opening, sources);
  }
}

/** Each graph of routes: for each arc its tail, its head, the variable that says if it is taken, and the source of that. */
function sendGraphs(reply: Reply, opening: Opening): void {
  const graph = opening.graph;
  for (let index = 0; index < graph.nodes.length; index++) {
    const node = graph.nodes[index];
    if (node.kind != Kind.Circuit && node.kind != Kind.Routes || !isWritten(node)) continue;
    const arcs: i32[] = [];
    const sources: i32[] = [];
    for (let i = 0; i < node.count; i += 3) {
      const literal = resolve(operandAt(node, i + 2));
      if (!isVariable(literal) && literal != TRUE) continue;
      let source = indexUnder(literal);
      // The literal may be a test of a successor, or negated, which is marked as CP-SAT marks it.
      const variable = source == NONE ? i32.MAX_VALUE : graph.variables[source] ^ -i32(literal & 1);
      while (source != NONE && !graph.isSource(source)) {
        source = graph.operands.count(source) ? graph.operands.at(source, 0) : NONE;
      }
      arcs.push(<i32> operandAt(node, i));
      arcs.push(<i32> operandAt(node, i + 1));
      arcs.push(variable);
      sources.push(source);
    }
    reply.bool(true);
    sendInts(reply, arcs);
    sendSources(reply, opening, sources);
  }
  reply.bool(false);
}

/** The variables that are sources, the finds, and the graphs. */
export function sendLayout(reply: Reply, opening: Opening, finds: Term[]): void {
  const graph = opening.graph;
  const sources: i32[] = [];
  for (let i = 0; i < graph.nodes.length; i++) if (graph.isSource(i)) sources.push(graph.variables[i]);
  sendInts(reply, sources);
  sendFinds(reply, opening, finds);
  sendGraphs(reply, opening);
}
