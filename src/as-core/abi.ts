/** What the host needs around every job: room for a request, and the reason for a trap. */
import { Blame, failure } from "./base/failure";
import { end, epoch, Lifetime, pin, release, setCeiling } from "./base/memory";
import { Reply, Request } from "./base/wire";
import { placeOf, workOn } from "./term/places";

/** Called once before each job, so this is where the job before it gives its memory back. */
export function cabi_realloc(_old: usize, _oldSize: usize, _align: usize, size: usize): usize {
  if (!epoch()) pin();
  end(Lifetime.Job);
  if (failure.blame == Blame.Nobody) {
    release(0);
    workOn(0);
  }
  return heap.alloc(size);
}

/** Request: the most bytes that later jobs may keep for good, as flattening does with its network. */
export function limitMemory(request: Request, _reply: Reply): void {
  setCeiling(request.int());
}

/** Reply: blame, message, span. */
export function lastFailure(_request: Request, reply: Reply): void {
  reply.int(failure.blame);
  reply.text(failure.message);
  reply.int(placeOf(failure.at));
  failure.blame = Blame.Nobody;
}
