/** Random values of every type, as parameter files with the specifications that they fit. */
import fc from "fast-check";

interface Sample {
  readonly domain: string;
  readonly value: fc.Arbitrary<string>;
}

const few = <Item>(item: fc.Arbitrary<Item>, minLength = 0) => fc.uniqueArray(item, { minLength, maxLength: 3 });
const listed = (open: string, item: fc.Arbitrary<string>, close: string) =>
  few(item).map((items) => open + items.join(", ") + close);

const MEMBERS = ["ash", '"red oak"', "é"];
const scalars = fc.constantFrom<Sample>(
  { domain: "int", value: fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constant(1n - 2n ** 62n)).map(String) },
  { domain: "bool", value: fc.boolean().map(String) },
  { domain: "Tree", value: fc.constantFrom(...MEMBERS) },
);

function samples(depth: number): fc.Arbitrary<Sample> {
  if (depth === 0) return scalars;
  return fc.tuple(samples(depth - 1), samples(depth - 1), scalars).chain(([a, b, key]) => {
    const pair = fc.tuple(a.value, b.value);
    const keys = fc.oneof(few(key.value), fc.constant([]));
    const mapping = (open: string, close: string) =>
      fc.tuple(keys, fc.array(b.value, { minLength: 3, maxLength: 3 }))
        .map(([from, to]) => `function(${from.map((each, i) => `${open}${each}${close} --> ${to[i]}`).join(", ")})`);
    const matrix = fc.tuple(few(a.value), fc.integer({ min: -2, max: 2 }))
      .map(([items, low]) => `[${items.join(", ")}; int(${low}..${low + items.length - 1})]`);
    return fc.constantFrom<Sample>(
      a,
      { domain: `(${a.domain}, ${b.domain})`, value: pair.map(([x, y]) => `(${x}, ${y})`) },
      {
        domain: `record {p : ${a.domain}, q : ${b.domain}}`,
        value: pair.map(([x, y]) => `record {q = ${y}, p = ${x}}`),
      },
      {
        domain: `variant {p : ${a.domain}, q : ${b.domain}}`,
        value: fc.oneof(a.value.map((x) => `variant {p = ${x}}`), b.value.map((y) => `variant {q = ${y}}`)),
      },
      { domain: `matrix indexed by [int] of ${a.domain}`, value: matrix },
      {
        domain: `matrix indexed by [bool] of ${a.domain}`,
        value: fc.tuple(a.value, a.value).map((both) => `[${both}; bool]`),
      },
      { domain: `set of ${a.domain}`, value: listed("{", a.value, "}") },
      { domain: `mset of ${a.domain}`, value: fc.array(a.value, { maxLength: 3 }).map((items) => `mset(${items})`) },
      { domain: `sequence of ${a.domain}`, value: listed("sequence(", a.value, ")") },
      { domain: `function ${key.domain} --> ${b.domain}`, value: mapping("", "") },
      { domain: `function (${key.domain}, int) --> ${b.domain}`, value: mapping("(", ", 0)") },
      {
        domain: `relation of (${a.domain} * ${b.domain})`,
        value: listed("relation(", pair.map(([x, y]) => `(${x}, ${y})`), ")"),
      },
      { domain: "partition from int(1..3)", value: fc.constantFrom("partition({1, 3}, {2})", "partition({3, 2, 1})") },
      { domain: `permutation of ${key.domain}`, value: few(key.value, 2).map((cycle) => `permutation((${cycle}))`) },
    );
  });
}

export const instances = samples(2).chain(({ domain, value }) =>
  value.map((literal) => ({
    specification: `given Tree new type enum given x : ${domain}`,
    parameters: `letting Tree be new type enum {${MEMBERS}}\nletting x be ${literal}\n`,
  }))
);
