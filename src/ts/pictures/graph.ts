/** Pairs from one domain as a graph, laid out by d3-force, which gives the same picture each time. */
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Marks } from "./marks.ts";
import { arrowhead, chip, CHIP_HEIGHT, chipWidth, type Drawing, element, hue, LINE, moved } from "./svg.ts";

export type Edge = readonly [string, string];

interface Node {
  readonly name: string;
  x: number;
  y: number;
}

interface Link {
  readonly source: Node;
  readonly target: Node;
}

const MOST_NODES = 80;
const MOST_EDGES = 240;
/** A layout can settle with edges crossed, so a small graph is laid out from several starts. */
const MOST_STARTS = 12;
const NODES_LAID_OUT = 160;
const TICKS = 300;
const LOOP_HEIGHT = 24;

function crossings(links: readonly Link[]): number {
  const side = ({ source: a, target: b }: Link, { x, y }: Node): number =>
    (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
  const splits = (p: Link, q: Link): boolean => side(p, q.source) * side(p, q.target) < 0;
  return links.reduce((count, p, i) => count + links.slice(0, i).filter((q) => splits(p, q) && splits(q, p)).length, 0);
}

function layOut(names: readonly string[], edges: readonly Edge[], start: number): { nodes: Node[]; links: Link[] } {
  const nodes = names.map((name, i) => {
    const [radius, angle] = [30 * Math.sqrt(i + 1), i * (2.4 + 0.37 * start)];
    return { name, x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  const links = edges.map(([from, to]) => ({ source: nodes[names.indexOf(from)], target: nodes[names.indexOf(to)] }));
  const between = links.filter(({ source, target }) => source !== target);
  forceSimulation(nodes).stop()
    .force(
      "links",
      forceLink<Node, Link>(between).distance((link) =>
        30 + (chipWidth(link.source.name) + chipWidth(link.target.name)) / 2
      ),
    )
    .force("repulsion", forceManyBody().strength(-420))
    .force("overlap", forceCollide<Node>(({ name }) => chipWidth(name) / 2 + 10))
    .force("x", forceX().strength(0.05))
    .force("y", forceY().strength(0.12))
    .tick(TICKS);
  return { nodes, links };
}

/** Where a line from the middle of a node, at this angle, leaves it. */
function rim({ name, x, y }: Node, angle: number): [number, number] {
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const reach = Math.min((chipWidth(name) / 2 + 2) / Math.abs(dx), (CHIP_HEIGHT / 2 + 2) / Math.abs(dy));
  return [x + reach * dx, y + reach * dy];
}

function edge({ source, target }: Link, directed: boolean): string {
  if (source === target) {
    const [x, y] = [source.x, source.y - CHIP_HEIGHT / 2];
    return moved(
      { content: element("path", { d: `M-6 0C-20 -${LOOP_HEIGHT + 4} 20 -${LOOP_HEIGHT + 4} 6 0`, ...LINE }) },
      x,
      y,
    );
  }
  const angle = Math.atan2(target.y - source.y, target.x - source.x);
  const [[x1, y1], [x2, y2]] = [rim(source, angle), rim(target, angle + Math.PI)];
  return element("line", { x1, y1, x2, y2, ...LINE }) + (directed ? arrowhead(x2, y2, angle) : "");
}

/** Each connected piece has a colour. */
function pieces(names: readonly string[], edges: readonly Edge[]): number[] {
  let piece = [...names.keys()];
  for (const ends of edges) {
    const [a, b] = ends.map((name) => piece[names.indexOf(name)]);
    piece = piece.map((each) => each === a ? b : each);
  }
  const distinct = [...new Set(piece)];
  return piece.map((each) => distinct.indexOf(each));
}

/** Every member is a node, whether or not a pair has it. A symmetric relation has plain lines. */
export function graphOf(
  members: readonly string[],
  pairs: readonly Edge[],
  mayBeUndirected: boolean,
  marks: Marks,
): Drawing | undefined {
  if (pairs.length > 2 * MOST_EDGES) return undefined;
  const directed = !mayBeUndirected || pairs.some(([a, b]) => !pairs.some(([c, d]) => a === d && b === c));
  const edges = directed ? pairs : pairs.filter(([a, b]) => a <= b);
  const names = [...new Set([...edges.flat(), ...members])];
  if (names.length === 0 || names.length > MOST_NODES || edges.length > MOST_EDGES) return undefined;
  const starts = Math.min(MOST_STARTS, Math.floor(NODES_LAID_OUT / names.length));
  let best = layOut(names, edges, 0);
  for (let start = 1, fewest = crossings(best.links); start < starts && fewest > 0; start++) {
    const next = layOut(names, edges, start);
    const count = crossings(next.links);
    if (count < fewest) [best, fewest] = [next, count];
  }
  const { nodes, links } = best;
  const above = (node: Node): number =>
    CHIP_HEIGHT / 2 + (links.some(({ source, target }) => source === node && target === node) ? LOOP_HEIGHT : 0);
  const left = Math.min(...nodes.map(({ name, x }) => x - chipWidth(name) / 2));
  const top = Math.min(...nodes.map((node) => node.y - above(node)));
  const colours = pieces(names, edges);
  const content = [
    ...links.map((link) => edge(link, directed)),
    ...nodes.map(({ name, x, y }, i) => chip(name, x, y, hue(colours[i]), marks.cover([name]))),
  ].join("");
  return {
    width: Math.max(...nodes.map(({ name, x }) => x + chipWidth(name) / 2)) - left,
    height: Math.max(...nodes.map(({ y }) => y)) + CHIP_HEIGHT / 2 - top,
    content: moved({ content }, -left, -top),
  };
}
