// Each way to wire a mask to a line of text, as real loggers.
import { format } from 'winston';
import { mask, maskLogger } from 'winston-mask';
import { capture } from './logging';

const { json, printf } = format;

/** The line is the message, or else the stack, between a `lead` and a `trail`. */
function wirings(policy, lead, trail) {
  const text = printf(({ message, stack }) => lead + (stack ?? message) + trail);
  const whole = (made) => (maskLogger(made.logger, policy), made);
  return {
    'printf(), mask()': { isLineFirst: true, made: capture([text, mask(policy)]) },
    'printf() of a stack, mask()': { isLineFirst: true, isStack: true, made: capture([text, mask(policy)]) },
    'a Logback layout': {
      isLineFirst: true,
      made: capture([mask({ ...policy, layout: `${lead}%m${trail}` })]),
    },
    'mask(), printf()': { made: capture([mask(policy), text]) },
    'printf() as the layout': { made: capture([mask({ ...policy, layout: text })]) },
    'maskLogger()': { made: whole(capture([text])) },
    'maskLogger(), with JSON on the logger': {
      made: whole(capture([json()], { transport: { format: text } })),
    },
  };
}

/** Gives a function that logs a message in each wiring, and gives the lines. */
export function inEachWiring(policy, lead = '', trail = '') {
  const all = Object.entries(wirings(policy, lead, trail));
  return (message) =>
    all.map(([wiring, { made, isLineFirst = false, isStack }]) => {
      made.logger.log({ level: 'info', ...(isStack ? { message: '', stack: message } : { message }) });
      return { wiring, isLineFirst, line: made.lines.pop() };
    });
}
