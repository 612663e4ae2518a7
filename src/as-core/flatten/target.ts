/** What the solver that will read the FlatZinc can take. `ts/pipeline/flatten.ts` holds the table of solvers. */
import { Request } from "../base/wire";

export class Target {
  name: string = "";
  /** The greatest magnitude of an integer. */
  limit: i64 = 0;
  isGecode: bool = false;
  isChuffed: bool = false;
  /** The solver's names for global constraints; empty where they have to be decomposed. */
  allDifferent: string = "";
  table: string = "";

  read(request: Request): void {
    this.name = request.text();
    this.isGecode = this.name == "Gecode";
    this.isChuffed = this.name == "Chuffed";
    this.limit = request.long();
    this.allDifferent = request.text();
    this.table = request.text();
  }
}

export const target = new Target();
