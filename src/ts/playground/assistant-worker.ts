/** The worker that does the page's thinking, so that the page only draws. Several run at once, each with its own task. */
import { serve } from "../browser/calls.ts";
import { language } from "./language.ts";
import { modelling } from "./modelling.ts";
import { spreadsheets } from "./spreadsheets.ts";
import { viewing } from "./viewing.ts";

const functions = { ...language, ...modelling, ...spreadsheets, ...viewing };

export type Functions = typeof functions;

serve(functions);
