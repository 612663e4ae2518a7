/** The row of `ts/pipeline/targets.ts` for the solver that will read the model. */
import { Request } from "../base/wire";
import { Kind, kindNamed } from "../generated/kinds";

function readSpellings(request: Request, spellings: Map<Kind, string>): void {
  for (let left = request.int(); left; left--) spellings.set(kindNamed(request.text()), request.text());
}

export class Target {
  name: string = "";
  /** The greatest magnitude of an integer. */
  limit: i64 = 0;
  private globals: Map<Kind, string> = new Map();
  private reified: Map<Kind, string> = new Map();

  /** It takes a comparison that a Boolean implies. */
  halfReifies: bool = false;
  /** It has `bool_clause_reif`. */
  reifiesClauses: bool = false;
  /** It adds Booleans without integers for them, as long as their weights together stay within its range. */
  addsBooleans: bool = false;
  /** It reasons only about bounds, unless a constraint is marked `domain`. */
  keepsHolesOnRequest: bool = false;
  /** It keeps a variable in every copy of its search state, to branch on it, unless it is marked as defined. */
  copiesVariables: bool = false;
  /** Its globals make a literal for every value of every variable, and its equations do not pass holes on. */
  encodesEveryValue: bool = false;
  /** Given constants to index, it walks the gaps between them, and crashes if the result is left none. */
  walksElementGaps: bool = false;
  /** It has no search of its own that learns, so it is given one where the order is free. */
  needsSearch: bool = false;
  /** It reads annotations for restarts. */
  restarts: bool = false;

  read(request: Request): void {
    this.name = request.text();
    this.limit = request.long();
    readSpellings(request, this.globals);
    readSpellings(request, this.reified);
    const traits = new Set<string>();
    for (let left = request.int(); left; left--) traits.add(request.text());
    this.halfReifies = traits.has("halfReifies");
    this.reifiesClauses = traits.has("reifiesClauses");
    this.addsBooleans = traits.has("addsBooleans");
    this.keepsHolesOnRequest = traits.has("keepsHolesOnRequest");
    this.copiesVariables = traits.has("copiesVariables");
    this.encodesEveryValue = traits.has("encodesEveryValue");
    this.walksElementGaps = traits.has("walksElementGaps");
    this.needsSearch = traits.has("needsSearch");
    this.restarts = traits.has("restarts");
  }

  takes(kind: Kind, isReified: bool = false): bool {
    return (isReified ? this.reified : this.globals).has(kind);
  }

  spelling(kind: Kind, isReified: bool = false): string {
    return (isReified ? this.reified : this.globals).get(kind);
  }
}

export const target = new Target();
