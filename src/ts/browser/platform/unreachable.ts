/** What is said when the server does not give a part of the program, which is no fault of the user's problem. */
import { type UserError, userError } from "../../errors.ts";

export function notLoaded(what: string): UserError {
  return userError(`cannot load ${what} from the server`, undefined, "check the connection, and try again");
}

/** Asks the server for the script that is running. */
export function isUnreachable(): Promise<boolean> {
  return fetch(import.meta.url, { method: "HEAD", cache: "no-store" }).then(({ ok }) => !ok, () => true);
}
