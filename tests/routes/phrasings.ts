/**
 * Routing problems, each written in many ways over the same data. Every phrasing of a problem has the same optimum.
 * Place 0 is the depot. A tour's towns are the places, so that it has one more of them than a fleet has customers.
 */

export interface Phrasing {
  readonly problem: string;
  readonly name: string;
  readonly text: string;
}

const LEGS = "d[0, r(1)] + d[r(|r|), 0] + sum([d[r(i - 1), c] | (i, c) <- r, i > 1])";
const ROUTE_SET = `find routes : set (maxSize k) of sequence (minSize 1, maxSize n, injective) of C
such that allDiff([c | r <- routes, (_, c) <- r]), (sum r in routes . |r|) = n`;
const ROUNDS = `find round : matrix indexed by [V] of sequence (maxSize n, injective) of C
such that forAll c : C . (sum v : V . sum (_, e) in round[v] . toInt(e = c)) = 1`;
const ROUND_LEGS = `sum([d[0, round[v](1)] + d[round[v](|round[v]|), 0] | v : V, |round[v]| > 0]) +
  (sum v : V . sum i : int(2..|round[v]|) . d[round[v](i - 1), round[v](i)])`;
const FITS = "forAll r in routes . (sum (_, c) in r . q[c]) <= cap";
const ON_TIME = `find at : function (total) C --> int(0..horizon)
such that
  forAll c : C . opens[c] <= at(c) /\\ at(c) <= closes[c],
  forAll r in routes . d[0, r(1)] <= at(r(1)) /\\ at(r(|r|)) + stay + d[r(|r|), 0] <= horizon,
  forAll r in routes . forAll (i, c) in r . i > 1 -> at(r(i - 1)) + stay + d[r(i - 1), c] <= at(c)`;
/** Customers, then a start for each vehicle, then an end for each. */
const COPIES = `letting N be domain int(1..n + 2 * k)
letting place be [i * toInt(i <= n) | i : N]
find next : matrix indexed by [N] of N
find van : matrix indexed by [N] of V
such that
  allDiff(next),
  forAll v : V . next[n + k + v] = n + v % k + 1 /\\ van[n + v] = v /\\ van[n + k + v] = v,
  forAll i : int(1..n + k) . van[next[i]] = van[i]`;
const ARCS = `find x : matrix indexed by [P, P] of bool
such that forAll i : P . !x[i, i],
  forAll c : C . (sum j : P . toInt(x[c, j])) = 1 /\\ (sum j : P . toInt(x[j, c])) = 1`;
const ARC_LEGS = "sum i, j : P . d[i, j] * toInt(x[i, j])";
const ORDER = "find order : sequence (size n, injective) of C";
const TOUR = "find t : matrix indexed by [P] of P\nsuch that allDiff(t)";
const TOUR_LEGS = "sum i : P . d[t[i], t[(i + 1) % (n + 1)]]";
const PAIRS = "letting R be domain int(1..n / 2)\nletting drop be [c + n / 2 | c : R]";
const CHANGE =
  "letting change be [toInt(c <= n / 2) * q[c] - toInt(c > n / 2 /\\ c <= n / 2 * 2) * q[(c - 1) % (n / 2) + 1] | c : C]";

