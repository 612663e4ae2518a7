/** Which specialists an instance's structure calls for. */
import { Structure } from "../../structure/structure";
import { addAssignmentSpecialists } from "./assignment/methods";
import { FlowSearch } from "./flow/search";
import { Routing } from "./routes/routing";
import { ScheduleSearch } from "./schedule/search";
import { Specialist } from "./specialist";

export function specialistsFor(structure: Structure): Specialist[] {
  const specialists: Specialist[] = [];
  const instance = structure.instance;
  const flow = structure.flow;
  const schedule = structure.schedule;
  if (flow !== null && FlowSearch.suits(flow, instance)) specialists.push(new FlowSearch(flow, instance));
  else if (schedule !== null && ScheduleSearch.suits(schedule, instance)) {
    specialists.push(new ScheduleSearch(schedule, instance));
  }
  if (structure.routes !== null) specialists.push(new Routing(structure.routes!));
  addAssignmentSpecialists(structure, specialists);
  return specialists;
}
