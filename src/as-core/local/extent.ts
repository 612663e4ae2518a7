/** Tells from its domain alone that a find is too large, before any of it has been laid out. */
import { countValues } from "../eval/counting";
import { Domain, Property } from "../eval/domain";
import { Op } from "../generated/op";

/** A cell takes over a hundred bytes, so this many would fill the core. */
const MOST_CELLS: f64 = 2e7;

/** The cells that every value of the domain has. */
function leastCells(domain: Domain): f64 {
  const isTotal = domain.op == Op.DMatrix || domain.op == Op.DFunction && domain.has(Property.Total);
  if (isTotal) return <f64> countValues(domain.parts[0]) * leastCells(domain.element);
  if (domain.op != Op.DTuple) return 1;
  let cells: f64 = 0;
  for (let i = 0; i < domain.parts.length; i++) cells += leastCells(domain.parts[i]);
  return cells;
}

export function isTooLargeToHold(domain: Domain): bool {
  return leastCells(domain) > MOST_CELLS;
}
