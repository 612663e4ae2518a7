/** Which specialists an instance's structure calls for. */
import { Structure } from "../../structure/structure";
import { Specialist } from "./specialist";

export function specialistsFor(_structure: Structure): Specialist[] {
  const specialists: Specialist[] = [];
  return specialists;
}
