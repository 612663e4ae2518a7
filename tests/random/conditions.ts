/** The ways to make a Boolean expression. */
import { guardedLetting } from "./binders.ts";
import { DomainMaker } from "./domain-maker.ts";
import {
  BOOL,
  composite,
  type Domain,
  elementOf,
  FIELDS,
  INT,
  isScalar,
  isUnnamed,
  listOf,
  memberOf,
  setOf,
  tupleOf,
} from "./domain.ts";
import type { Forms, Scope } from "./expressions.ts";
import { essence, type Phrase } from "./phrase.ts";

const isOrdered = (type: Domain): boolean => isScalar(type) && !isUnnamed(type);

export function conditionForms(scope: Scope): Forms {
  const { random } = scope;
  const infix = (operators: string) => (type: Domain) =>
    essence`(${scope.of(type)} ${random.word(operators)} ${scope.of(type)})`;
  const call = (names: string, ...args: Phrase[]) => essence`${random.word(names)}(${args})`;
  const inverseOf = ({ sort, parts }: Domain) => composite(sort, parts.toReversed());
  return [
    [3, () => infix("/\\ \\/ \\/ -> <->")(BOOL)],
    [1, () => essence`(!${scope.of(BOOL)})`],
    [1.5, () => call("and or xor", scope.list(BOOL))],
    [6, () => scope.quantified(random.word("forAll exists"), BOOL)],
    [7, scope.using(() => true, infix("= = !="))],
    [5, () => infix("= != < <= > >=")(INT)],
    [2, scope.using(isOrdered, infix("< <= > >="))],
    [1.5, scope.using(() => true, infix(".< .<= .> .>= ~< ~<= ~> ~>="))],
    [
      1,
      scope.using(
        isOrdered,
        (type) => essence`(${scope.list(type)} ${random.word("<lex <=lex >lex >=lex")} ${scope.list(type)})`,
      ),
    ],
    [
      0.5,
      scope.using(isOrdered, (type) => infix("<lex <=lex >lex >=lex")(tupleOf(type, random.pick([INT, listOf(INT)])))),
    ],
    [
      2,
      scope.using(
        "permutation",
        (type) => call("quickPermutationOrder", essence`[${scope.of(type)}]`, scope.of(scope.typeWhere(() => true)!)),
      ),
    ],
    [0.7, () => guardedLetting(scope)],
    [2.5, scope.using("set mset function relation", infix("subset subsetEq supset supsetEq"))],
    [3, scope.using("sequence", infix("subsequence substring"))],
    [3.5, scope.using(memberOf, (type) => essence`(${scope.of(memberOf(type)!)} in ${scope.of(type)})`)],
    [
      1.5,
      scope.using("relation", (type) => essence`${scope.of(type)}(${type.parts.map((column) => scope.of(column))})`),
    ],
    [1.2, scope.using(() => true, (type) => call("allDiff", scope.list(type)))],
    [0.5, scope.using(() => true, (type) => call("alldifferent_except", scope.list(type), scope.of(type)))],
    [1.2, () => schedule(scope)],
    [0.8, scope.using(isScalar, (type) => counting(scope, type))],
    [0.5, scope.using(isScalar, (type) => call("table", scope.list(type), scope.of(listOf(listOf(type)))))],
    [
      3,
      scope.using(
        "variant",
        (type) => call("active", scope.of(type), FIELDS[random.between(0, type.parts.length - 1)]),
      ),
    ],
    [4, scope.using("partition", (type) => call("together apart", scope.of(setOf(elementOf(type))), scope.of(type)))],
    [1, scope.using("function permutation", (type) => call("inverse", scope.of(type), scope.of(inverseOf(type))))],
    [1, () => attribute(scope)],
  ];
}

function counting(scope: Scope, type: Domain): Phrase {
  const { random } = scope;
  const values = random.several(1, 2, () => scope.of(type));
  const lists = [
    essence`[${values}]`,
    random.chance(0.9) ? essence`[${values.map(() => scope.of(INT))}]` : scope.list(INT),
  ];
  const name = random.word("gcc atleast atmost");
  return essence`${name}(${scope.list(type)}, ${name === "gcc" ? lists : lists.toReversed()})`;
}

/** Its lists are mostly of one length: literal, or with one guard on the same member of each. */
function schedule(scope: Scope): Phrase {
  const { random } = scope;
  const tasks = random.several(1, 3, () => 0);
  const guard = random.chance(0.3) && scope.of(BOOL);
  const column = (): Phrase => {
    if (random.chance(0.15)) return scope.list(INT);
    const list = essence`[${tasks.map(() => scope.of(INT))}]`;
    return guard ? essence`[${list}[task] | task : int(1..${`${tasks.length}`}), task > 1 \\/ ${guard}]` : list;
  };
  return random.chance(0.5)
    ? essence`disjunctive(${column()}, ${column()})`
    : essence`cumulative(${column()}, ${column()}, ${column()}, ${scope.of(INT)})`;
}

/** An attribute as a constraint on a declared variable. */
function attribute(scope: Scope): Phrase | undefined {
  const { random } = scope;
  const variable = random.pick(scope.variables.filter(({ declared }) => declared));
  if (!variable) return undefined;
  const { counted, bare } = DomainMaker.attributeNames(variable.domain);
  if (bare.length > 0 && random.chance(0.6)) return `${random.word(random.pick(bare))}(${variable.name})`;
  if (counted.length > 0) return essence`${random.word(random.pick(counted))}(${variable.name}, ${scope.of(INT)})`;
}
