/** Lists that go together member by member, as the starts and durations of tasks do. */
import { Term } from "../../term/arena";
import { Shape, UNDEFINED } from "../../value/value";
import { found, lookUp } from "../compile/choice";
import { numbered } from "../compile/collections";
import { context } from "../compile/context";
import { Group } from "../compile/group";
import { compileList } from "../compile/lists";
import { same } from "../network/logic";
import { Form } from "../network/node";

function haveSameGuards(a: Group, b: Group): bool {
  if (a.length != b.length) return false;
  for (let i = 0; i < a.length; i++) if (a.guards[i] != b.guards[i]) return false;
  return true;
}

/** The lists are undefined unless they are equally long. Each row has a guard, and a member of each list. */
export class Columns {
  guards: Form[] = [];
  members: Form[][] = [];

  constructor(terms: Term[]) {
    const lists = terms.map<Group>((term) => compileList(term));
    let isAligned = true;
    for (let i = 0; i < lists.length; i++) {
      if (!lists[i].ordered) context.giveUp();
      isAligned = isAligned && haveSameGuards(lists[0], lists[i]);
      this.members.push([]);
    }
    if (isAligned && !context.stuck) {
      this.guards = lists[0].guards;
      for (let i = 0; i < lists.length; i++) this.members[i] = lists[i].members;
    } else if (!context.stuck) this.alignByPosition(lists);
  }

  get length(): i32 {
    return this.guards.length;
  }

  private alignByPosition(lists: Group[]): void {
    let rows = lists[0].length;
    for (let i = 1; i < lists.length; i++) {
      context.need(same(lists[0].size, lists[i].size));
      rows = min(rows, lists[i].length);
    }
    for (let i = 0; i < lists.length; i++) {
      const matrix = numbered(Shape.Matrix, lists[i]);
      for (let row = 0; row < rows; row++) {
        const member = lookUp(matrix, row + 1);
        if (!i) this.guards.push(found);
        this.members[i].push(member == UNDEFINED ? 0 : member);
      }
    }
  }
}
