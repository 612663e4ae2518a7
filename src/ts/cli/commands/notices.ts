/** `conjure notices`: the licences, which an executable has to carry within it. */
import { readAsset } from "../../assets.ts";
import { print } from "../../run/streams.ts";
import type { Run } from "../command.ts";

export const run: Run<"notices"> = () => print(readAsset("notices.txt"));
