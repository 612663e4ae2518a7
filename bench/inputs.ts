/**
 * Writes one job's input files: `inputs.ts GROUP JOB FOLDER`. This is a process of its own because a child's peak
 * memory is never reported as less than its parent's.
 */
import { join } from "node:path";
import process from "node:process";
import { write } from "../build/files.ts";
import { GROUPS } from "./groups.ts";

const [group, job, folder] = process.argv.slice(2);
const files = GROUPS[group].find(({ name }) => name === job)!.files?.() ?? {};
for (const [name, text] of Object.entries(files)) write(join(folder, name), text);
