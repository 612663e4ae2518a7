/** How large the values of a domain can be. The evaluator and the rules both understand every term made here. */
import { evaluate } from "../eval/evaluate";
import * as mk from "../generated/make";
import { Attribute, DInt, DIntOf, DMatrix, DMSet, Range } from "../generated/nodes";
import { isDomainOp, isDomainPartOp, Op } from "../generated/op";
import { argumentsOf, attributeNamed, attributesOf, newAttribute } from "../rewrite/domains";
import { orElse, plus, times } from "../rewrite/shapes";
import { arg, argsOf, arity, int, intValue, opOf, Term, textValue } from "../term/arena";
import { elementOf } from "../term/parts";
import { isGrid } from "./representation";

export function isConstantDomain(domain: Term): bool {
  const op = opOf(domain);
  if (op == Op.Int || op == Op.Text || op == Op.None) return true;
  if ((!isDomainOp(op) && !isDomainPartOp(op)) || op == Op.DIntOf) return false;
  for (let i = 0; i < arity(domain); i++) if (!isConstantDomain(arg(domain, i))) return false;
  return true;
}

export function countOfConstant(domain: Term): Term {
  return isConstantDomain(domain) ? int(evaluate(mk.DomainSize(domain))) : 0;
}

/** The number of cells in a grid, as far as constants tell: a range that depends on a parameter counts as one. */
export function knownCells(domain: Term): f64 {
  const sum = opOf(domain) == Op.DInt;
  if (!sum && opOf(domain) != Op.DTuple) return 2;
  let cells: f64 = sum ? 0 : 1;
  for (let i = 0; i < arity(domain); i++) {
    const part = arg(domain, i);
    if (!sum) cells *= knownCells(part);
    else if (!isConstantDomain(part)) cells += 1;
    else cells += max<f64>(0, <f64> intValue(Range.high(part)) - <f64> intValue(Range.low(part)) + 1);
  }
  return cells;
}

function smaller(a: Term, b: Term): Term {
  return mk.Min(mk.List([a, b]));
}

export function atLeast(least: i64, term: Term): Term {
  return mk.Max(mk.List([int(least), term]));
}

/** At least as many as the domain has values. Exact for a grid or a constant domain. */
export function mostValues(domain: Term): Term {
  if (isGrid(domain) || isConstantDomain(domain)) return mk.DomainSize(domain);
  const op = opOf(domain);
  if (op == Op.DTuple || op == Op.DVariant) {
    const sizes = argsOf(domain);
    for (let i = 0; i < sizes.length; i++) sizes[i] = mostValues(sizes[i]);
    return op == Op.DTuple ? mk.Product(mk.List(sizes)) : mk.Sum(mk.List(sizes));
  }
  const inner = mostValues(elementOf(domain));
  if (op == Op.DMatrix) return mk.Pow(inner, mostValues(DMatrix.index(domain)));
  if (op == Op.DPartition || op == Op.DPermutation) return mk.Factorial(inner);
  if (op == Op.DFunction) {
    return mk.Pow(attributeNamed(domain, "total") ? inner : plus(inner, int(1)), mostValues(argumentsOf(domain)));
  }
  if ((op == Op.DSet || op == Op.DRelation) && !statedSize(domain)) return mk.Pow(int(2), inner);
  return mk.Pow(attributeNamed(domain, "size") ? inner : plus(inner, int(1)), atLeast(0, mostMembers(domain)));
}

export function statedSize(domain: Term): Term {
  return orElse(attributeNamed(domain, "size"), attributeNamed(domain, "maxSize"));
}

/** A limit, where one is stated, on how many distinct values of `members` there are. */
export function mostDistinct(stated: Term, members: Term): Term {
  return !stated ? mostValues(members) : isGrid(members) ? smaller(stated, mk.DomainSize(members)) : stated;
}

/** The most Members that a collection in this domain has. */
export function mostMembers(domain: Term): Term {
  const size = orElse(attributeNamed(domain, "size"), attributeNamed(domain, "numParts"));
  if (size) return size;
  const op = opOf(domain);
  const stated = attributeNamed(domain, op == Op.DPartition ? "maxNumParts" : "maxSize");
  if (op == Op.DMSet) return stated ? stated : times(mostOccurrences(domain), mostValues(DMSet.element(domain)));
  if (op == Op.DSequence && stated) return stated;
  return mostDistinct(stated, op == Op.DFunction ? argumentsOf(domain) : elementOf(domain));
}

export function mostOccurrences(msetDomain: Term): Term {
  const stated = attributeNamed(msetDomain, "maxOccur");
  const size = statedSize(msetDomain);
  return atLeast(0, stated && size ? smaller(stated, size) : orElse(stated, size));
}

/** The attributes of a domain that are about its number of members. */
export function sizeAttributes(domain: Term): Term[] {
  const all = attributesOf(domain);
  const kept: Term[] = [];
  for (let i = 0; i < arity(all); i++) {
    const name = textValue(Attribute.name(arg(all, i)));
    if (name == "size" || name == "minSize" || name == "maxSize") kept.push(arg(all, i));
  }
  return kept;
}

export function addAttribute(attributes: Term[], name: string, value: Term): void {
  if (value) attributes.push(newAttribute(name, value));
}

/** What a scalar is fixed to in an unused slot. It is in the domain, unless that starts with an empty range. */
export function unusedValue(domain: Term): Term {
  if (domain == mk.DBool) return mk.False;
  if (opOf(domain) == Op.DIntOf) return mk.CatchUndef(mk.Min(DIntOf.list(domain)), int(0));
  if (!arity(domain)) return int(0);
  const first = DInt.range(domain, 0);
  return Range.low(first) != mk.None ? Range.low(first) : Range.high(first) != mk.None ? Range.high(first) : int(0);
}

/** A value above all those of the integer domain that a collection's domain ends in. */
export function dummyOf(collectionDomain: Term): Term {
  const domain = elementOf(collectionDomain);
  if (opOf(domain) == Op.DIntOf) return plus(mk.Max(mk.Concat([mk.List([int(0)]), DIntOf.list(domain)])), int(1));
  const highs = argsOf(domain);
  for (let i = 0; i < highs.length; i++) highs[i] = Range.high(highs[i]);
  return highs.length ? plus(mk.Max(mk.List(highs)), int(1)) : int(1);
}

export function withValue(domain: Term, value: Term): Term {
  if (opOf(domain) == Op.DIntOf) return mk.DIntOf(mk.Concat([DIntOf.list(domain), mk.List([value])]));
  return mk.DInt(argsOf(domain).concat([mk.Range(value, value)]));
}

const FEW_MEMBERS = 4;

/** Whether a collection is so small that a list of its members is quickly searched, whatever they are drawn from. */
export function hasFewMembers(domain: Term): bool {
  const size = statedSize(domain);
  return size != 0 && opOf(size) == Op.Int && intValue(size) <= FEW_MEMBERS;
}