const PROBLEMS: Record<string, Record<string, string>> = {
  tour: {
    "a sequence": `find t : sequence (size n + 1, injective) of P
      minimising d[t(n + 1), t(1)] + sum i : int(1..n) . d[t(i), t(i + 1)]`,
    "a matrix with allDiff": `${TOUR}\nminimising ${TOUR_LEGS}`,
    "a named cost": `${TOUR}, t[0] = 0\nfind cost : int(0..1000000)\nsuch that cost = ${TOUR_LEGS}\nminimising cost`,
    "a bijection from positions": `find t : function (bijective) int(1..n) --> C
      minimising d[0, t(1)] + d[t(n), 0] + sum i : int(2..n) . d[t(i - 1), t(i)]`,
    "a row that ends where it began": `find t : matrix indexed by [int(0..n + 1)] of P
      such that allDiff([t[i] | i : P]), t[n + 1] = t[0]
      minimising sum i : P . d[t[i], t[i + 1]]`,
    "a bijection to positions": `find at : function (bijective) P --> P
      minimising sum a, b : P . toInt(at(b) = (at(a) + 1) % (n + 1)) * d[a, b]`,
    "a permutation of positions": `find p : permutation of C
      minimising d[0, image(p, 1)] + d[image(p, n), 0] + sum i : int(2..n) . d[image(p, i - 1), image(p, i)]`,
    "successors with positions": `find next : function (total, bijective) P --> P
      find at : function (total, bijective) P --> P
      such that at(0) = 0, forAll c : P . next(c) != 0 -> at(next(c)) = at(c) + 1
      minimising sum c : P . d[c, next(c)]`,
    "predecessors": `find from_ : matrix indexed by [P] of P
      find rank : matrix indexed by [P] of P
      such that allDiff(from_), forAll c : C . rank[c] > rank[from_[c]]
      minimising sum c : P . d[from_[c], c]`,
    "successors that an order follows": `find next, order : matrix indexed by [P] of P
      such that allDiff(next), allDiff(order), order[0] = 0, forAll i : C . order[i] = next[order[i - 1]]
      minimising sum c : P . d[c, next[c]]`,
    "successors tested one by one": `find next : function (total, injective) P --> P
      find u : function (total) P --> P
      such that forAll i : P . forAll j : C . next(i) = j -> u(j) >= u(i) + 1, next(0) != 0
      minimising sum i, j : P . toInt(next(i) = j) * d[i, j]`,
    "arcs with ranks": `${ARCS}, (sum j : P . toInt(x[0, j])) = 1
      find u : matrix indexed by [C] of C
      such that forAll i, j : C, i != j . u[i] - u[j] + n * toInt(x[i, j]) <= n - 1
      minimising ${ARC_LEGS}`,
    "a relation of arcs": `find arc : relation of (P * P)
      find u : function (total) P --> P
      such that forAll c : P . |toSet(arc(c, _))| = 1 /\\ |toSet(arc(_, c))| = 1,
        forAll (i, j) in arc . j != 0 -> u(j) = u(i) + 1, !arc(0, 0)
      minimising sum (i, j) in arc . d[i, j]`,
  },
  "open path": {
    "a sequence": `${ORDER}\nminimising d[0, order(1)] + sum i : int(2..n) . d[order(i - 1), order(i)]`,
    "a row with a fixed start": `${TOUR}, t[0] = 0\nminimising sum i : C . d[t[i - 1], t[i]]`,
    "a partial function": `find next : function (injective, size n) P --> C
      find u : matrix indexed by [P] of P
      such that 0 in defined(next), forAll (i, j) in next . u[j] = u[i] + 1
      minimising sum (i, j) in next . d[i, j]`,
  },
  "tour with precedences": {
    "a search for positions": `${PAIRS}\n${ORDER}
      such that forAll p : R . exists i, j : C . i < j /\\ order(i) = p /\\ order(j) = drop[p]
      minimising d[0, order(1)] + d[order(n), 0] + sum i : int(2..n) . d[order(i - 1), order(i)]`,
    "positions beside the order": `${PAIRS}\n${TOUR}, t[0] = 0
      find at : matrix indexed by [P] of P
      such that forAll i : P . at[t[i]] = i, forAll p : R . at[p] < at[drop[p]]
      minimising ${TOUR_LEGS}`,
  },
  deliveries: {
    "a set of sequences": `${ROUTE_SET}, ${FITS}\nminimising sum r in routes . ${LEGS}`,
    "a matrix of sequences": `${ROUNDS}
      find load : matrix indexed by [V] of int(0..cap)
      such that forAll v : V . load[v] = sum (_, c) in round[v] . q[c]
      minimising ${ROUND_LEGS}`,
    ...Object.fromEntries(
      [
        "forAll v : V . range(round[v]) = preImage(van, v)",
        "forAll v : V . forAll c : C . van(c) = v <-> c in range(round[v])",
        "forAll v : V . forAll (_, c) in round[v] . van(c) = v, n = sum v : V . |round[v]|",
      ].map((tie) => [
        `sequences and a vehicle for each customer, with ${tie}`,
        `find van : function (total) C --> V
        find round : matrix indexed by [V] of sequence (maxSize n, injective) of C
        such that ${tie}, forAll v : V . (sum c in preImage(van, v) . q[c]) <= cap
        minimising ${ROUND_LEGS}`,
      ]),
    ),
    "sequences that name the depot": `find round : function (total) V --> sequence (minSize 2, maxSize n + 2) of P
      such that forAll (_, r) in round . r(1) = 0 /\\ r(|r|) = 0 /\\ (sum (_, c) in r . q[c]) <= cap,
        forAll (_, r) in round . forAll (i, c) in r . c = 0 -> i = 1 \\/ i = |r|,
        forAll c : C . 1 = sum([1 | (_, r) <- round, (_, e) <- r, e = c])
      minimising sum([d[r(i - 1), c] | (_, r) <- round, (i, c) <- r, i > 1])`,
    "padded rows": `find row : matrix indexed by [V, C] of P
      such that alldifferent_except(flatten(row), 0), (sum v : V . sum i : C . toInt(row[v, i] != 0)) = n,
        forAll v : V . forAll i : int(2..n) . row[v, i - 1] = 0 -> row[v, i] = 0,
        forAll v : V . (sum i : C . q[row[v, i]]) <= cap
      minimising sum v : V . d[0, row[v, 1]] + d[row[v, n], 0] + sum i : int(2..n) . d[row[v, i - 1], row[v, i]]`,
    "a giant tour with separators": `letting L be n + k + 1
      find t : matrix indexed by [int(1..L)] of P
      find load : matrix indexed by [int(1..L)] of int(0..cap)
      such that t[1] = 0, t[L] = 0, load[1] = 0, forAll c : C . (sum i : int(1..L) . toInt(t[i] = c)) = 1,
        forAll i : int(2..L) . load[i] = toInt(t[i] != 0) * (load[i - 1] + q[t[i]])
      minimising sum i : int(2..L) . d[t[i - 1], t[i]]`,
    "a giant tour with copies of the depot": `letting L be n + k
      letting place be [i * toInt(i <= n) | i : int(1..L)]
      find t : sequence (size L, injective) of int(1..L)
      find load : matrix indexed by [int(1..L)] of int(0..cap)
      such that t(1) = n + 1,
        forAll i : int(2..L) . t(i) <= n -> load[i] >= load[i - 1] + q[t(i)]
      minimising sum i : int(1..L) . d[place[t(i)], place[t(i % L + 1)]]`,
    "an order with flags": `${ORDER}
      find starts : matrix indexed by [C] of bool
      find load : matrix indexed by [C] of int(0..cap)
      such that starts[1], (sum i : C . toInt(starts[i])) <= k,
        forAll i : C . starts[i] -> load[i] = q[order(i)],
        forAll i : int(2..n) . !starts[i] -> load[i] = load[i - 1] + q[order(i)]
      minimising d[0, order(1)] + d[order(n), 0] + sum i : int(2..n) .
        if(starts[i], d[order(i - 1), 0] + d[0, order(i)], d[order(i - 1), order(i)])`,
    "an order and a vehicle for each customer": `${ORDER}
      find van : function (total) C --> V
      such that forAll i : int(2..n) . van(order(i - 1)) <= van(order(i)),
        forAll v : V . (sum c : C . toInt(van(c) = v) * q[c]) <= cap
      minimising d[0, order(1)] + d[order(n), 0] + sum i : int(2..n) .
        if(van(order(i - 1)) = van(order(i)), d[order(i - 1), order(i)], d[order(i - 1), 0] + d[0, order(i)])`,
    "successors and first customers": `find next : function (total) C --> P
      find load : function (total) C --> int(0..cap)
      find first : set (maxSize k) of C
      such that alldifferent_except([next(c) | c : C], 0), forAll c : C . c in first <-> !(c in range(next)),
        forAll c in first . load(c) = q[c],
        forAll c : C . next(c) != 0 -> load(next(c)) = load(c) + q[next(c)]
      minimising (sum c in first . d[0, c]) + sum c : C . d[c, next(c)]`,
    "successors alone": `find next : matrix indexed by [C] of P
      find left : matrix indexed by [C] of int(0..cap)
      such that alldifferent_except(next, 0), (sum c : C . toInt(next[c] = 0)) <= k,
        forAll c : C . left[c] <= cap - q[c] /\\ (next[c] != 0 -> left[next[c]] <= left[c] - q[next[c]])
      minimising sum c : C . d[c, next[c]] + d[0, c] * toInt(forAll e : C . next[e] != c)`,
    "successors and predecessors": `find next, before : function (total) C --> P
      find load : function (total) C --> int(0..cap)
      such that forAll c : C . (next(c) != 0 -> before(next(c)) = c) /\\ (before(c) != 0 -> next(before(c)) = c),
        (sum c : C . toInt(next(c) = 0)) <= k,
        forAll c : C . load(c) >= q[c] /\\ (before(c) != 0 -> load(c) >= load(before(c)) + q[c])
      minimising sum c : C . d[before(c), c] + toInt(next(c) = 0) * d[c, 0]`,
    "successors and each vehicle's first": `find next : matrix indexed by [C] of P
      find first : matrix indexed by [V] of P
      find load : matrix indexed by [C] of int(0..cap)
      such that forAll c : C . (sum e : C . toInt(next[e] = c)) + (sum v : V . toInt(first[v] = c)) = 1,
        forAll c : C . load[c] >= q[c] /\\ (next[c] != 0 -> load[next[c]] = load[c] + q[next[c]])
      minimising (sum v : V . d[0, first[v]]) + sum c : C . d[c, next[c]]`,
    "successors with a vehicle each": `${COPIES},
        forAll v : V . (sum c : C . toInt(van[c] = v) * q[c]) <= cap
      find rank : matrix indexed by [N] of N
      such that forAll i : int(1..n + k) . rank[next[i]] > rank[i]
      minimising sum i : int(1..n + k) . d[place[i], place[next[i]]]`,
    "successors through copies of the depot": `letting N be domain int(1..n + k)
      letting place be [i * toInt(i <= n) | i : N]
      find next : function (bijective) N --> N
      find load : function (total) N --> int(0..cap)
      such that forAll v : V . load(n + v) = 0,
        forAll i : N . next(i) <= n -> load(next(i)) = load(i) + q[next(i)]
      minimising sum (i, j) in next . d[place[i], place[j]]`,
    "arcs with loads": `${ARCS}, (sum j : P . toInt(x[0, j])) <= k
      find load : matrix indexed by [C] of int(0..cap)
      such that forAll c : C . load[c] >= q[c], forAll i, j : C . x[i, j] -> load[j] >= load[i] + q[j]
      minimising ${ARC_LEGS}`,
    "arcs for each vehicle": `find x : matrix indexed by [V, P, P] of int(0..1)
      find u : matrix indexed by [C] of C
      such that forAll c : C . (sum v : V . sum j : P . x[v, c, j]) = 1,
        forAll v : V . forAll c : P . (sum j : P . x[v, c, j]) = (sum j : P . x[v, j, c]),
        forAll v : V . (sum j : P . x[v, 0, j]) <= 1 /\\ (sum c : C . sum j : P . q[c] * x[v, c, j]) <= cap,
        forAll v : V . forAll i, j : C . x[v, i, j] = 1 -> u[j] > u[i]
      minimising sum v : V . sum i, j : P . d[i, j] * x[v, i, j]`,
  },
  "time windows": {
    "a time for each customer": `${ROUTE_SET}, ${FITS}\n${ON_TIME}\nminimising sum r in routes . ${LEGS}`,
    "a time for each position": `${ROUNDS}, forAll v : V . (sum (_, c) in round[v] . q[c]) <= cap
      find at : matrix indexed by [V, C] of int(0..horizon)
      such that forAll v : V . forAll (i, c) in round[v] . at[v, i] <= closes[c] /\\
        (i = 1 -> at[v, i] = max([opens[c], d[0, c]])) /\\
        (i > 1 -> at[v, i] = max([opens[c], at[v, i - 1] + stay + d[round[v](i - 1), c]])) /\\
        (i = |round[v]| -> at[v, i] + stay + d[c, 0] <= horizon)
      minimising ${ROUND_LEGS}`,
    "successors with arrivals and starts": `${COPIES}
      find arrive, start : matrix indexed by [N] of int(0..horizon)
      find load : matrix indexed by [N] of int(0..cap)
      such that forAll i : N . start[i] = max([arrive[i], opens[place[i]]]) /\\ start[i] <= closes[place[i]],
        forAll i : int(1..n + k) . arrive[next[i]] = start[i] + stay * toInt(i <= n) + d[place[i], place[next[i]]],
        forAll i : int(1..n + k) . load[next[i]] = load[i] + q[place[i]]
      minimising sum i : int(1..n + k) . d[place[i], place[next[i]]]`,
    "predecessors": `find before : function (total) C --> P
      find last : set (maxSize k) of C
      find at : matrix indexed by [C] of int(0..horizon)
      find load : matrix indexed by [C] of int(0..cap)
      such that alldifferent_except([before(c) | c : C], 0), forAll c : C . c in last <-> !(c in range(before)),
        forAll c : C . opens[c] <= at[c] /\\ at[c] <= closes[c] /\\ load[c] >= q[c],
        forAll c : C . before(c) = 0 -> at[c] >= d[0, c],
        forAll c : C . before(c) != 0 ->
          at[c] >= at[before(c)] + stay + d[before(c), c] /\\ load[c] = load[before(c)] + q[c],
        forAll c in last . at[c] + stay + d[c, 0] <= horizon
      minimising (sum c : C . d[before(c), c]) + sum c in last . d[c, 0]`,
  },
  "pickups and deliveries": {
    "a search for each pair": `${PAIRS}\n${CHANGE}\n${ROUTE_SET},
        forAll p : R . exists r in routes . exists (i, a) in r . exists (j, b) in r . a = p /\\ b = drop[p] /\\ i < j,
        forAll r in routes . forAll i : C, i <= |r| . sum([change[c] | (j, c) <- r, j <= i]) <= 12
      minimising sum r in routes . ${LEGS}`,
    "a partner for each stop": `${CHANGE}\n${ROUTE_SET},
        forAll r in routes . forAll (i, a) in r . a <= n / 2 -> exists (j, b) in r . j > i /\\ b = a + n / 2
      find load : function (total) C --> int(0..12)
      such that forAll r in routes . load(r(1)) = change[r(1)],
        forAll r in routes . forAll (i, c) in r . i > 1 -> load(c) = load(r(i - 1)) + change[c]
      minimising sum r in routes . ${LEGS}`,
    "a vehicle and a position for each stop": `${PAIRS}\n${CHANGE}\n${ROUNDS}
      find van : function (total) C --> V
      find rank : function (total) C --> C
      such that forAll v : V . forAll (i, c) in round[v] . van(c) = v /\\ rank(c) = i,
        forAll p : R . van(p) = van(drop[p]) /\\ rank(p) < rank(drop[p]),
        forAll v : V . forAll (i, _) in round[v] . (sum j : int(1..i) . change[round[v](j)]) <= 12
      minimising ${ROUND_LEGS}`,
    "successors": `${PAIRS}\n${CHANGE}\n${COPIES}
      find rank : matrix indexed by [N] of N
      find load : matrix indexed by [N] of int(0..12)
      such that forAll p : R . van[p] = van[drop[p]] /\\ rank[p] < rank[drop[p]], forAll v : V . load[n + v] = 0,
        forAll i : int(1..n + k) . rank[next[i]] = rank[i] + 1,
        forAll i : int(1..n + k) . load[next[i]] = load[i] + catchUndef(change[next[i]], 0)
      minimising sum i : int(1..n + k) . d[place[i], place[next[i]]]`,
  },
  "vehicles that differ": {
    "sequences": `${ROUNDS}, forAll v : V . (sum (_, c) in round[v] . q[c]) <= cap + 8 * (v % 3),
        forAll v : V . forAll (_, c) in round[v] . c % 5 = 0 -> v % 2 = 1
      minimising ${ROUND_LEGS} + sum v : V . toInt(|round[v]| > 0) * (20 + 30 * (v % 3))`,
    "successors": `${COPIES}, forAll c : C . c % 5 = 0 -> van[c] % 2 = 1
      find load : matrix indexed by [N] of int(0..cap + 16)
      such that forAll i : int(1..n + k) . load[next[i]] = load[i] + q[place[i]],
        forAll v : V . load[n + k + v] <= cap + 8 * (v % 3)
      minimising (sum i : int(1..n + k) . d[place[i], place[next[i]]]) +
        sum v : V . toInt(next[n + v] <= n) * (20 + 30 * (v % 3))`,
  },
  orienteering: {
    "a sequence": `find r : sequence (minSize 1, maxSize n, injective) of C
      such that ${LEGS} <= reach
      maximising sum (_, c) in r . q[c]`,
    "a sequence from the depot": `find r : sequence (minSize 2, maxSize n + 1, injective) of P
      find seen : set of P
      such that r(1) = 0, seen = range(r), d[r(|r|), r(1)] + (sum i : int(2..|r|) . d[r(i - 1), r(i)]) <= reach
      maximising sum c in seen . q[c]`,
    "arcs, and a flag for each visit": `find x : matrix indexed by [P, P] of int(0..1)
      find y : matrix indexed by [P] of int(0..1)
      find u : matrix indexed by [C] of C
      such that y[0] = 1, forAll c : P . x[c, c] = 0 /\\ sum(x[c, ..]) = y[c] /\\ sum(x[.., c]) = y[c],
        forAll a, b : C, a != b . u[a] - u[b] + n * x[a, b] <= n - 1, (sum a, b : P . d[a, b] * x[a, b]) <= reach
      maximising sum c : C . q[c] * y[c]`,
    "successors with loops": `find next : function (total, bijective) P --> P
      find u : matrix indexed by [P] of P
      such that next(0) != 0, forAll c : P . next(c) != c /\\ next(c) != 0 -> u[next(c)] = u[c] + 1,
        (sum c : P . d[c, next(c)]) <= reach
      maximising sum c : C . toInt(next(c) != c) * q[c]`,
  },
  "optional customers": {
    "prizes": `find routes : set (maxSize k) of sequence (minSize 1, maxSize n, injective) of C
      such that allDiff([c | r <- routes, (_, c) <- r]), ${FITS}, exists r in routes . 1 in range(r)
      minimising (sum r in routes . ${LEGS}) + 5 * ((sum c : C . q[c]) - sum r in routes . sum (_, c) in r . q[c])`,
    "penalties": `find round : matrix indexed by [V] of sequence (maxSize n, injective) of C
      find served : matrix indexed by [C] of bool
      such that forAll c : C . (sum v : V . sum (_, e) in round[v] . toInt(e = c)) = toInt(served[c]), served[1],
        forAll v : V . (sum (_, c) in round[v] . q[c]) <= cap
      minimising ${ROUND_LEGS} + sum c : C . toInt(!served[c]) * 5 * q[c]`,
  },
  "a limit on duration": {
    "a length": `${ROUTE_SET}, ${FITS}, forAll r in routes . ${LEGS} + stay * |r| <= reach + 60
      minimising sum r in routes . ${LEGS}`,
  },
  "few stops each": {
    "a constraint": `${ROUTE_SET}, forAll r in routes . |r| <= n / k + 2\nminimising sum r in routes . ${LEGS}`,
    "a domain": `${ROUTE_SET.replace("maxSize n", "maxSize n / k + 2")}\nminimising sum r in routes . ${LEGS}`,
  },
  "fewest vehicles first": {
    "a pair of objectives": `${ROUTE_SET}, ${FITS}\n${ON_TIME}\nminimising (|routes|, sum r in routes . ${LEGS})`,
  },
  "the longest route": {
    "a maximum": `${ROUTE_SET}\nminimising max([${LEGS} | r <- routes])`,
    "a bound":
      `${ROUTE_SET}\nfind most : int(0..100000)\nsuch that forAll r in routes . ${LEGS} <= most\nminimising most`,
  },
  "a rule of its own": {
    "sequences": `${ROUTE_SET}, ${FITS}, forAll r in routes . (sum (_, c) in r . c) % 4 != 1
      minimising sum r in routes . ${LEGS}`,
  },
};

