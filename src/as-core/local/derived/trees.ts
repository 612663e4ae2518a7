/** Finds the depths of a tree, as in `depth[v] > depth[parent[v]]`, and has a Forest compute them. */
import { Definitions } from "../definitions";
import { plus } from "../network/arithmetic";
import { draft, finishSum } from "../network/draft";
import { Forest, Vertex } from "../network/forest";
import { atMost } from "../network/logic";
import { asCell, asPicker, Cell, Form, isConstant, Kind, lowOf, Node, nodeOf, Picker } from "../network/node";
import { Bound } from "./bounds";

/** The depths that one list of options holds. */
class Tree {
  vertices: Vertex[] = [];
  /** For each vertex: the constraint that links it to its parent, or 0. */
  conjuncts: Form[] = [];
  positions: Map<Form, i32> = new Map();

  constructor(public depths: Picker) {
    for (let i = 0; i < depths.optionCount; i++) {
      this.vertices.push(new Vertex(depths.option(i)));
      this.conjuncts.push(0);
      this.positions.set(depths.option(i), i);
    }
  }
}

export class Trees {
  private trees: Tree[] = [];

  constructor(private definitions: Definitions) {}

  /** Whether the bound is taken for a link. */
  addBound(bound: Bound): bool {
    return this.link(bound.cell, bound.limit(), bound.condition(), bound.clause.conjunct, true);
  }

  addEquation(conjunct: Form): bool {
    const equation = nodeOf(conjunct);
    let picks = false;
    for (let i = 0; i < equation.count; i++) if (equation.input(i).kind == Kind.Element) picks = true;
    for (let i = 0; i < equation.count && picks; i++) {
      const sign = -equation.weight(i);
      if (abs(sign) != 1 || !this.definitions.isDerivable(equation.input(i))) continue;
      draft.begin(equation.bias * sign);
      for (let k = 0; k < equation.count; k++) if (k != i) draft.append(equation.input(k), equation.weight(k) * sign);
      if (this.link(asCell(equation.input(i)), finishSum(), 1, conjunct, false)) return true;
    }
    return false;
  }

  /** The depths that no link sets, and that are still searched. */
  roots(): Cell[] {
    const roots: Cell[] = [];
    for (let t = 0; t < this.trees.length; t++) {
      const tree = this.trees[t];
      for (let i = 0; i < tree.vertices.length && isLinked(tree); i++) {
        const depth = tree.depths.option(i);
        if (tree.conjuncts[i] || isConstant(depth) || nodeOf(depth).kind != Kind.Cell) continue;
        roots.push(asCell(nodeOf(depth)));
      }
    }
    return roots;
  }

  plant(): void {
    for (let t = 0; t < this.trees.length; t++) if (isLinked(this.trees[t])) this.plantTree(this.trees[t]);
  }

  /** Takes `cell = value`, or `>=`, if the value is a positive step from an option of a list that has the cell too. */
  private link(cell: Cell, value: Form, guard: Form, conjunct: Form, atLeast: bool): bool {
    if (isConstant(value) || nodeOf(value).kind != Kind.Sum) return false;
    const sum = nodeOf(value);
    for (let i = 0; i < sum.count; i++) {
      if (sum.input(i).kind != Kind.Element || sum.weight(i) != 1) continue;
      const tree = this.treeOf(asPicker(sum.input(i)));
      if (!tree.positions.has(cell.form)) continue;
      const position = tree.positions.get(cell.form);
      const step = plus(value, sum.input(i).form, -1);
      if (tree.conjuncts[position] || lowOf(step) < 1) return false;
      tree.conjuncts[position] = conjunct;
      const vertex = tree.vertices[position];
      vertex.guard = guard;
      vertex.parent = sum.input(i).input(0).form;
      vertex.step = step;
      vertex.atLeast = atLeast;
      vertex.own = vertex.low = cell.low;
      vertex.high = cell.high;
      return true;
    }
    return false;
  }

  private treeOf(picker: Picker): Tree {
    for (let t = 0; t < this.trees.length; t++) {
      if (this.trees[t].depths.options == picker.options) return this.trees[t];
    }
    this.trees.push(new Tree(picker));
    return this.trees[this.trees.length - 1];
  }

  private plantTree(tree: Tree): void {
    const definitions = this.definitions;
    const vertices = tree.vertices;
    const members: Node[] = [];
    draft.begin();
    for (let i = 0; i < vertices.length; i++) {
      if (tree.conjuncts[i]) members.push(nodeOf(tree.depths.option(i)));
      addInput(vertices[i].guard);
      addInput(vertices[i].parent);
      addInput(vertices[i].step);
      addInput(vertices[i].own);
    }
    const forest = new Forest(vertices);
    draft.giveTo(forest);
    for (let i = 0; i < members.length; i++) if (members[i].kind != Kind.Cell) return;
    if (tree.positions.size < vertices.length || definitions.readsAny(forest.form, members)) return;
    const faults = new Node(Kind.Depth, 0, 2 * vertices.length);
    draft.begin().append(forest, vertices.length).giveTo(faults);
    for (let i = 0; i < vertices.length; i++) {
      if (!tree.conjuncts[i]) continue;
      const depth = nodeOf(tree.depths.option(i));
      depth.kind = Kind.Depth;
      draft.begin().append(forest, i).giveTo(depth);
      definitions.replace(tree.conjuncts[i], atMost(faults.form, 0));
    }
  }
}

function isLinked(tree: Tree): bool {
  return tree.conjuncts.some((conjunct: Form) => conjunct != 0);
}

function addInput(scalar: Form): void {
  if (!isConstant(scalar) && !draft.weightOf(nodeOf(scalar))) draft.append(nodeOf(scalar), 1);
}
