// What all our formats share: each entry gets the policy of its level, and nothing is thrown at the caller.
import format from 'logform/format';
import type { Format } from 'logform';
import { LEVEL } from 'triple-beam';
import { Engine, type Engines } from '../masker/engine';
import type { Info } from './info';
import { type Job, startJob } from './job';
import { withheldCall } from './log-call';

/** What a format does to one entry. */
export type Transform = (info: Info, job: Job) => Info | false;

/** `transformFor` is called at start-up, once for the policy and once for each of its `levels`. */
export function policyFormat(
  { base, byLevel }: Engines,
  transformFor: (engine: Engine) => Transform,
): Format {
  const prepare = (engine: Engine): { engine: Engine; transform: Transform } => ({
    engine,
    transform: transformFor(engine),
  });
  const usual = prepare(base);
  const special = new Map([...byLevel].map(([level, engine]) => [level as unknown, prepare(engine)]));
  return format((info) => {
    const level = info[LEVEL] ?? info.level;
    const { engine, transform } = (special.size && special.get(level)) || usual;
    const job = startJob(engine, info, engine.reporter.forFormat());
    try {
      return transform(info, job) as typeof info | false;
    } catch (thrown) {
      return withheldCall(thrown, level, job) as typeof info;
    }
  })();
}
