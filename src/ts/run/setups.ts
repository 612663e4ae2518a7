/** The settings and the route of each task. Tasks that have the same solver and seed share a route. */
import { chooseRoute, type Route } from "../solvers/route.ts";
import type { Settings, Task } from "./plan.ts";

export interface Setup {
  readonly settings: Settings;
  readonly route: Route;
}

export class Setups {
  /** The command's own. */
  readonly settings: Settings;
  private readonly routes = new Map<string, Route>();

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Throws a UserError if the solver is not to be had. */
  of({ variant, part }: Pick<Task, "variant" | "part">): Setup {
    const settings: Settings = {
      ...this.settings,
      ...variant,
      // Only the gathering reads a part's solutions, and it needs them all in the terms of the model that was cut.
      ...part && {
        part,
        outputDirectory: part.directory,
        printSolutions: part.keepsSolutions,
        solutionsInOneFile: true,
        outputFormat: "plain",
        modelIsFree: false,
      },
    };
    const key = JSON.stringify([settings.solver, settings.seed]);
    if (!this.routes.has(key)) this.routes.set(key, chooseRoute(settings));
    return { settings, route: this.routes.get(key)! };
  }

  close(): void {
    for (const route of this.routes.values()) route.close();
  }
}
