/** The line at the foot of the page that says what has just happened. */
import { byId, present, withCode } from "./dom.ts";

/** Time to notice it, and then to read it at a slow pace. */
const [LEAST_MS, MS_PER_CHARACTER] = [5000, 60];

let hiding: ReturnType<typeof setTimeout> | undefined;

export function notify(message: string): void {
  const notice = byId("notice");
  const hide = notice.onclick = () => notice.replaceChildren();
  notice.replaceChildren(...present(withCode(message)));
  clearTimeout(hiding);
  hiding = setTimeout(hide, LEAST_MS + MS_PER_CHARACTER * message.length);
}
