/** Connectives in negation normal form: flat, with constants folded and every negation pushed down to an atom. */
import { FALSE, Form, hasKind, isConstant, Kind, newNode, nodeOf, TRUE } from "./form";

export function not(form: Form): Form {
  if (isConstant(form)) return form ^ 1;
  const node = nodeOf(form);
  switch (node.kind) {
    case Kind.Not:
      return node.arg(0);
    case Kind.And:
    case Kind.Or: {
      const dual = newNode(node.kind == Kind.And ? Kind.Or : Kind.And, node.count, 0, 1);
      for (let i = 0; i < node.count; i++) dual.setArg(i, not(node.arg(i)));
      return dual.form;
    }
    case Kind.AtMost:
    case Kind.Equal:
    case Kind.Unequal: {
      const isOrder = node.kind == Kind.AtMost;
      const opposite = newNode(
        isOrder ? Kind.AtMost : node.kind == Kind.Equal ? Kind.Unequal : Kind.Equal,
        node.count,
        0,
        1,
      );
      opposite.constant = isOrder ? 1 - node.constant : node.constant;
      for (let i = 0; i < node.count; i++) {
        opposite.setArg(i, node.arg(i));
        opposite.setWeight(i, isOrder ? -node.weight(i) : node.weight(i));
      }
      opposite.hasPartialSide = node.hasPartialSide;
      opposite.holdsIfUndefined = node.hasPartialSide && !node.holdsIfUndefined;
      return opposite.form;
    }
    default: {
      const negation = newNode(Kind.Not, 1, 0, 1);
      negation.setArg(0, form);
      return negation.form;
    }
  }
}

function connect(kind: Kind, first: usize, count: i32): Form {
  const neutral = kind == Kind.And ? TRUE : FALSE;
  let width = 0;
  let last = neutral;
  for (let i = 0; i < count; i++) {
    const form = load<Form>(first + (<usize> i << 3));
    if (form == neutral) continue;
    if (isConstant(form)) return form;
    width += hasKind(form, kind) ? nodeOf(form).count : 1;
    last = form;
  }
  if (width < 2 || hasKind(last, kind) && nodeOf(last).count == width) return last;
  const node = newNode(kind, width, 0, 1);
  for (let i = 0, at = 0; i < count; i++) {
    const form = load<Form>(first + (<usize> i << 3));
    if (hasKind(form, kind)) { for (let j = 0; j < nodeOf(form).count; j++) node.setArg(at++, nodeOf(form).arg(j)); }
    else if (form != neutral) node.setArg(at++, form);
  }
  return node.form;
}

const pair = memory.data(16, 8);

/** `kind` is And or Or. */
export function connectTwo(kind: Kind, a: Form, b: Form): Form {
  store<Form>(pair, a);
  store<Form>(pair, b, 8);
  return connect(kind, pair, 2);
}

export function connectAll(kind: Kind, forms: Form[]): Form {
  return connect(kind, forms.dataStart, forms.length);
}

export function both(a: Form, b: Form): Form {
  return connectTwo(Kind.And, a, b);
}

export function either(a: Form, b: Form): Form {
  return connectTwo(Kind.Or, a, b);
}

/** How many conjuncts (for And) or disjuncts (for Or) a form has; a form of another kind is its only one. */
export function widthAs(kind: Kind, form: Form): i32 {
  return hasKind(form, kind) ? nodeOf(form).count : 1;
}

export function partAs(kind: Kind, form: Form, i: i32): Form {
  return hasKind(form, kind) ? nodeOf(form).arg(i) : form;
}