export const PHRASINGS: readonly Phrasing[] = Object.entries(PROBLEMS).flatMap(([problem, texts]) =>
  Object.entries(texts).map(([name, text]) => ({ problem, name, text }))
);

export interface Instance {
  readonly n: number;
  readonly k: number;
  readonly cap: number;
  readonly stay: number;
  readonly horizon: number;
  readonly reach: number;
  readonly d: readonly (readonly number[])[];
  readonly q: readonly number[];
  readonly opens: readonly number[];
  readonly closes: readonly number[];
}

/** `n` customers in a square. With `isOneWay`, going east costs more than going west. */
export function makeInstance(n: number, draw: (below: number) => number, isOneWay: boolean): Instance {
  const points = Array.from({ length: n + 1 }, (_, i) => i ? [draw(100), draw(100)] : [50, 50]);
  const d = points.map(([x, y]) =>
    points.map(([u, v]) => Math.ceil(Math.hypot(x - u, y - v)) + (isOneWay ? Math.max(u - x, 0) : 0))
  );
  const q = points.map((_, i) => i && 1 + draw(9));
  const k = Math.ceil(n / 8) + 2;
  const horizon = 700;
  const opens = points.map((_, i) => i && draw(350));
  const closes = opens.map((time, i) => i ? time + 200 : horizon);
  const cap = Math.max(Math.ceil(q.reduce((a, b) => a + b) / (k - 1)), 9) + 3;
  return { n, k, cap, stay: 10, horizon, reach: 220, d, q, opens, closes };
}

export function specificationOf({ text }: Pick<Phrasing, "text">, instance: Instance): string {
  const row = (values: readonly (number | string)[]) => `[${values.join(", ")}; int(0..n)]`;
  const lettings = Object.entries(instance).map(([name, value]) => {
    if (typeof value === "number") return `letting ${name} be ${value}`;
    return `letting ${name} be ${row(name === "d" ? instance.d.map(row) : value)}`;
  });
  const domains = ["C be domain int(1..n)", "P be domain int(0..n)", "V be domain int(1..k)"];
  return [...lettings, ...domains.map((domain) => `letting ${domain}`), text].join("\n");
}
