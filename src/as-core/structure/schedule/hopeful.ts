/** Adds the steps that only suggest a schedule. They are apart so that the flattener is built without them. */
import { Instance } from "../normal/instance";
import { OneHot } from "../rows";
import { shareAlternatives } from "./alternatives";
import { Definitions } from "./definitions";
import { Profiles } from "./profiles";
import { Pulses } from "./pulses";
import { ScheduleRecogniser } from "./recognise";
import { Fact } from "./schedule";

export class HopefulRecogniser extends ScheduleRecogniser {
  /** With `isForSearch`, it may have cells of the instance's finds stand for others. */
  constructor(instance: Instance, private isForSearch: bool) {
    super(instance);
  }

  protected override restateFlags(facts: Fact[], oneHots: OneHot[]): Fact[] {
    const pulses = new Pulses(this.instance, oneHots);
    const restated = pulses.apply(facts, this.schedule.objectives);
    this.schedule.definitions = pulses.definitions;
    this.schedule.inverses = pulses.inverses;
    return restated;
  }

  protected override define(definitions: Definitions, oneHots: OneHot[]): Fact[] {
    if (this.isForSearch) definitions.assume(shareAlternatives(this.instance, oneHots));
    const facts = definitions.apply(this.schedule.objectives);
    return new Profiles(facts).apply(facts);
  }
}
