/** Local search draws its random numbers from the core's one source. */
export * from "../base/random";
